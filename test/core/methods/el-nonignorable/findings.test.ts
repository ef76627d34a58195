import { describe, expect, it } from 'vitest';
import { Refusal } from '../../../../core/common/refusal';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose, expectRelative, field } from '../../../support/expect';
import { ALONE, runTilt, simulateTilted } from '../../../support/tilt-design';

const columns = simulateTilted({ seed: 1, rows: 200 });
const followed = simulateTilted({ seed: 1, rows: 200, recontactedShare: 0.4 });
const isGap = (row) => Number.isNaN(columns.outcome.values[row]);
const make = (value) => Array.from({ length: 200 }, (_, row) => value(row));
const withPredictors = (...more) => ({ ...columns, predictors: [...columns.predictors, ...more] });
const exhibit = ({ exhibits }, title) => exhibits.find((one) => one.title.startsWith(title));

describe('the assumption', () => {
  it('is left open by default: the limits span the range, and the headline says so', async () => {
    const result = await runTilt(columns);
    const fits = await Promise.all(
      [1 / 3, 1, 3].map((oddsRatio) => runTilt(columns, { oddsRatio, sensitivity: false })),
    );
    const [low, middle, high] = fits.map(({ estimates }) => estimates[0]);
    const { estimate, lower, upper, pValue } = result.estimates[0];
    expectClose([lower, estimate, upper], [low.lower, middle.estimate, high.upper], 1e-8);
    expect([pValue, result.statistics.oddsRatio]).toEqual([undefined, undefined]);
    expect(result.headline).toMatch(/^The data cannot show .* If the odds ratio .* anywhere from 0.333 to 3/);
    expect(field(fits, 'plan').map(({ mechanism }) => mechanism)).toEqual(['mnar', 'mar', 'mnar']);
    expect(fits[2].headline).toMatch(/^If .* is 3, an assumption that the data cannot test/);
    expect(fits[2].estimatesFrom.label).toBe('Assuming missingness OR 3');
  });

  it('has a tipping point at which a refit puts a limit at zero', async () => {
    // Unrelated to the outcome, but with most gaps at one level.
    const arm = factorColumn(
      'arm',
      make((row) => Number(isGap(row) ? row % 8 > 0 : row % 3 === 0)),
    );
    const result = await runTilt(withPredictors(arm), { intervals: 'wald' });
    const tippings = result.exhibits[0].series.find(({ name }) => name === 'Tipping point').points;
    expect(result.headline).toMatch(/For “arm: 1 vs 0” the interval (in|ex)cludes 0 under MAR, but/);
    for (const { x } of tippings) {
      const { lower, upper, se } = (await runTilt(withPredictors(arm), { ...ALONE, oddsRatio: x })).estimates[2];
      expect(Math.min(Math.abs(lower), Math.abs(upper)) / se).toBeLessThan(0.02);
    }
  });

  it.each(['kernel', 'logistic'])(
    'adds an outside standard error times the slope in gamma: %s',
    async (missingnessModel) => {
      const at = async (options) =>
        (
          await runTilt(columns, {
            ...ALONE,
            missingnessModel,
            estimator: missingnessModel === 'kernel' ? 'imputed' : 'auto',
            ...options,
          })
        ).estimates[0];
      const [known, moved, doubted] = await Promise.all(
        [{ oddsRatio: 2 }, { oddsRatio: 2 * Math.exp(1e-4) }, { oddsRatio: 2, logOddsRatioSe: 0.5 }].map(at),
      );
      expectRelative(
        [Math.sqrt(doubted.se ** 2 - known.se ** 2)],
        [(0.5 * (moved.estimate - known.estimate)) / 1e-4],
        1e-3,
      );
    },
  );

  it('is estimated from recontacted rows, which serve for nothing else', async () => {
    const result = await runTilt(followed, { intervals: 'wald', missingnessModel: 'kernel' });
    const assumed = await runTilt(columns, {
      ...ALONE,
      missingnessModel: 'kernel',
      oddsRatio: result.statistics.oddsRatio,
    });
    expectClose(field(result.estimates, 'estimate'), field(assumed.estimates, 'estimate'), 1e-8);
    expect(result.headline).toMatch(/^From \d+ recontacted patients/);
    expect(
      exhibit(result, 'Each estimator')
        .rows.slice(0, 5)
        .map((row) => row[1]),
    ).toEqual(['Weighted and imputed', 'Weighted', 'Imputed', 'Logistic model', 'Complete cases']);
    expect(exhibit(result, 'Other bandwidths').rows.flat()).not.toContain(null);
  });

  it('reads a column of ticks and empty cells', async () => {
    const ticks = factorColumn(
      'called',
      followed.recontacted.values.map((value) => (value ? 0 : NaN)),
      ['x'],
    );
    const [first, second] = await Promise.all(
      [followed, { ...followed, recontacted: ticks }].map((chosen) => runTilt(chosen, ALONE)),
    );
    expect(second.estimates).toEqual(first.estimates);
    expect(second.adjustments.join()).toMatch(/"called" is "x" .* empty cells as not/);
  });
});

