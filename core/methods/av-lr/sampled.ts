import type { Backend } from '../../compute/backend';
import { solveLower, solveUpper } from '../../compute/cholesky';
import { minimise, type Objective } from '../../compute/lbfgs';
import { rowOf, type Matrix } from '../../compute/matrix';
import { Random } from '../../compute/random';
import { addScaled, valuesAt } from '../../compute/vector';
import { OuterSum } from '../../models/joint-model/outer-sum';
import { RowLikelihood } from './likelihood';
import { freePositions, gapsOf, ridgesOf, type Model } from './model';
import { drawGaps, stratifiedNoise, type Encoder } from './proposal';

/** The rows with their draws held fixed, which makes the likelihood a smooth function of the parameters. Plain data. */
export interface Sampled {
  model: Model;
  table: Matrix;
  gaps: number[][];
  draws: Float32Array;
  /** Where each row's draws start, with one more to end the last. */
  starts: Float64Array;
}

export const DRAWS = 100;
const NOISE_SETS = 1024;
/** In log-likelihood. Leaves the estimates within about a twentieth of a standard error of the maximum. */
const LEAST_GAIN = 2e-4;
const MOST_ITERATIONS = 300;

export function sampleRows(
  model: Model,
  encoder: Encoder,
  parameters: Float64Array,
  table: Matrix,
  seed: number,
): Sampled {
  const { layout } = model;
  const random = new Random(seed);
  const noise = stratifiedNoise(NOISE_SETS + 2 * layout.numbers, DRAWS / 2, random);
  const gaps = Array.from({ length: table.rows }, (_, row) => gapsOf(layout, rowOf(table, row)));
  const starts = new Float64Array(table.rows + 1);
  gaps.forEach(({ length }, row) => (starts[row + 1] = starts[row] + (length > 0 ? DRAWS * (length + 1) : 0)));
  const draws = new Float32Array(starts[table.rows]);
  const source = { encoder, layout, likelihood: new RowLikelihood(model, parameters) };
  gaps.forEach((own, row) => {
    const first = random.integer(NOISE_SETS);
    const sets = noise.slice(first, first + 2 * own.length);
    drawGaps(source, rowOf(table, row), own, sets, draws.subarray(starts[row], starts[row + 1]));
  });
  return { model, table, gaps, draws, starts };
}

/** Visits each row whose weight is not 0. The score and the likelihood's own fields are valid until `visit` returns. */
export function forEachRow(
  { model, table, gaps, draws, starts }: Sampled,
  parameters: Float64Array,
  visit: (row: number, logLikelihood: number, score: Float64Array, likelihood: RowLikelihood) => void,
  weights?: Float64Array,
): void {
  const likelihood = new RowLikelihood(model, parameters);
  const score = new Float64Array(model.parameterCount);
  for (let row = 0; row < table.rows; row++) {
    if (weights?.[row] === 0) continue;
    const own = draws.subarray(starts[row], starts[row + 1]);
    visit(row, likelihood.evaluate(rowOf(table, row), gaps[row], own, score), score, likelihood);
  }
}

/** The sum of s s' over the rows' scores, plus the ridges. */
export function scoreInformation(backend: Backend, sampled: Sampled, parameters: Float64Array): Matrix {
  const size = parameters.length;
  const products = new OuterSum(backend, size, size, sampled.table.rows);
  forEachRow(sampled, parameters, (_row, _value, score) => products.add(score, score));
  const information = products.total();
  ridgesOf(sampled.model).forEach((ridge, index) => (information.data[index * size + index] += ridge));
  return information;
}

export interface Maximum {
  parameters: Float64Array;
  converged: boolean;
  /** In log-likelihood, over the start. */
  gain: number;
}

export interface MaximiseSettings {
  /** From `scalingOf`. */
  scaling: Matrix;
  /** By row, for a fold or a bootstrap sample. */
  weights?: Float64Array;
  leastGain?: number;
  onProgress?: (fraction: number) => void;
}

/** Maximum simulated likelihood, by L-BFGS. */
export function maximise(sampled: Sampled, start: Float64Array, settings: MaximiseSettings): Maximum {
  const { scaling, weights, leastGain = LEAST_GAIN, onProgress } = settings;
  const [free, ridges] = [freePositions(sampled.model), ridgesOf(sampled.model)];
  const parametersAt = (point: Float64Array): Float64Array => {
    const parameters = start.slice();
    solveUpper(scaling, point).forEach((step, index) => (parameters[free[index]] += step));
    return parameters;
  };
  let evaluations = 0;
  const objective: Objective = (point) => {
    onProgress?.(1 - 0.95 ** evaluations++);
    const parameters = parametersAt(point);
    const gradient = parameters.map((value, index) => ridges[index] * value);
    let value = gradient.reduce((total, pull, index) => total + (pull * parameters[index]) / 2, 0);
    const add = (row: number, logLikelihood: number, score: Float64Array): void => {
      const weight = weights ? weights[row] : 1;
      // A wild trial step can overflow either way.
      value -= Number.isFinite(logLikelihood) ? weight * logLikelihood : -Infinity;
      addScaled(gradient, -weight, score);
    };
    forEachRow(sampled, parameters, add, weights);
    return {
      value,
      gradient: solveLower(scaling, valuesAt(gradient, free)),
    };
  };
  const every = (value: number): Float64Array => new Float64Array(free.length).fill(value);
  const { point, trace, converged } = minimise(objective, every(0), {
    lower: every(-Infinity),
    upper: every(Infinity),
    curvature: every(1),
    tolerance: leastGain,
    mostIterations: MOST_ITERATIONS,
  });
  return { parameters: parametersAt(point), converged, gain: trace[0] - trace[trace.length - 1] };
}
