import { describe, it } from 'vitest';
import { largestMagnitude, mean, observedMoments } from '../../core/compute/vector';
import { numberColumn } from '../support/columns';
import { hasShared } from '../support/shared';
import { independentRows, mainFit, pbcVisits, repeatedVisits, runSingleIndex } from '../support/single-index-design';
import { figuresOf, ROWS, VISITS, withoutX } from '../support/single-index-reference';
import { checkFigure } from './figure';

const method = 'single-index-gee';
const INDEPENDENT = 'an independent calculation';
const RERUN = 'an independent run of the simulation of Sun (2018)';
const TRUTH = 'simulation with known truth';

/** For a rerun, the tolerance is three standard errors of the difference between two runs. */
const near = (what, obtained, expected, tolerance, against = RERUN) =>
  checkFigure({ method, what, against, obtained, expected, tolerance });
const covers = (what, obtained, shortfall?) =>
  checkFigure({ method, what, against: TRUTH, obtained, atLeast: 0.91, atMost: 0.99, shortfall });
const agrees = (what, first, second, atMost, against) =>
  checkFigure({
    method,
    what,
    against,
    obtained: largestMagnitude(first.map((value, k) => value - second[k])),
    atMost,
  });

async function repeat(count, draw) {
  const runs = [];
  for (let seed = 1; seed <= count; seed++) runs.push(await draw(seed));
  return runs;
}

/** Of the coefficient at `position`. A fit that was unavailable counts as not covering. */
function summarise(fits, position, truth) {
  const found = fits.map((estimates) => estimates[position] ?? { estimate: NaN });
  const moments = observedMoments(found.map(({ estimate }) => estimate));
  const coverage = mean(found.map(({ lower, upper }) => Number(lower <= truth && truth <= upper)));
  return { bias: moments.mean - truth, sd: moments.standardDeviation, coverage };
}

const fitsOf = (results, label?) =>
  results.map((result) => (label ? result.comparisons.find((one) => one.label === label) : result).estimates);

it('meets its identities, and agrees with R', async () => {
  for (const [name, reference, peer] of [
    ['rows', ROWS, 'R’s lm with HC0 errors'],
    ['visits', VISITS, 'R’s geepack'],
  ]) {
    const { columns } = reference;
    agrees(
      `nothing missing, ${name}: largest difference`,
      figuresOf(mainFit(withoutX(columns))),
      reference.noGaps,
      1e-8,
      peer,
    );
    const fit = mainFit(columns);
    agrees(
      `coefficients and errors, ${name}: largest difference`,
      figuresOf(fit),
      reference.fitted,
      1e-6,
      'full kernel matrices in R',
    );
    const [x, ...others] = columns.predictors;
    const moved = mainFit({
      ...columns,
      predictors: [
        numberColumn(
          'x',
          x.values.map((value) => value + 200),
        ),
        ...others,
      ],
    });
    agrees(
      `200 added to X, ${name}: largest change`,
      figuresOf(moved.slice(1)),
      figuresOf(fit.slice(1)),
      1e-6,
      'an identity',
    );
  }
  const [binned, direct] = [false, true].map((exact) => figuresOf(mainFit(independentRows({ rows: 3000 }), { exact })));
  agrees('binning, 3,000 rows: largest change', binned, direct, 1e-4, 'direct sums');
});

describe.skipIf(!hasShared)('the PBC visits', () => {
  it('gives the reference coefficients and errors', () => {
    const published = mainFit(pbcVisits(), { index: 'published' });
    Object.entries({ intercept: -6.3246, cholesterol: 1.1308, treatment: 0.0531, age: -0.0006 }).forEach(
      ([term, value], k) =>
        near(`PBC visits, published index: ${term}`, published[k].estimate, value, 0.002, INDEPENDENT),
    );
    near('PBC visits, published index, standard error', published[1].se, 0.212, 0.005, INDEPENDENT);
    const weighted = mainFit(pbcVisits(), { index: 'published', variance: 'by-time' });
    near('PBC visits, published index, variance by time', weighted[1].estimate, 1.1157, 0.002, INDEPENDENT);
    const [, fitted] = mainFit(pbcVisits());
    near('PBC visits, fitted index', fitted.estimate, 1.119, 0.002, INDEPENDENT);
    near('PBC visits, fitted index, standard error', fitted.se, 0.225, 0.005, INDEPENDENT);
  });
});

it('reproduces the design with independent rows', async () => {
  const published = summarise(
    await repeat(500, (seed) => mainFit(independentRows({ seed }), { index: 'published' })),
    1,
    0.5,
  );
  near('500 rows, published index, bias', published.bias, -0.008, 0.012);
  near('500 rows, published index, SD', published.sd, 0.062, 0.008);
  near('500 rows, published index, coverage', published.coverage, 0.93, 0.04);
  const results = await repeat(500, (seed) => runSingleIndex(independentRows({ seed })));
  near('500 rows, fitted index, coverage', summarise(fitsOf(results), 1, 0.5).coverage, 0.94, 0.04);
  near(
    '500 rows, complete cases, bias of the intercept',
    summarise(fitsOf(results, 'Complete cases'), 0, 0).bias,
    -0.346,
    0.013,
  );
  near('500 rows, inverse weighting, SD', summarise(fitsOf(results, 'Inverse weighting'), 1, 0.5).sd, 0.096, 0.017);
});

