import { Refusal, unlessRefused } from '../../common/refusal';
import type { Matrix } from '../../compute/matrix';
import { dot, observedMoments, range } from '../../compute/vector';
import { bootstrap, type Bootstrap } from '../../models/bootstrap';
import { buildDesign, type Term } from '../../models/design-matrix';
import { originalStandardErrors } from '../../models/estimates';
import { crossValidateLasso } from '../../models/penalised/lasso';
import { drawFolds, type CrossValidatedPath } from '../../models/penalised/path';
import { refuseExactFit } from '../../models/regression/ordinary-fit';
import type { RegressionSample } from '../../models/regression/sample';
import { isFactor, levelCounts, type Column } from '../../table/column';
import type { RunContext } from '../method';
import { coefficientsOf, leastSquaresCovariance, OWN_UNITS, resample, withoutIntercept } from './coefficients';
import { donorPool, type DonorPool } from './donors';
import { BANDWIDTH_FACTORS, completeDesigns, hiddenCellErrors } from './impute';
import { keptPerGap, weightKeeper } from './kept-weights';
import { defaultBandwidth, type Options } from './options';

/** Of one column. The lists have an entry for each gap. */
export interface DonorRecord {
  counts: number[];
  /** (sum w)^2 / sum w^2. */
  effective: number[];
  /** Gaps matched on only some of the row's observed columns, and on none. */
  relaxed: number;
  unmatched: number;
}

export interface PrimeFit {
  pool: DonorPool;
  terms: Term[];
  z: Matrix;
  bandwidth: number;
  coefficients: Float64Array;
  byBandwidth: { bandwidth: number; coefficients: Float64Array }[];
  tuning?: { bandwidth: number; error: number }[];
  records: DonorRecord[];
  /** Of SPRIME. */
  lasso?: CrossValidatedPath & { penalty: number };
  /** Of PRIME, in the file's units: from `resampled` where there is one, else from least squares. */
  standardErrors?: Float64Array;
  resampled?: Bootstrap;
}

const FOLDS = 10;
const RARE_LEVEL = 20;

export async function fitPrime(
  sample: RegressionSample,
  options: Options,
  penalised: boolean,
  { random, threads, progress }: Omit<RunContext, 'backend'>,
): Promise<PrimeFit> {
  const { predictors } = sample;
  const y = sample.outcome.values;
  progress(0, 'Finding donors');
  const design = buildDesign(predictors);
  const { terms, positions } = design;
  const pool = donorPool(design, predictors, options, random);
  const [tuningRandom, keepingRandom, foldRandom] = [random.fork(), random.fork(), random.fork()];
  const gaps = predictors.reduce((total, { missingCount }) => total + missingCount, 0);

  let bandwidth = options.bandwidth ?? defaultBandwidth(options, y.length);
  const around = (): number[] => BANDWIDTH_FACTORS.map((factor) => factor * bandwidth);
  let tuning: PrimeFit['tuning'];
  if (options.tuneBandwidth && gaps > 0) {
    progress(0.02, 'Tuning the bandwidth');
    const errors = hiddenCellErrors(pool, predictors, around(), tuningRandom);
    tuning = around().map((tried, place) => ({ bandwidth: tried, error: errors[place] }));
    bandwidth = tuning.reduce((best, one) => (one.error < best.error ? one : best)).bandwidth;
  }

  const records = predictors.map((): DonorRecord => ({ counts: [], effective: [], relaxed: 0, unmatched: 0 }));
  const { kept, keep } = weightKeeper(gaps, keptPerGap(gaps, pool.mostDonors), keepingRandom);
  let done = 0;
  const designs = completeDesigns(pool, predictors, design.x, around(), (gap, weights, used) => {
    if (used !== bandwidth) return;
    keep(gap, weights);
    const record = records[gap.column];
    record.counts.push(weights.length);
    record.effective.push(1 / dot(weights, weights));
    if (gap.matched === 0) record.unmatched++;
    else if (gap.dropped > 0) record.relaxed++;
    if (done++ % 256 === 0) progress(0.05 + (0.55 * done) / gaps, 'Imputing from similar rows');
  });
  const z = designs[BANDWIDTH_FACTORS.indexOf(1)];

  progress(0.6, penalised ? 'Cross-validating the lasso' : 'Fitting the regression');
  const path = penalised
    ? crossValidateLasso(withoutIntercept(z), y, drawFolds(y.length, FOLDS, foldRandom))
    : undefined;
  const lasso = path && {
    ...path,
    penalty: options.penalty ?? path.path[options.penaltyRule === 'least' ? path.best : path.oneStandardError].penalty,
  };
  const penalty = lasso?.penalty;
  const coefficients = coefficientsOf(z, y, terms, penalty);
  const byBandwidth = around().flatMap(
    (tried, place) =>
      unlessRefused(() => [{ bandwidth: tried, coefficients: coefficientsOf(designs[place], y, terms, penalty) }]) ??
      [],
  );
  const fit: PrimeFit = { pool, terms, z, bandwidth, coefficients, byBandwidth, tuning, records, lasso };

  if (!penalised) {
    const { covariance, unexplained } = leastSquaresCovariance(z, y, terms);
    refuseExactFit(sample, unexplained / ((y.length - 1) * observedMoments(y).standardDeviation ** 2));
    fit.standardErrors = originalStandardErrors(terms, OWN_UNITS, covariance);
    if (options.intervals === 'least-squares') return fit;
  }
  const shared = { z, y, terms, positions, kept, penalty, rareLevels: predictors.flatMap(rareLevels) };
  const onProgress = (fraction: number): void => progress(0.65 + 0.35 * fraction, 'Bootstrapping');
  try {
    const settings = { rowCount: y.length, draws: options.resamples, random, threads, onProgress };
    const resampled = await bootstrap(resample, shared, settings);
    return { ...fit, resampled, ...(!penalised && { standardErrors: resampled.standardErrors }) };
  } catch (error) {
    // Too many samples failed. The intervals of least squares stand in, with a warning.
    if (error instanceof Refusal && !penalised) return fit;
    throw error;
  }
}

function rareLevels(column: Column): Int32Array[] {
  if (!isFactor(column)) return [];
  return [...levelCounts(column)].flatMap((count, level) =>
    count > 0 && count < RARE_LEVEL ? [range(column.values.length).filter((row) => column.values[row] === level)] : [],
  );
}
