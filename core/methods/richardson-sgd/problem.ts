import type { Backend } from '../../compute/backend';
import type { Matrix } from '../../compute/matrix';
import type { Derivatives } from '../../models/estimating-equation';
import type { Family } from '../../models/family';
import type { Imputer } from './imputers/imputer';
import type { IncompleteDesign } from './incomplete-design';

/** Everything that a corrected gradient is computed from, on the standardised scale. */
export interface GradientProblem {
  backend: Backend;
  family: Family;
  design: IncompleteDesign;
  y: Float64Array;
  imputer: Imputer;
}

/** sum_i psi_i(w) = 0, where psi_i = sum_t a_it g(w; x_it, y_i) over the versions t of row i. */
export interface Equation {
  evaluate(coefficients: Float64Array): Derivatives;
  /** psi_i, a row per patient. */
  contributions(coefficients: Float64Array): Matrix;
}
