import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../core/analysis/run';
import { profileDataset } from '../../../core/profile/profile';
import { headline } from '../../../core/report/headline';
import { outlineReport } from '../../../core/report/outline';
import { REPORT_FIELDS, REPORT_SECTIONS } from '../../../core/report/settings';
import { SAMPLE } from '../../../core/table/sample';
import { parseStep } from '../../../electron/command/step-text';
import { loadSample } from '../../support/sample';
import { read } from '../table/files';
import { resultOf } from './fixtures';

const pbc = await loadSample();
const roles = { time: ['time'], event: ['status'], predictors: SAMPLE.roles.predictors };
const cox = { method: 'mice', roles, options: { eventLevel: '2', m: 5 } };
const imputed = await runAnalysis(pbc, cox);
const complete = await runAnalysis(pbc, { method: 'complete-case', roles, options: { eventLevel: '2' } });
const tipping = await runAnalysis(pbc, { ...cox, procedure: { kind: 'sensitivity', column: 'copper' } });
const compared = await runAnalysis(pbc, { ...cox, procedure: { kind: 'compare' } });
const results = [complete, tipping, imputed, compared];
const profile = profileDataset(pbc);

const report = (settings = {}, more = {}) =>
  outlineReport({ dataset: pbc, profile, results, settings, date: new Date(2025, 2, 4), ...more });
const blocksOf = ({ sections }, start) => sections.find(({ title }) => title.startsWith(start)).blocks;
const textOf = (outline, start) => JSON.stringify(blocksOf(outline, start));
const methodsOf = (outline) => blocksOf(outline, 'Summary').at(-1).text;
function statusOf(outline, item) {
  const [{ rows, footnote }] = blocksOf(outline, 'Checklist');
  return footnote.includes(`“${item}`) ? footnote.split(':')[0] : rows.find(([text]) => text.startsWith(item))[3];
}

