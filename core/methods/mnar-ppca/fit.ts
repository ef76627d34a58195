import { Refusal } from '../../common/refusal';
import { formatSignificant } from '../../common/words';
import { crossProduct, multiplyVector } from '../../compute/dense';
import { symmetricEigen } from '../../compute/eigen';
import { diagonal, rowOf, rowRange, zeros, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { dot, largestMagnitude, mean, observedMoments } from '../../compute/vector';
import type { Gaussian } from '../../models/incomplete-gaussian';
import type { Column } from '../../table/column';
import { entry, fullMoments, jointMoments, type Moments } from './moments';
import type { Options } from './options';
import { pivotSets, publishedCorrection, publishedPairCovariance } from './pivot-sets';
import { pooledCorrection, pooledPairCovariance, type Correction } from './pooled';
import { valuesOf, type Roles } from './roles';
import type { Components } from './scores';

/** `mean` and `covariance` are the corrected ones, in the file's units. */
export interface PpcaFit extends Gaussian {
  /** The MNAR columns, the pivots, then the uncorrected columns: the order of everything here. */
  columns: Column[];
  components: Components;
  /** Of the corrected covariance and of the pivots' own, after any standardising. */
  eigenvalues: Float64Array;
  pivotEigenvalues: Float64Array;
  pivotMoments: Gaussian;
  /** For each MNAR column. */
  selected: Moments[];
  sets: number[][];
  converged: boolean;
}

const SMALLEST_NOISE = 1e-8;
const PAIR_ROWS_PER_TERM = 10;

export function correctColumn(
  selected: Moments,
  pivots: Gaussian,
  sets: number[][],
  estimator: Options['estimator'],
): Correction {
  return estimator === 'pooled'
    ? pooledCorrection(selected, pivots, 'mnar')
    : publishedCorrection(selected, pivots, sets, estimator);
}

export function fitPpca(
  { mnar, pivots, uncorrected }: Omit<Roles, 'pivotFits'>,
  options: Options,
  random: Random,
): PpcaFit {
  const { estimator, standardise } = options;
  const pivotValues = valuesOf(pivots);
  const pivotMoments = fullMoments(pivotValues);
  const pivotScales = diagonal(pivotMoments.covariance).map((variance) => (standardise ? Math.sqrt(variance) : 1));
  const scree = symmetricEigen(rescaled(pivotMoments.covariance, pivotScales));
  const rank = estimator === 'graphical' ? 2 : (options.rank ?? steepestDrop(scree.values));
  const pivotNoise = options.noiseVariance ?? (rank < pivots.length ? mean(scree.values.subarray(rank)) : undefined);
  const signals = scree.values.slice(0, rank).map((value) => value - (pivotNoise ?? 0));
  if (!(signals[rank - 1] > 1e-12 * signals[0])) {
    throw new Refusal(
      `Component ${rank} of the pivots has variance ${formatSignificant(scree.values[rank - 1])}, no more than the ` +
        'noise. Ask for fewer components, or a smaller noise variance.',
    );
  }
  // G, the rank-r pseudo-inverse of S_PP - sigma^2 I, in the file's units.
  const inverseSignals = signals.map((signal) => 1 / signal);
  const link = rescaled(crossProduct(rowRange(scree.vectors, 0, rank), inverseSignals), pivotScales);

  const sets = pivotSets(pivots.length, rank, random);
  const pairSets = pivotSets(pivots.length, rank - 1, random);
  const selected = mnar.map(({ values }) => jointMoments([values, ...pivotValues]));
  const corrections = selected.map((moments) => correctColumn(moments, pivotMoments, sets, estimator));
  const pairCovariance = (first: number, second: number): number => {
    const pair = [corrections[first], corrections[second]] as const;
    if (estimator === 'pooled' ? options.pairs === 'rows' : rank > 1) {
      const both = jointMoments([mnar[first].values, mnar[second].values, ...pivotValues]);
      if (both.count >= PAIR_ROWS_PER_TERM * (rank + 1)) {
        return estimator === 'pooled'
          ? pooledPairCovariance(both, pair, pivotMoments)
          : publishedPairCovariance(both, pair, pivotMoments, pairSets);
      }
    }
    return dot(pair[0].covariances, multiplyVector(link, pair[1].covariances));
  };

  const columns = [...mnar, ...pivots, ...uncorrected];
  const ignorable = uncorrected.length > 0 ? fullMoments(valuesOf([...pivots, ...uncorrected])) : pivotMoments;
  const offset = mnar.length;
  const covariance = symmetric(columns.length, (j, k) => {
    if (j >= offset) return entry(ignorable.covariance, j - offset, k - offset);
    if (k < offset) return j === k ? corrections[j].variance : pairCovariance(j, k);
    if (k < offset + pivots.length) return corrections[j].covariances[k - offset];
    // The slope of any column on an MNAR one survives the selection.
    const { count, covariance: seen } = jointMoments([columns[j].values, columns[k].values]);
    if (count >= PAIR_ROWS_PER_TERM * (rank + 1) && entry(seen, 0, 0) > 0) {
      return (entry(seen, 0, 1) / entry(seen, 0, 0)) * corrections[j].variance;
    }
    const withPivots = rowOf(ignorable.covariance, k - offset).subarray(0, pivots.length);
    return dot(corrections[j].covariances, multiplyVector(link, withPivots));
  });
  const means = Float64Array.from([...corrections.map((correction) => correction.mean), ...ignorable.mean]);

  const scales = diagonal(covariance).map((variance, j) =>
    !standardise ? 1 : variance > 0 ? Math.sqrt(variance) : observedMoments(columns[j].values).standardDeviation,
  );
  const { values: eigenvalues, vectors } = symmetricEigen(rescaled(covariance, scales));
  const floor = SMALLEST_NOISE * mean(scree.values);
  const noiseVariance = Math.max(pivotNoise ?? mean(eigenvalues.subarray(rank)), floor);
  const loadings = loadingsOf(eigenvalues, vectors, rank, noiseVariance);
  const informs = columns.map((column) => options.imputeFrom === 'observed' || pivots.includes(column));
  return {
    columns,
    mean: means,
    covariance,
    components: { means, scales, loadings, noiseVariance, informs },
    eigenvalues,
    pivotEigenvalues: scree.values,
    pivotMoments,
    selected,
    sets,
    converged: pivotMoments.converged && ignorable.converged,
  };
}

/** The number of eigenvalues before the largest ratio of one to the next (Ahn and Horenstein 2013). */
function steepestDrop(values: Float64Array): number {
  const ratios = values.subarray(1).map((next, place) => values[place] / next);
  return ratios.length === 0 ? 1 : ratios.indexOf(Math.max(...ratios)) + 1;
}

/** Equation 20, with each row's largest entry made positive. */
function loadingsOf(values: Float64Array, vectors: Matrix, rank: number, noiseVariance: number): Matrix {
  const loadings = zeros(rank, vectors.columns);
  for (let component = 0; component < rank; component++) {
    const vector = rowOf(vectors, component);
    // Two standardised columns tie for the largest, and rounding must not choose between them.
    const least = (1 - 1e-9) * largestMagnitude(vector);
    const sign = Math.sign(vector.find((value) => Math.abs(value) >= least) ?? 1);
    const length = sign * Math.sqrt(Math.max(values[component] - noiseVariance, 0));
    rowOf(loadings, component).set(vector.map((value) => length * value));
  }
  return loadings;
}

/** `value` is asked only for j <= k. */
function symmetric(size: number, value: (j: number, k: number) => number): Matrix {
  const matrix = zeros(size, size);
  for (let j = 0; j < size; j++) {
    for (let k = j; k < size; k++) matrix.data[j * size + k] = matrix.data[k * size + j] = value(j, k);
  }
  return matrix;
}

function rescaled(matrix: Matrix, scales: Float64Array): Matrix {
  return symmetric(matrix.rows, (j, k) => entry(matrix, j, k) / (scales[j] * scales[k]));
}

/** Undefined where a corrected variance is not positive. It may lie beyond 1. */
export function correlation(covariance: Matrix, j: number, k: number): number | undefined {
  const [first, second] = [entry(covariance, j, j), entry(covariance, k, k)];
  return first > 0 && second > 0 ? entry(covariance, j, k) / Math.sqrt(first * second) : undefined;
}