describe('warns', () => {
  const skewed = numberColumn(
    'y',
    columns.outcome.values.map((value) => Math.exp(value)),
  );
  const marker = factorColumn(
    'rare',
    make((row) => Number(row === columns.outcome.values.findIndex(Number.isFinite))),
  );
  it.each([
    ['of few recontacted', simulateTilted({ seed: 1, rows: 200, recontactedShare: 0.1 }), ALONE, /only \d recontacted/],
    ['of the bias of smoothing', columns, { ...ALONE, missingnessModel: 'kernel' }, /smoothing is biased/],
    ['of a small sample', columns, ALONE, /under 500 rows .* bootstrap/],
    [
      'of a long tail',
      { ...columns, outcome: skewed },
      { ...ALONE, oddsRatio: 20, bandwidth: 10 },
      /only \d responders? stands/,
    ],
    [
      'of a failed bootstrap',
      withPredictors(marker),
      { oddsRatio: 2, sensitivity: false, missingnessModel: 'logistic', resamples: 40 },
      /Too many bootstrap/,
    ],
    [
      'of smoothing on three axes',
      simulateTilted({ seed: 1, rows: 60, count: 3 }),
      { ...ALONE, missingnessModel: 'kernel' },
      /half the bias/,
    ],
  ])('%s', async (_, chosen, options, message) => {
    expect((await runTilt(chosen, options)).warnings.join()).toMatch(message);
  });
});

describe('refuses', () => {
  const flag = (value) => ({
    ...columns,
    recontacted: factorColumn(
      'called',
      make((row) => Number(value(row))),
    ),
  });
  const crossed = [
    factorColumn(
      'a',
      make((row) => row % 2),
    ),
    factorColumn(
      'b',
      make((row) => Number(row % 2 ? isGap(row) : row % 4 === 0)),
    ),
  ];
  const extreme = numberColumn(
    'y',
    followed.outcome.values.map((value, row) => (followed.recontacted.values[row] ? 50 : value)),
  );
  const apart = numberColumn(
    'z',
    make((row) => 10 * isGap(row) + Math.sin(row)),
  );
  const LOGISTIC = { missingnessModel: 'logistic' };
  it.each([
    [
      'a gap in a predictor',
      withPredictors(
        numberColumn(
          'z',
          make((row) => row || NaN),
        ),
      ),
      {},
      /"z" has some. Use Multiple imputation/,
    ],
    [
      'a two-valued outcome',
      {
        ...columns,
        outcome: numberColumn(
          'y',
          make((row) => row % 2),
        ),
      },
      {},
      /"y" has under three/,
    ],
    [
      'a level with no responder',
      withPredictors(
        factorColumn(
          'g',
          make((row) => Number(isGap(row))),
        ),
      ),
      {},
      /No row at which "g" is "1"/,
    ],
    [
      'a cell with no responder',
      withPredictors(...crossed),
      { missingnessModel: 'kernel' },
      /1 combination of "a" and "b"/,
    ],
    ['nobody recontacted', flag(() => false), {}, /"called" .* marks nobody/],
    ['a recontacted row with no outcome', flag(isGap), {}, /"y" is missing in \d+ rows where "called" is "1"/],
    ['recontacted outcomes that no tilt reaches', { ...followed, outcome: extreme }, {}, /No odds ratio explains/],
    ['the same in the logistic model', { ...followed, outcome: extreme }, LOGISTIC, /No odds ratio explains/],
    [
      'an outlier that would carry all the weight',
      {
        ...columns,
        outcome: numberColumn('y', columns.outcome.values.with(columns.outcome.values.findIndex(Number.isFinite), 1e4)),
      },
      { ...LOGISTIC, oddsRatio: 20 },
      /Check the outcome for errors/,
    ],
    ['groups that do not overlap', withPredictors(apart), LOGISTIC, /hardly overlap/],
    ['two sources of the odds ratio', followed, { oddsRatio: 2 }, /Leave out that column, or clear/],
    ['a standard error alone', columns, { logOddsRatioSe: 0.2 }, /needs its odds ratio/],
    ['imputing in the logistic model', columns, { ...LOGISTIC, estimator: 'imputed' }, /only the weighted/],
    [
      'a long table on three axes',
      simulateTilted({ seed: 1, rows: 3001, count: 3 }),
      { missingnessModel: 'kernel' },
      /at most 3,000 rows/,
    ],
    ['an odds ratio under MAR', columns, { oddsRatio: 2 }, /Choose MNAR/, 'mar'],
    ['recontacting under MAR', followed, {}, /Choose MNAR/, 'mar'],
  ])('%s', async (_, chosen, options, message, mechanism = undefined) => {
    const error = await runTilt(chosen, options, { mechanism }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Refusal);
    expect(error.message).toMatch(message);
  });
});
