import type { Candidates, CovariateRows } from './covariate-model';
import { RowLikelihood } from './likelihood';
import { layoutOf, type AugmentedPoint, type AugmentedProblem, type Layout } from './problem';

/**
 * p(z | y, x) for one row at a time (equation 23). After `candidates = posterior.of(row)`, the expectation of any f is
 * the sum over k < count of weights[k] f(terms of k, means[k]).
 */
export class Posterior {
  readonly layout: Layout;
  readonly likelihood: RowLikelihood;
  readonly covariate: CovariateRows;
  readonly candidates: Candidates;
  /** A row per candidate and a column per predictor. Those of the covariate model are `candidates.scores`. */
  readonly scores: Float64Array;
  /** For the current row, the derivative of each parameter's predictor in that parameter. */
  readonly features: Float64Array;
  private readonly problem: AugmentedProblem;
  private readonly parameters: Float64Array;
  private readonly covariatePredictors: Float64Array;
  private readonly factors: Float64Array;

  constructor(problem: AugmentedProblem, { parameters, nodes }: AugmentedPoint) {
    const { family, x, covariate } = (this.problem = problem);
    const { predictors, entering, covariateFrom, coefficientCount } = (this.layout = layoutOf(problem));
    this.parameters = parameters;
    this.features = new Float64Array(parameters.length).fill(1);
    this.likelihood = new RowLikelihood(family, new Float64Array(covariate.terms.length));
    entering.forEach((term, index) => (this.likelihood.slopes[term] = parameters[x.columns + index]));
    if (family === 'linear') this.likelihood.precision = Math.exp(-2 * parameters[coefficientCount]);

    const { count } = (this.covariate = covariate.rows(nodes));
    this.covariatePredictors = new Float64Array(covariate.designs.length);
    this.factors = new Float64Array(count);
    this.scores = new Float64Array((count + 1) * predictors.length);
    this.candidates = {
      count,
      terms: new Float64Array((count + 1) * covariate.terms.length),
      weights: new Float64Array(count + 1),
      means: new Float64Array(count + 1),
      variances: new Float64Array(count + 1),
      scores: this.scores.subarray(covariateFrom),
      stride: predictors.length,
    };
  }

  /** Where the row has z, that value follows the others as candidate number `count`, with no weight. */
  of(row: number): Candidates {
    const { candidates, likelihood, problem } = this;
    const { count, weights } = candidates;
    this.moveTo(row);
    this.covariate.propose(this.covariatePredictors, likelihood, candidates);
    for (let k = 0; k < count; k++) {
      weights[k] += this.logLikelihood(k);
      this.factors[k] = likelihood.factor;
    }
    normalise(weights, this.factors);
    if (problem.h[row] !== 0) {
      this.covariate.observe(row, this.covariatePredictors, candidates);
      this.logLikelihood(count);
    }
    return candidates;
  }

  /** p(z | x), for a patient whose outcome is not known. Only the terms and weights are written. */
  priorOf(row: number): Candidates {
    const { candidates, likelihood } = this;
    this.moveTo(row);
    const flat = new RowLikelihood('linear', new Float64Array(likelihood.slopes.length));
    this.covariate.propose(this.covariatePredictors, flat, candidates);
    normalise(candidates.weights, this.factors.fill(1));
    return candidates;
  }

  private moveTo(row: number): void {
    const { likelihood, problem, covariatePredictors } = this;
    likelihood.y = problem.y[row];
    likelihood.base = this.predictor(0, row) + (problem.offset ? problem.offset[row] : 0);
    for (let c = 0; c < covariatePredictors.length; c++) {
      covariatePredictors[c] = this.predictor(this.layout.covariateFrom + c, row);
    }
  }

  private predictor(position: number, row: number): number {
    const { design, first, size } = this.layout.predictors[position];
    const { parameters, features } = this;
    if (!design) return parameters[first];
    let total = 0;
    const { data } = design;
    for (let j = 0; j < size; j++) total += (features[first + j] = data[row * size + j]) * parameters[first + j];
    return total;
  }

  private logLikelihood(k: number): number {
    const { likelihood, candidates } = this;
    const { slopes } = likelihood;
    let linearPredictor = likelihood.base;
    for (let j = 0; j < slopes.length; j++) linearPredictor += slopes[j] * candidates.terms[k * slopes.length + j];
    const logLikelihood = likelihood.at(linearPredictor);
    candidates.means[k] = likelihood.mean;
    candidates.variances[k] = likelihood.variance;
    return logLikelihood;
  }
}

/** From logs to weights, each times its factor, that total 1. */
function normalise(weights: Float64Array, factors: Float64Array): void {
  const count = factors.length;
  let largest = -Infinity;
  for (let k = 0; k < count; k++) if (weights[k] > largest) largest = weights[k];
  let total = 0;
  for (let k = 0; k < count; k++) total += weights[k] = factors[k] * Math.exp(weights[k] - largest);
  for (let k = 0; k < count; k++) weights[k] /= total;
}
