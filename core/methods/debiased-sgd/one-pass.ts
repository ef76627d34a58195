import { rowOf } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { dot, range, sum } from '../../compute/vector';
import type { RowGradient, ZeroFilled } from './gradient';

export interface Pass {
  /** The mean of all iterates, the starting zero included. */
  coefficients: Float64Array;
  step: number;
  trace: { rows: number; coefficients: Float64Array }[];
}

const TRACE_POINTS = 50;

/** 1 / (2 L), with L = max over rows of (|x|^2 d / number observed) / (min p)^2 + 2 ridge (appendix S3). */
export function constantStep({ x, observed }: ZeroFilled, p: Float64Array, ridge: number): number {
  let largest = 0;
  for (let row = 0; row < x.rows; row++) {
    const count = sum(rowOf(observed, row));
    if (count > 0) largest = Math.max(largest, (dot(rowOf(x, row), rowOf(x, row)) * x.columns) / count);
  }
  return 1 / (2 * (largest / Math.min(...p) ** 2 + 2 * ridge));
}

/** Algorithm 1: averaged SGD from zero, visiting each row once, since its proof needs a fresh mask at every step. */
export function onePass(
  { x, y }: ZeroFilled,
  rowGradient: RowGradient,
  step: number,
  ridge: number,
  random: Random,
): Pass {
  const [beta, average, gradient] = Array.from({ length: 3 }, () => new Float64Array(x.columns));
  const trace = [{ rows: 0, coefficients: average.slice() }];
  const stride = Math.ceil(x.rows / TRACE_POINTS);
  random.shuffle(range(x.rows)).forEach((row, visit) => {
    rowGradient(rowOf(x, row), y[row], beta, gradient);
    for (let j = 0; j < beta.length; j++) {
      beta[j] -= step * (gradient[j] + 2 * ridge * beta[j]);
      average[j] += (beta[j] - average[j]) / (visit + 2);
    }
    if ((visit + 1) % stride === 0 || visit + 1 === x.rows)
      trace.push({ rows: visit + 1, coefficients: average.slice() });
  });
  return { coefficients: average, step, trace };
}