describe('the report', () => {
  it('has every section: the results, the primary one first, and then a supplement on a new page', () => {
    const { sections } = report({ primary: 3, notes: 'A note.' });
    expect(sections.map(({ title, startsPage }) => `${startsPage ? '| ' : ''}${title.split(':')[0]}`)).toEqual([
      'Summary',
      ...[3, 1, 4, 2].map((number) => `Result ${number}`),
      'Interpretation',
      'Analyst’s notes',
      '| Supplement',
      ...REPORT_SECTIONS.slice(5).map(({ title }) => title),
    ]);
  });

  it('says the finding, the account and the analyst’s words once, with or without the summary', () => {
    const fields = { question: 'Does copper matter?', conclusions: 'Copper matters.' };
    const all = REPORT_SECTIONS.map(({ id }) => id);
    for (const sections of [all, all.slice(1)]) {
      const text = JSON.stringify(report({ fields, sections }, { results: [imputed] }));
      for (const part of [headline(imputed), imputed.account, ...Object.values(fields)]) {
        expect(text.split(part), part).toHaveLength(2);
      }
    }
  });

  it('gives a line to a reason that many columns share, and shares of the rows to which a column applies', async () => {
    const names = Array.from({ length: 60 }, (_, index) => `c${index}`);
    const line = (first, rest) => [first, ...names.slice(1).map(() => rest)].join();
    const text = [names.join(), line('skip', 'skip'), line('skip', 'skip'), line('', 1.5), line(2.5, 2.5)].join('\n');
    const dataset = await read(text, { columns: names.map((name) => ({ name, notApplicableCodes: ['skip'] })) });
    const outline = report({}, { dataset, profile: profileDataset(dataset), results: [] });
    expect(
      blocksOf(outline, 'Flow')
        .at(-1)
        .rows.map((row) => [row[0], ...row.slice(-2)]),
    ).toEqual([
      ['60 columns', '–', '120'],
      ['c0', '1', '–'],
    ]);
    expect(textOf(outline, 'Amount')).toContain('1 row (50% of those to which it applies)');
    expect(blocksOf(outline, 'Amount').at(-1)).toMatchObject({ footnote: 'Nothing is missing in 59 other columns.' });
  });

  it('has a methods paragraph on the primary analysis', () => {
    const text = methodsOf(report({ primary: 3, fields: { reasons: 'Tubes were lost' } }));
    // R: 306 of the 418 rows are complete.cases in these columns.
    for (const part of ['Of 418 rows, 112 (27%)', 'Tubes were lost.', '(MAR)', 'imputed 5 times', '306 complete']) {
      expect(text).toContain(part);
    }
    expect(text).toMatch(/shifting the imputed values of “Urine copper.*Lacuna/);
    expect(text.split(' ').length).toBeGreaterThan(110);
    expect(text.split(' ').length).toBeLessThan(190);
  });

  it('does not claim a check of another model in that paragraph', () => {
    const other = { ...tipping, plan: { ...tipping.plan, roles: { ...roles, predictors: ['copper'] } } };
    expect(methodsOf(report({}, { results: [imputed, other] }))).not.toContain('Sensitivity');
  });

  it('draws the flow, and counts gaps by arm', () => {
    const outline = report({ groupBy: 'trt' });
    expect(textOf(outline, 'Flow')).toMatch(/418 rows read.*112 left out.*306 rows used/);
    const { rows } = blocksOf(outline, 'Amount').find(({ title }) => title === 'Missing values by “Treatment”');
    // R: table(pbc$trt, is.na(pbc$copper), useNA = 'ifany').
    expect(rows.slice(0, 2)).toEqual([
      ['Rows in the group', '158', '154', '106'],
      ['Urine copper (µg/day)', '1 (0.6%)', '1 (0.6%)', '106 (100.0%)'],
    ]);
    expect(statusOf(outline, 'The same by arm')).toBe('Addressed');
    expect(statusOf(report({ groupBy: 'id' }), 'The same by arm')).toBe('Not done');
  });

  it.each(REPORT_FIELDS)('prints $id as it was written, or as not stated', ({ id, label }) => {
    const valueOf = (fields) =>
      report({ fields, hideCountsUnder: 5 })
        .sections.flatMap(({ blocks }) => blocks.flatMap(({ items = [] }) => items))
        .find((item) => item.label === label)?.value;
    // These fits agree with complete cases, so there is no difference to explain.
    const empty = label.includes('(trials)') || id === 'difference' ? undefined : 'Not stated';
    expect([valueOf({ [id]: ' \n' }), valueOf({ [id]: 'Stage 2 <b>' })]).toEqual([empty, 'Stage 2 <b>']);
  });

  it('keeps the test of proportional hazards by the result, and the table of shifts in the supplement', () => {
    const outline = report();
    expect(textOf(outline, 'Result 3')).toContain('Test of proportional hazards');
    const hasShifts = (start) => textOf(outline, start).includes('The estimate at each shift');
    expect(['Result 2', 'Diagnostics'].map(hasShifts)).toEqual([false, true]);
  });

  it('asks for an explanation where complete cases disagree', () => {
    expect(textOf(report({}, { results: [resultOf()] }), 'Result 1')).toContain('differs","value":"Not stated');
  });

  it('has a checklist that follows what was printed', () => {
    const sections = REPORT_SECTIONS.map(({ id }) => id).filter((id) => id !== 'flow');
    const outline = report({ sections, fields: { reasons: 'Lost.', conclusions: 'None.' }, leftOut: [5] });
    expect(outline.sections.map(({ title }) => title)).not.toContain('Flow of participants');
    const items = ['Rows read', 'Reasons', 'Limitations', 'Which analysis', 'Estimates over', 'Seed', 'Every'];
    expect(items.map((item) => statusOf(outline, item))).toEqual([
      ...['Left out', 'Addressed', 'Not stated', 'Not stated', 'Addressed', 'Not all shown', 'Some left out'],
    ]);
    expect(textOf(outline, 'Question')).toContain('leaves out 1 analysis');
    for (const item of ['Convergence', 'Observed against', 'Missing information']) {
      expect(statusOf(outline, item)).toBe('Addressed');
    }
    expect(statusOf(report({ hideCountsUnder: 5 }), 'Convergence')).toBe('Withheld');
    const plain = report({}, { results: [complete] });
    expect([statusOf(plain, 'Estimates over'), statusOf(plain, 'Imputation')]).toEqual(['Not done', 'Does not apply']);
  });

  it('marks a stale result wherever it appears, and gives it no command', () => {
    const stale = [undefined, undefined, 'The rows changed.'];
    const outline = report({ primary: 3 }, { stale, commands: results.map((_, index) => `lacuna run ${index}`) });
    expect(textOf(outline, 'Summary')).toContain('That includes the methods paragraph');
    for (const start of ['Question', 'Flow', 'Method']) expect(textOf(outline, start)).toContain('(out of date)');
    expect(blocksOf(outline, 'Result 3')[0].items[0]).toContain('The rows changed.');
    expect(textOf(outline, 'Reproducibility').match(/lacuna run \d/g)).toEqual([0, 1, 3].map((n) => `lacuna run ${n}`));
  });

  it('prints no command that would name a patient', async () => {
    const columns = [{ name: 'id', type: 'identifier' }];
    const dataset = await read('id,a\nP01,1.5\nP02,\nP03,2.5\n', { columns, steps: [parseStep('filter id != P03')] });
    const more = { dataset, profile: profileDataset(dataset), results: [resultOf()], commands: ['--step id != P03'] };
    expect(JSON.stringify(report({}, more))).not.toContain('P03');
  });
});

describe('the leading sentence', () => {
  it('counts only the rows that inform the fit', () => {
    expect(headline(resultOf({ statistics: { rowsWithoutOutcome: 18 } }))).toMatch(/^In 382 rows with a recorded/);
    expect(headline(resultOf({ estimatesFrom: { label: 'Refit', rowsUsed: 90 } }))).toMatch(/^In 90 rows,/);
  });

  it('speaks of hazards and events in a Cox model', () => {
    // R: sum(pbc$status == 2) is 161.
    expect(headline(imputed)).toMatch(/^In 418 rows with 161 events, the hazard ratio of .*higher hazards/);
  });
});