it('reproduces the design with repeated visits', async () => {
  const results = await repeat(300, (seed) => runSingleIndex(repeatedVisits({ seed }), { index: 'published' }));
  const { bias, sd, coverage } = summarise(fitsOf(results), 1, 0.5);
  near('visits, published index, bias', bias, 0.003, 0.021);
  near('visits, published index, SD', sd, 0.071, 0.012);
  near('visits, published index, coverage', coverage, 0.947, 0.055);
  near(
    'visits, complete rows, bias of the intercept',
    summarise(fitsOf(results, 'Complete cases'), 0, 0).bias,
    -0.18,
    0.021,
  );
});

it.each([
  ['published', [0.435, 1.132], { bias: -0.138, coverage: 0.52, tolerance: 0.106 }],
  ['fitted', [0.5, 1.001], { bias: -0.016, coverage: 0.89, tolerance: 0.066 }],
])('with X correlated with Z, the %s index', async (index, [ofX, ofZ], small) => {
  const design = { correlation: 0.5, rows: 100_000, a: [0, 0, 0] };
  const large = await repeat(8, (seed) => mainFit(independentRows({ ...design, seed }), { index, intervals: false }));
  near(`correlated, 100,000 rows, ${index} index: X`, summarise(large, 1, 0).bias, ofX, 0.015, INDEPENDENT);
  near(`correlated, 100,000 rows, ${index} index: Z`, summarise(large, 2, 0).bias, ofZ, 0.015, INDEPENDENT);
  const fits = await repeat(400, (seed) => mainFit(independentRows({ correlation: 0.5, seed }), { index }));
  const { bias, coverage } = summarise(fits, 1, 0.5);
  near(`correlated, 500 rows, ${index} index, bias`, bias, small.bias, 0.015, INDEPENDENT);
  near(`correlated, 500 rows, ${index} index, coverage`, coverage, small.coverage, small.tolerance, INDEPENDENT);
});

it.each(['fitted', 'published'])(
  'covers the other coefficients where X has a strong effect, %s index',
  async (index) => {
    const fits = await repeat(1000, (seed) => mainFit(independentRows({ seed, slope: 2, a: [0, 0, 0] }), { index }));
    [1, -1, -0.5].forEach((truth, k) =>
      covers(`coverage, strong X, ${index} index: Z${k + 1}`, summarise(fits, k + 2, truth).coverage),
    );
  },
);

it.each([
  ['250 rows', (seed) => independentRows({ seed, rows: 250, a: [2.2, -0.9, -0.7] }), { 'Inverse weighting': 0.9 }],
  [
    'a yes/no X',
    (seed) => independentRows({ seed, rows: 250, a: [2.2, -0.9, -0.7], binary: true }),
    { 'Inverse weighting': 0.9, 'Augmented weighting': 0.91 },
  ],
  ['visits', (seed) => repeatedVisits({ seed, a: [1.5, -0.5, -0.5] }), {}],
])('has default intervals that cover, with a fifth missing: %s', async (name, draw, shortfalls) => {
  const results = await repeat(400, (seed) => runSingleIndex(draw(seed)));
  for (const label of [undefined, 'Inverse weighting', 'Augmented weighting']) {
    covers(
      `coverage, ${name}, ${label?.toLowerCase() ?? 'main fit'}`,
      summarise(fitsOf(results, label), 1, 0.5).coverage,
      shortfalls[label],
    );
  }
});

it('covers no effect in a small study with many gaps', async () => {
  const fits = await repeat(600, (seed) => {
    const { outcome, predictors } = independentRows({ seed, rows: 150, slope: 0, a: [0.5, -0.3, 0] });
    return mainFit({ outcome, predictors: predictors.slice(0, 1) });
  });
  covers('coverage, 150 rows, 40% missing, no effect', summarise(fits, 1, 0).coverage, 0.87);
});

it('covers when weighting by the variance over time', async () => {
  const fits = await repeat(300, (seed) => mainFit(repeatedVisits({ seed, spreading: true }), { variance: 'by-time' }));
  covers('coverage, visits, variance by time', summarise(fits, 1, 0.5).coverage);
});

it('covers by the bootstrap of patients', async () => {
  const options = { intervals: 'bootstrap', resamples: 40 };
  const results = await repeat(200, (seed) =>
    runSingleIndex(repeatedVisits({ seed, patients: 40 }), options, { seed }),
  );
  const coverages = [0, 0.5, 1, -1].map((truth, k) => summarise(fitsOf(results), k, truth).coverage);
  covers('mean coverage, 40 patients, bootstrap', mean(coverages));
});
