import type { Matrix } from '../../compute/matrix';

/** Zero-filled predictors without an intercept, their indicators D of being observed, and the centred outcome. */
export interface ZeroFilled {
  x: Matrix;
  observed: Matrix;
  y: Float64Array;
}

/** Writes one row's gradient, whose mean over the masks is that of the complete row. `x` is 0 where missing. */
export type RowGradient = (x: Float64Array, y: number, beta: Float64Array, gradient: Float64Array) => void;

/**
 * Sportisse and others (2020), eq. 4, for columns observed independently with probabilities p:
 *
 *   g_j = (x_j / p_j) (sum_k x_k beta_k / p_k - y) - ((1 - p_j) / p_j^2) x_j^2 beta_j
 */
export function independentGradient(p: Float64Array): RowGradient {
  return (x, y, beta, gradient) => {
    let residual = -y;
    for (let k = 0; k < p.length; k++) residual += (x[k] * beta[k]) / p[k];
    for (let j = 0; j < p.length; j++) {
      gradient[j] = (x[j] / p[j]) * (residual - ((1 - p[j]) / p[j]) * x[j] * beta[j]);
    }
  };
}

/**
 * Their appendix S4, with U_jk the probability that j and k are both observed, which also covers dummies and panels:
 *
 *   g_j = x_j (sum_k x_k beta_k / U_jk - y / U_jj)
 */
export function generalGradient({ rows: size, data: u }: Matrix): RowGradient {
  const reciprocals = u.map((value) => 1 / value);
  return (x, y, beta, gradient) => {
    for (let j = 0; j < size; j++) {
      let total = -y * reciprocals[j * size + j];
      for (let k = 0; k < size && x[j] !== 0; k++) total += x[k] * beta[k] * reciprocals[j * size + k];
      gradient[j] = x[j] * total;
    }
  };
}
