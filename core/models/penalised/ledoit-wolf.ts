import { diagonal, rowOf, type Matrix } from '../../compute/matrix';
import { dot, mean } from '../../compute/vector';

/** Keeps the estimate invertible where the formula would not shrink at all, as with two rows. */
const LEAST_SHRINKAGE = 1e-8;

/**
 * The covariance of the centred rows `x`, shrunk towards a multiple of the identity (Ledoit and Wolf 2004).
 * `products` is X'X. With S = X'X / n and m its mean variance,
 *
 *   r = min(1, (mean |x_i|^4 - |S|^2) / (n |S - m I|^2))        estimate = (1 - r) S + r m I
 *
 * `expected`, where given, takes the place of X'X in the estimate but not in r.
 */
export function ledoitWolf(x: Matrix, products: Matrix, expected = products): Matrix {
  const { rows, columns: size } = x;
  let fourth = 0;
  for (let row = 0; row < rows; row++) fourth += dot(rowOf(x, row), rowOf(x, row)) ** 2 / rows;
  const norm = dot(products.data, products.data) / rows ** 2;
  const distance = norm - size * (mean(diagonal(products)) / rows) ** 2;
  const share = distance > 0 ? Math.min(1, Math.max((fourth - norm) / (rows * distance), LEAST_SHRINKAGE)) : 1;

  const data = expected.data.map((value) => ((1 - share) * value) / rows);
  const target = (share * mean(diagonal(expected))) / rows;
  for (let j = 0; j < size; j++) data[j * size + j] += target;
  return { rows: size, columns: size, data };
}
