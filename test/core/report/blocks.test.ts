import { describe, expect, it } from 'vitest';
import { mechanismEvidence } from '../../../core/report/evidence';
import { profileBlocks } from '../../../core/report/profile-blocks';
import { resultBlocks } from '../../../core/report/result-blocks';
import { plotOf, profileOf, resultOf, term } from './fixtures';

const tableOf = (result) => resultBlocks(result).find((block) => block.kind === 'table');
const prose = (blocks) => blocks.map((block) => block.text ?? block.caption ?? '').join('\n');

describe('a result', () => {
  it('sets each term beside the same term of the complete-case fit, in the units of the file', () => {
    const { columns, rows } = tableOf(resultOf());
    expect([...new Set(columns.map(({ group }) => group))]).toEqual([
      undefined,
      'Example (400 rows)',
      'Complete cases (250 rows)',
    ]);
    // exp(estimate ± 1.96 se), by hand.
    expect(rows).toEqual([
      ['Age', '1.051', '1.031 to 1.072', '0.010', '0.020', '1.041', '1.011 to 1.072', '0.020'],
      ['Smoker', '2.01', '1.12 to 3.63', '0.30', '0.020', '1.65', '0.75 to 3.61', '0.020'],
    ]);
  });

  it('gives the intercept of a ratio model as log odds, and that of a linear model in the table', () => {
    expect(tableOf(resultOf()).footnote).toContain('Intercept, as log odds: Example −3.00 (−3.98 to −2.02)');
    const linear = resultOf({ model: { name: 'Linear regression', outcome: 'Weight', effect: 'difference' } });
    expect(tableOf(linear).rows[0]).toEqual(['Intercept', '−3.00', '−3.98 to −2.02', '0.50', '0.020', '–', '–', '–']);
  });

  it('does not compare contrasts that have different reference levels', () => {
    const estimates = [term('stage=3', 1, 0.2, { label: 'Stage: 3 vs 1' })];
    const comparisons = [
      { label: 'Complete cases', rowsUsed: 9, estimates: [{ ...estimates[0], label: 'Stage: 3 vs 2' }] },
    ];
    expect(tableOf(resultOf({ estimates, comparisons })).rows[0].at(-1)).toBe('–');
  });

  it('says why a comparison is unavailable, and leaves out the columns that it has no figures for', () => {
    const comparisons = [{ label: 'Complete cases', rowsUsed: 0, estimates: [], unavailable: 'No row is complete.' }];
    const result = resultOf({ estimates: [term('Age', 0.05)], comparisons });
    expect(prose(resultBlocks(result))).toMatch(/no confidence intervals[^]*No row is complete\./);
    expect(tableOf(result).rows).toEqual([['Age', '1.051']]);
  });

  it('leads with the first predictor and says where the complete cases disagree', () => {
    const blocks = resultBlocks(resultOf());
    expect(blocks[0].text).toMatch(
      /^In 400 rows, the odds ratio.*“Age” was 1\.65 per 10 units \(95% CI 1\.36 to 2\.01\)/,
    );
    expect(prose(blocks)).toContain('includes 1 for “Smoker”');
    expect(resultBlocks(resultOf({ headline: 'Three subgroups.' }))[0].text).toBe('Three subgroups.');
  });

  it('leads with it however weak it is, and gives the direction of the others', () => {
    const estimates = [
      term('Arm', 0.1, 1),
      term('Baseline', 2, 0.1, { standardDeviation: 1 }),
      term('Female', -1, 0.1),
      term('Site', 0.1, 1),
    ];
    expect(resultBlocks(resultOf({ estimates }))[0].text).toMatch(
      /“Arm” was 1\.11 .*includes 1\. .*higher odds with rising “Baseline”; and lower odds with “Female”\. .*no clear association with “Site”/,
    );
  });

  it('does not take wide intervals for absence of an association', () => {
    expect(resultBlocks(resultOf({ estimates: [term('Age', 0.1, 1)] }))[0].text).toContain(
      'does not show that there is none',
    );
  });

  it('shows a patient-level exhibit only when asked to', () => {
    const result = resultOf({
      exhibits: [plotOf([undefined], { title: 'Each patient', patientLevel: true, leading: true })],
    });
    expect(JSON.stringify(resultBlocks(result))).not.toContain('Each patient');
    expect(resultBlocks(result, { patientLevel: true })[1].title).toBe('Each patient');
  });
});

describe('a profile', () => {
  const tested = (pValue) =>
    profileOf(100, ['a', 'b'], (row, column) => column === 1 && row >= 70, {
      mcarTest: { statistic: 3.2, df: 1, pValue, columns: ['a', 'b'], rowsUsed: 100, notes: [] },
    });

  it('says of each chart what it shows for these data', () => {
    const text = prose(profileBlocks(tested(0.07)));
    expect(text).toContain('“b”, which is missing in 30 rows (30%)');
    expect(text).toContain('70 rows (70%) are complete');
    expect(text).toContain('0.0% of values are missing up to about row 70, and 50.0% after it');
    expect(text).toContain('30 rows (30%), which lack only “b”');
  });

  it('lets a test speak against MCAR but never prove it', () => {
    expect(mechanismEvidence(tested(0.001)).mcar).toContain('speak against MCAR');
    expect(prose(profileBlocks(tested(0.001)))).toContain('Probably not');
    expect(mechanismEvidence(tested(0.6)).mcar).toContain('does not prove it');
    expect(prose(profileBlocks(tested(0.6)))).toContain('never prove it');
    expect(mechanismEvidence(tested(0.6)).mar).toContain('cannot tell MAR from MNAR');
  });

  it('does not offer a column that only marks the gaps as a help in filling them', () => {
    const strongest = [
      { column: { name: 'measured' }, difference: -Infinity },
      { column: { name: 'a' }, difference: 1 },
    ];
    const predictors = { columns: [{ column: { name: 'b' }, compared: 2, related: 2, strongest }] };
    expect(mechanismEvidence({ ...tested(0.001), predictors }).mar).toContain('above all “a”.');
  });

  it('gives the reason when there is no test', () => {
    const profile = { ...tested(1), mcarTest: undefined, mcarTestAbsent: 'Too few rows.' };
    expect(prose(profileBlocks(profile))).toContain('Too few rows.');
    expect(mechanismEvidence(profile).mcar).toContain('Too few rows.');
  });

  it('draws nothing when nothing is missing', () => {
    const profile = profileOf(20, ['a', 'b'], () => false);
    expect(profileBlocks(profile).map(({ kind }) => kind)).toEqual(['figures', 'paragraph']);
    expect(mechanismEvidence(profile).mnar).toContain('Nothing is missing');
  });
});
