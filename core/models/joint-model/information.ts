import { cholesky, solveCholesky } from '../../compute/cholesky';
import { multiply } from '../../compute/dense';
import { diagonal, rowOf, submatrix, zeros, type Matrix } from '../../compute/matrix';
import { addScaled, range } from '../../compute/vector';
import type { Conditionals, JointModel } from './conditionals';
import type { Point } from './em';
import { expectationsAt } from './expectations';
import { factorInformation } from './factors';
import { singularRefusal } from './failures';
import { deviationMap } from './layout';
import { OuterSum } from './outer-sum';
import { addWithinInformation, PatternMatrices } from './within-information';

/** The share of a parameter's information that the others must leave, for it to count as determined. */
const LEAST_PIVOT = 1e-7;
const NEGLIGIBLE_SHARE = 1e-12;

/**
 * The observed information of all parameters, in closed form (Louis 1982): the mean information of a row's copies,
 * less the variance of their scores.
 */
export function observedInformation(model: JointModel, { parameters, conditionals }: Point): Matrix {
  const { backend, layout, copies } = model;
  const information = zeros(layout.parameterCount, layout.parameterCount);
  const addBlock = (at: number, sign: number, block: Matrix): void => {
    for (let row = 0; row < block.rows; row++) {
      addScaled(rowOf(information, at + row).subarray(at, at + block.rows), sign, rowOf(block, row));
    }
  };
  addBlock(0, -1, expectationsAt(model, parameters, conditionals).hessian);
  addWithinInformation(model, parameters, conditionals, information);
  for (const factor of layout.factors) {
    addBlock(factor.at, 1, factorInformation(backend, factor, copies.x, conditionals.chances, conditionals.shares));
  }
  if (layout.factors.length > 0) addBlock(0, -1, scoreVariance(model, parameters, conditionals));
  return information;
}

function scoreVariance(model: JointModel, parameters: Float64Array, conditionals: Conditionals): Matrix {
  const { backend, layout, copies } = model;
  const { starts, weights } = copies;
  const { filled, precision, shares } = conditionals;
  const pulls = backend.multiply(filled, multiply(deviationMap(layout, parameters), precision));
  const own = new PatternMatrices(layout, conditionals);
  const variance = new OuterSum(backend, layout.parameterCount, layout.parameterCount, filled.rows);
  const widest = weights.reduce((most, _, unit) => Math.max(most, starts[unit + 1] - starts[unit]), 1);
  const scores = zeros(widest, layout.parameterCount);
  const [mean, u] = [new Float64Array(layout.parameterCount), new Float64Array(layout.numbers)];

  for (const pattern of copies.patterns) {
    own.compute(pattern);
    u.fill(0);
    pattern.missing.forEach((j, index) => (u[j] = conditionals.u[pattern.vectorAt + index]));
    for (let unit = pattern.from; unit < pattern.to; unit++) {
      const [first, count] = [starts[unit], starts[unit + 1] - starts[unit]];
      if (count === 1) continue;
      mean.fill(0);
      for (let index = 0; index < count; index++) {
        writeScore(model, conditionals, first + index, rowOf(pulls, first + index), u, own.w, rowOf(scores, index));
        addScaled(mean, shares[first + index] / weights[unit], rowOf(scores, index));
      }
      for (let index = 0; index < count; index++) {
        if (shares[first + index] < NEGLIGIBLE_SHARE) continue;
        const [score, root] = [rowOf(scores, index), Math.sqrt(shares[first + index])];
        for (let k = 0; k < score.length; k++) score[k] = root * (score[k] - mean[k]);
        variance.add(score, score);
      }
    }
  }
  return variance.total();
}

/** A copy's score, without the part that all copies of a row share. r = K (z - mu) and w = K u. */
function writeScore(
  { layout: { known, numbers, at, factors, hasVariance }, copies }: JointModel,
  { filled, g, chances }: Conditionals,
  copy: number,
  r: Float64Array,
  u: Float64Array,
  w: Float64Array,
  score: Float64Array,
): void {
  const x = rowOf(filled, copy);
  const [g1, g2] = [g[4 * copy], g[4 * copy + 1]];
  for (let i = 0; i < x.length; i++) score[i] = g1 * x[i] + (i < known ? 0 : g2 * u[i - known]);
  for (let j = 0, next = at.sigma; j < numbers; j++) {
    const pull = r[j] + g1 * w[j];
    for (let i = 0; i < known; i++) score[at.lambda + i * numbers + j] = x[i] * pull;
    for (let l = 0; l <= j; l++) score[next++] = (pull * r[l] + (g1 * r[j] + g2 * w[j]) * w[l]) / (l === j ? 2 : 1);
  }
  factors.forEach((factor, index) => {
    for (let k = 0; k < factor.codes.columns; k++) {
      const chance = chances.data[copy * chances.columns + factor.firstLogit + k];
      const residual = Number(copies.levels[index][copy] === k + 1) - chance;
      for (let i = 0; i < factor.start; i++) score[factor.at + k * factor.start + i] = residual * x[i];
    }
  });
  if (hasVariance) score[at.variance] = g2 / 2;
}

/**
 * The rows of the inverse information that belong to b, with a column for every parameter. Only the parameters in
 * `free` count as estimated; the others get zeros. Refuses if the information is singular.
 */
export function slopeCovariances({ layout }: JointModel, information: Matrix, free: readonly number[]): Matrix {
  const block = submatrix(information, free, free);
  const lower = cholesky(block);
  const totals = diagonal(block);
  if (!lower || diagonal(lower).some((root, index) => root ** 2 < LEAST_PIVOT * totals[index])) {
    throw singularRefusal(layout, information, LEAST_PIVOT);
  }
  const covariances = zeros(layout.terms.length, layout.parameterCount);
  free.forEach((position, index) => {
    if (position >= covariances.rows) return;
    const unit = Float64Array.from(range(free.length), (other) => Number(other === index));
    solveCholesky(lower, unit).forEach(
      (value, k) => (covariances.data[position * covariances.columns + free[k]] = value),
    );
  });
  return covariances;
}
