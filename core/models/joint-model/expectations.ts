import { congruence, multiply } from '../../compute/dense';
import { zeros, type Matrix } from '../../compute/matrix';
import { addScaled } from '../../compute/vector';
import type { Conditionals, JointModel } from './conditionals';
import { forEachSlope, RIDGE } from './factors';
import { deviationMap, packed, unpack, type Layout } from './layout';
import { curvatureWeights, PatternSums } from './pattern-sums';

/** The E-step: sums over all rows, given everything observed in each. */
export interface Expectations {
  /** Of E[x x']. Its first entry is the number of rows. */
  moments: Matrix;
  /** Of the penalised log-likelihood, in every parameter. */
  gradient: Float64Array;
  /** The second derivative in b, with each copy's share held fixed. */
  hessian: Matrix;
}

/**
 *   E[x x'] = x x' + g1 (x U' + U x') + g2 U U' + C          score = g1 x + g2 U
 *   Hessian = (g2 - g1^2) x x' + (g3 - g1 g2) (x U' + U x') + (g4 - g2^2) U U' + g2 C
 */
export function expectationsAt(model: JointModel, parameters: Float64Array, conditionals: Conditionals): Expectations {
  const { backend, layout, copies } = model;
  const { filled, shares } = conditionals;
  const [moments, hessian] = backend.holding([filled], () => [
    backend.crossProduct(filled, shares),
    backend.crossProduct(filled, curvatureWeights(conditionals)),
  ]);

  const gradient = new Float64Array(layout.parameterCount);
  const score = gradient.subarray(0, layout.terms.length);
  const sums = new PatternSums(model, conditionals);
  for (const pattern of copies.patterns) {
    sums.gather(pattern);
    sums.addTerms(moments, sums.first, 1, 1, sums.second, sums.count);
    sums.addTerms(hessian, sums.third, 1, 1, sums.fourth, sums.second);
    addScaled(score, 1, sums.first);
    sums.addU(score, sums.second);
    // L depends on the residual variance as it does on s^2, and so obeys the heat equation.
    if (layout.hasVariance) gradient[layout.at.variance] += sums.second / 2;
  }
  for (let slope = 1; layout.ridge && slope < score.length; slope++) {
    score[slope] -= layout.ridge * parameters[slope];
    hessian.data[slope * score.length + slope] -= layout.ridge;
  }
  writeNormalGradient(layout, parameters, conditionals.precision, moments, gradient);
  writeFactorGradient(model, parameters, conditionals, gradient);
  return { moments, gradient, hessian };
}

/** With e = z - Lambda' D: in Lambda, E[D e'] K; in Sigma, K (E[e e'] - n Sigma) K / 2, doubled off the diagonal. */
function writeNormalGradient(
  layout: Layout,
  parameters: Float64Array,
  precision: Matrix,
  moments: Matrix,
  gradient: Float64Array,
): void {
  const { known, numbers, at } = layout;
  const deviation = deviationMap(layout, parameters);
  const cross = multiply(moments, deviation);
  gradient.set(multiply(cross, precision).data.subarray(0, known * numbers), at.lambda);
  const excess = multiply(deviation, cross, { transposeLeft: true });
  addScaled(excess.data, -moments.data[0], unpack(parameters, at.sigma, numbers).data);
  const { data } = congruence(precision, excess);
  for (let i = 0; i < numbers; i++) {
    for (let j = 0; j < numbers; j++) gradient[at.sigma + packed(i, j)] += data[i * numbers + j] / 2;
  }
}

function writeFactorGradient(
  { backend, layout, copies }: JointModel,
  parameters: Float64Array,
  { chances, shares }: Conditionals,
  gradient: Float64Array,
): void {
  if (layout.factors.length === 0) return;
  const residuals = zeros(chances.rows, chances.columns);
  layout.factors.forEach(({ firstLogit, codes }, index) => {
    const levels = copies.levels[index];
    for (let copy = 0; copy < chances.rows; copy++) {
      const first = copy * chances.columns + firstLogit;
      for (let k = 0; k < codes.columns; k++) {
        residuals.data[first + k] = shares[copy] * (Number(levels[copy] === k + 1) - chances.data[first + k]);
      }
    }
  });
  const { data, columns: size } = backend.multiply(residuals, copies.x, { transposeLeft: true });
  for (const { at, start, codes, firstLogit } of layout.factors) {
    for (let k = 0; k < codes.columns; k++) {
      gradient.set(data.subarray((firstLogit + k) * size, (firstLogit + k) * size + start), at + k * start);
    }
  }
  forEachSlope(layout, (index) => (gradient[index] -= RIDGE * parameters[index]));
}

/** The log-likelihood less the ridges: what the fit maximises. */
export function objectiveAt(layout: Layout, parameters: Float64Array, { logLikelihood }: Conditionals): number {
  let penalty = 0;
  forEachSlope(layout, (index) => (penalty += (RIDGE * parameters[index] ** 2) / 2));
  for (let slope = 1; layout.ridge && slope < layout.terms.length; slope++) {
    penalty += (layout.ridge * parameters[slope] ** 2) / 2;
  }
  return logLikelihood - penalty;
}
