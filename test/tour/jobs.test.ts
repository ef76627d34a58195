import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { QUESTIONS } from '../../core/methods/vocabulary';
import provideDisplay from '../support/display';
import { hasShared, readReference, sharedPath } from '../support/shared';
import { expectRatiosAsInR, printedEstimates, squeezed, startJob } from './job';

/** Five jobs as a newcomer does them: by pointing and typing, at the defaults, from a file to a PDF. */

const ask = ({ page }, question) => page.getByRole('radio', { name: QUESTIONS[question].title }).check();

describe.skipIf(!hasShared)('a newcomer', () => {
  let stopDisplay;
  beforeAll(async () => void (stopDisplay = await provideDisplay()));
  afterAll(() => stopDisplay?.());

  test('finds risk factors for death in SUPPORT2', async () => {
    const numbers = {
      age: 'Age (years)',
      meanbp: 'Mean BP (mmHg)',
      pafi: 'PaO2/FiO2',
      alb: 'Albumin (g/dL)',
      log_bili: 'Log bilirubin',
      log_crea: 'Log creatinine',
    };
    const job = await startJob('risk-factors');
    await job.open(sharedPath('data/support2.csv'));
    for (const column of ['bili', 'crea']) await job.prepare('Take a log', column);
    await job.prepare('Set the reference level', 'ca', (form) =>
      form.getByRole('combobox', { name: 'Reference level' }).selectOption('no'),
    );
    await job.picture('prepared');
    await job.next('Missingness');
    await job.next('Analysis');
    await job.chooseColumns('Outcome', ['hospdead']);
    await job.chooseColumns('Predictors', [...Object.keys(numbers), 'sex', 'ca']);
    await job.label({
      hospdead: ['Hospital outcome', { 0: 'survived', 1: 'died' }],
      ...numbers,
      sex: 'Sex',
      ca: 'Cancer',
    });
    const lead = await job.runAndRead(1);
    await job.next('Report');
    const pages = await job.exportPdf({
      Title: 'Risk factors for death in hospital',
      'Research question': 'Which findings in seriously ill adults go with death before discharge?',
      Conclusions: 'Age, low blood pressure, poor oxygenation, and liver and kidney markers each went with death.',
    });

    expect(squeezed(pages[0])).toContain(squeezed(lead));
    expect(pages[0]).toContain('Figure 1. Odds ratios for Hospital outcome (died vs survived)');
    expectRatiosAsInR(pages, readReference('support2').models.logistic, {
      ...numbers,
      sexmale: 'Sex: male vs female',
      cayes: 'Cancer: yes vs no',
      cametastatic: 'Cancer: metastatic vs no',
    });
  });

  test('models survival in PBC', async () => {
    const numbers = {
      log_bili: 'Log bilirubin',
      age: 'Age (years)',
      edema: 'Oedema score',
      albumin: 'Albumin (g/dL)',
      log_protime: 'Log prothrombin time',
      log_copper: 'Log urine copper',
      log_chol: 'Log cholesterol',
    };
    const job = await startJob('survival');
    await job.open(sharedPath('data/pbc.csv'));
    for (const column of ['bili', 'protime', 'copper', 'chol']) await job.prepare('Take a log', column);
    await job.next('Missingness');
    await job.next('Analysis');
    await ask(job, 'survival');
    await job.chooseColumns('Time', ['time']);
    await job.chooseColumns('Event indicator', ['status']);
    await job.chooseColumns('Predictors', [...Object.keys(numbers), 'hepato']);
    await job.picture('which-event');
    await job.button('If its numbers are codes, choose the event').click();
    await job.page.getByRole('combobox', { name: 'Event', exact: true }).selectOption('2');
    await job.label({
      time: 'Follow-up (days)',
      status: ['Status', { 0: 'alive', 1: 'transplant', 2: 'died' }],
      ...numbers,
      hepato: ['Large liver', { 0: 'no', 1: 'yes' }],
    });
    const lead = await job.runAndRead(1);
    await job.next('Report');
    const pages = await job.exportPdf({
      Title: 'Survival in primary biliary cirrhosis',
      'Research question': 'Does bilirubin predict death, given the other findings at entry?',
      Conclusions: 'It does, with or without the patients who have gaps.',
    });

    expect(squeezed(pages[0])).toContain(squeezed(lead));
    expect(pages.slice(0, 2).join()).toContain('Test of proportional hazards');
    expectRatiosAsInR(pages, readReference('pbc').models.cox, { ...numbers, hepato1: 'Large liver: yes vs no' });
  });

  test('estimates the treatment effect in ACTG 175, with a tipping point', async () => {
    const predictors = {
      treat: ['Treatment', { 0: 'ZDV alone', 1: 'other' }],
      age: 'Age (years)',
      wtkg: 'Weight (kg)',
      karnof: 'Karnofsky score',
      cd40: 'Baseline CD4',
      cd80: 'Baseline CD8',
      symptom: ['Symptoms', { 0: 'no', 1: 'yes' }],
      str2: ['Earlier therapy', { 0: 'no', 1: 'yes' }],
    };
    const job = await startJob('treatment-effect');
    await job.open(sharedPath('data/actg175.csv'));
    await job.next('Missingness');
    await job.next('Analysis');
    await job.chooseColumns('Outcome', ['cd496']);
    await job.chooseColumns('Predictors', Object.keys(predictors));
    await job.chooseColumns('Auxiliary columns', ['cd420', 'cd820']);
    await job.label({ cd496: 'CD4 at week 96', ...predictors, cd420: 'CD4 at week 20', cd820: 'CD8 at week 20' });
    const effect = await job.runAndRead(1);
    await job.button('Tipping point…').click();
    await job.picture('tipping-point');
    await job.page.getByRole('combobox', { name: 'Patients' }).selectOption('Only where Treatment is other');
    const tipping = await job.runAndRead(2);
    await job.next('Report');
    await job.page.getByRole('combobox', { name: 'Count gaps by arm' }).selectOption('treat');
    const pages = await job.exportPdf({
      Title: 'ACTG 175: CD4 count at week 96',
      'Research question': 'Do the other three regimens keep CD4 counts higher than zidovudine (ZDV) alone?',
      Conclusions: 'They do, unless the treated patients without a count fared far worse than those with one.',
    });

    for (const lead of [effect, tipping]) expect(squeezed(pages[0])).toContain(squeezed(lead));
    // R 4.2.2. lm gives 64.83 (SE 9.14). mice 3.15 with both auxiliary columns and m = 400 gives 65.50 (SE 8.59), with a
    // variance of 23.47 between imputations.
    const [own, complete] = printedEstimates(pages, 'Treatment: other vs ZDV alone');
    const monteCarloError = Math.sqrt(23.47 / 40 + 23.47 / 400);
    expect(effect).toContain(`“Treatment: other vs ZDV alone” was ${own.value} `);
    expect(Math.abs(complete.value - 64.83)).toBeLessThanOrEqual(complete.rounding);
    expect(Math.abs(own.value - 65.5)).toBeLessThan(4 * monteCarloError + own.rounding);
    // There, the pooled lower limit reaches 0 at a shift of −130.5; the estimate moves by 0.3657 for each cell of shift.
    const shift = Number(/on average (\d+) lower/.exec(tipping)[1]);
    expect(Math.abs(shift - 130.5)).toBeLessThan((4 * monteCarloError) / 0.3657);
  });

  test('looks for subgroups in SUPPORT2', async () => {
    const features = {
      age: 'Age (years)',
      meanbp: 'Mean BP (mmHg)',
      hrt: 'Heart rate',
      resp: 'Respiratory rate',
      temp: 'Temperature (°C)',
      pafi: 'PaO2/FiO2',
      alb: 'Albumin (g/dL)',
      bili: 'Bilirubin (mg/dL)',
      crea: 'Creatinine (mg/dL)',
      sod: 'Sodium (mmol/L)',
    };
    const job = await startJob('subgroups');
    await job.open(sharedPath('data/support2.csv'));
    await job.goTo('Analysis');
    await ask(job, 'subgroups');
    await job.chooseColumns('Features', Object.keys(features));
    await job.label(features);
    // As the form advises.
    await job.page.getByText('A long tail can pass for a subgroup. Try').waitFor();
    await job.page.getByLabel('Take logs of skewed columns').check();
    const lead = await job.runAndRead(1);
    await job.next('Report');
    const pages = await job.exportPdf({
      Title: 'Subgroups of seriously ill adults',
      'Research question': 'Do vital signs and laboratory values divide the patients into kinds?',
      Conclusions: 'The subgroups overlap, and summarise the patients more than they divide them.',
    });

    expect(squeezed(pages[0])).toContain(squeezed(lead));
    expect(pages[0]).toMatch(/Subgroup \d +[\d.]+% +(higher|lower) “/);
    const sizes = [...pages.join().matchAll(/Subgroup \d +([\d,]+) +[\d.]+% +[\d.]+%/g)];
    expect(sizes.reduce((total, [, size]) => total + Number(size.replace(',', '')), 0)).toBe(9105);
    const { missing_per_column: missing } = readReference('support2').profile;
    for (const name of ['pafi', 'alb', 'bili']) {
      expect(pages.join()).toMatch(new RegExp(`\\n *${name} .* ${missing[name].toLocaleString('en-US')} \\(`));
    }
  });

  test('turns a REDCap export into a report', async () => {
    const job = await startJob('redcap');
    await job.open(sharedPath('data/files/redcap-longitudinal-raw.csv'));
    await job.answerDialogs(sharedPath('data/files/redcap-longitudinal-dictionary.csv'));
    await job.button('Add a REDCap dictionary…').click();
    await job.page.getByRole('columnheader', { name: 'Study ID' }).waitFor();
    await job.picture('dictionary');
    await job.next('Missingness');
    await job.goTo('Report');
    await job.picture('report');
    const pages = await job.exportPdf({
      Title: 'Completeness of the study database',
      Conclusions: 'The contact form has never been filled in.',
    });

    // Read from the file: five rows have a status for the contact form, and none has a phone number in it.
    expect(squeezed(pages[0])).toContain(squeezed('18 rows and 125 variables'));
    expect(pages[0]).toMatch(/Emergency Contact Phone Number +5 \(100%\)/);
    expect(pages[0]).toContain('Confirmed? [ec_confirmed]');
    expect(pages.join()).not.toMatch(/Zharko|Lenox|@gmail|555-1212/);
    expect(pages.length).toBeLessThanOrEqual(8);
  });
});
