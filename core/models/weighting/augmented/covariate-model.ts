import type { Backend } from '../../../compute/backend';
import type { Matrix } from '../../../compute/matrix';
import type { Term } from '../../design-matrix';
import type { RowLikelihood } from './likelihood';

/** The values that one row's z might have. The arrays are reused from row to row. */
export interface Candidates {
  count: number;
  /** `terms[k * width + j]` is term j of candidate k, standardised as in `buildDesign`. Candidate k of a factor is its kth observed level. */
  terms: Float64Array;
  /** Proposed as the logs of prior weights, then turned into posterior weights that total 1. */
  weights: Float64Array;
  /** The outcome's mean at each candidate, and that mean's derivative in the linear predictor. */
  means: Float64Array;
  variances: Float64Array;
  /** `scores[k * stride + c]` is the derivative of log p(z_k | x) in the covariate model's predictor c. */
  scores: Float64Array;
  stride: number;
}

/** A covariate model at work on one row at a time. `predictors` has that row's value of each of its linear predictors. */
export interface CovariateRows {
  count: number;
  /** Writes the terms, log prior weights and scores of `count` candidates. The likelihood says where to put them. */
  propose(predictors: Float64Array, likelihood: RowLikelihood, candidates: Candidates): void;
  /** After `propose`: writes the terms and scores of the recorded value as candidate number `count`. */
  observe(row: number, predictors: Float64Array, candidates: Candidates): void;
  /** After both: writes sum_k signed[k] I(z_k) at `information[c * stride + d]` for d >= c. The signed weights total 1. */
  inform(signed: Float64Array, candidates: Candidates, information: Float64Array): void;
}

/** p(z | x). It depends on its parameters only through a few linear predictors: a mean, a log SD, a log odds per level. */
export interface CovariateModel {
  terms: Term[];
  /** The design of each linear predictor; undefined where that is a single parameter. */
  designs: (Matrix | undefined)[];
  /** Whether the candidates are quadrature nodes, so that their number matters. */
  continuous: boolean;
  /** Whether z is normal, so that three nodes are exact with a linear outcome. */
  gaussian: boolean;
  /** From the rows with a weight, all of which have z. `separated` says that some coefficient has no finite estimate. */
  start(backend: Backend, weights: Float64Array): { parameters: number[]; separated?: boolean };
  rows(nodes: number): CovariateRows;
}
