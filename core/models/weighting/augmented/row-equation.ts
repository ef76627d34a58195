import { Posterior } from './posterior';
import type { AugmentedPoint, AugmentedProblem } from './problem';

/**
 * `fixed` holds the posterior weights still, as the paper's EM-type step does; `full` is the equation's derivative:
 *
 *   H_i = h I(z_i) + (1 - h) sum_k w_k I(z_k)        A_i = H_i - (1 - h) sum_k w_k (u_k - ubar)(u_k - ubar)'
 */
export type Curvature = 'fixed' | 'full';

/** Evaluates one row at a time. A row with h = 1 has no use for candidates, so a numeric z then gets none. */
export function rowEquations(
  problem: AugmentedProblem,
  point: AugmentedPoint,
): (row: number, curvature: Curvature) => RowEquation {
  const [augmented, plain] = [new RowEquation(problem, point), new RowEquation(problem, { ...point, nodes: 0 })];
  return (row, curvature) => {
    const equation = problem.h[row] === 1 ? plain : augmented;
    equation.evaluate(row, curvature);
    return equation;
  };
}

/** One row's part of the equation, in the few predictors of `Layout`, so that the work per candidate does not grow with x. */
class RowEquation {
  readonly posterior: Posterior;
  /** S_i. */
  readonly score: Float64Array;
  /** ubar_i. */
  readonly expected: Float64Array;
  /** The upper triangle of H_i or A_i. */
  readonly information: Float64Array;
  private readonly covariateInformation: Float64Array;
  private readonly signed: Float64Array;
  private readonly scratch: Float64Array;
  private readonly h: Float64Array;

  constructor(problem: AugmentedProblem, point: AugmentedPoint) {
    const { layout, candidates } = (this.posterior = new Posterior(problem, point));
    const size = layout.predictors.length;
    this.h = problem.h;
    this.score = new Float64Array(size);
    this.expected = new Float64Array(size);
    this.scratch = new Float64Array(size);
    this.information = new Float64Array(size * size);
    this.covariateInformation = this.information.subarray(layout.covariateFrom * (size + 1));
    this.signed = new Float64Array(candidates.count + 1);
  }

  evaluate(row: number, curvature: Curvature): void {
    const { posterior, score, expected, information, signed } = this;
    const candidates = posterior.of(row);
    const { count, weights, stride } = candidates;
    const { scores } = posterior;
    const h = this.h[row];
    for (let k = 0; k < count; k++) signed[k] = (1 - h) * weights[k];
    signed[count] = h;
    for (let at = 0; at < information.length; at++) information[at] = 0;

    this.addOutcome(h === 0 ? count : count + 1);
    posterior.covariate.inform(signed, candidates, this.covariateInformation);
    for (let c = 0; c < stride; c++) {
      let total = 0;
      for (let k = 0; k < count; k++) total += weights[k] * scores[k * stride + c];
      expected[c] = total;
      score[c] = h * scores[count * stride + c] + (1 - h) * total;
    }
    if (curvature === 'full' && h !== 1) this.subtractMissingInformation();
  }

  /** With t = (1, terms of z), the score is t (y - mu) / s^2; for log s it is (y - mu)^2 / s^2 - 1. */
  private addOutcome(candidateCount: number): void {
    const { information, signed, scratch: t } = this;
    const { likelihood, layout, candidates, scores } = this.posterior;
    const { terms, means, variances, stride } = candidates;
    const { y, precision, slopes } = likelihood;
    const size = 1 + layout.entering.length;
    t[0] = 1;
    for (let k = 0; k < candidateCount; k++) {
      for (let c = 1; c < size; c++) t[c] = terms[k * slopes.length + layout.entering[c - 1]];
      const residual = precision * (y - means[k]);
      const weight = signed[k] * precision * variances[k];
      for (let c = 0; c < size; c++) {
        scores[k * stride + c] = residual * t[c];
        for (let d = c; d < size; d++) information[c * stride + d] += weight * t[c] * t[d];
      }
      if (layout.covariateFrom === size) continue;
      const square = residual * (y - means[k]);
      scores[k * stride + size] = square - 1;
      for (let c = 0; c < size; c++) information[c * stride + size] += 2 * signed[k] * residual * t[c];
      information[size * stride + size] += 2 * signed[k] * square;
    }
  }

  private subtractMissingInformation(): void {
    const { information, expected, signed } = this;
    const { scores, candidates } = this.posterior;
    const { count, stride } = candidates;
    for (let c = 0; c < stride; c++) {
      for (let d = c; d < stride; d++) {
        let total = 0;
        for (let k = 0, at = 0; k < count; k++, at += stride) total += signed[k] * scores[at + c] * scores[at + d];
        information[c * stride + d] -= total - (1 - signed[count]) * expected[c] * expected[d];
      }
    }
  }
}
