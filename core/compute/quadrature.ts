import { symmetricEigen } from './eigen';
import { zeros } from './matrix';

/** E f(X) is close to the sum of weights times f(nodes), and equal to it for a polynomial of degree under twice their number. */
export interface Quadrature {
  nodes: Float64Array;
  weights: Float64Array;
}

/**
 * Golub and Welsch (1969), from the recurrence b(k + 1) p[k + 1] = (x - a(k)) p[k] - b(k) p[k - 1] of the orthonormal
 * polynomials. A weight is 1 / sum p[k]^2, which unlike an eigenvector's entry keeps its digits far into the tail.
 */
function gaussRule(count: number, a: (k: number) => number, b: (k: number) => number): Quadrature {
  const jacobi = zeros(count, count);
  for (let k = 0; k < count; k++) {
    jacobi.data[k * count + k] = a(k);
    if (k > 0) jacobi.data[k * count + k - 1] = jacobi.data[(k - 1) * count + k] = b(k);
  }
  const nodes = symmetricEigen(jacobi).values.toSorted();
  const weights = nodes.map((x) => {
    let [previous, current, total] = [0, 1, 1];
    for (let k = 0; k < count - 1; k++) {
      [previous, current] = [current, ((x - a(k)) * current - b(k) * previous) / b(k + 1)];
      total += current ** 2;
    }
    return 1 / total;
  });
  return { nodes, weights };
}

/** For a standard normal X. */
export function gaussHermite(count: number): Quadrature {
  return gaussRule(count, () => 0, Math.sqrt);
}

/** For an exponential X with mean 1. */
export function gaussLaguerre(count: number): Quadrature {
  return gaussRule(
    count,
    (k) => 2 * k + 1,
    (k) => k,
  );
}
