import { columnOf, rowOf, zeros } from '../../compute/matrix';
import { addScaled, sum } from '../../compute/vector';
import type { Rows } from './copies';
import { gaussianStatistics } from '../pattern-statistics';

/**
 * A normal likelihood sees a pattern's rows only through their number, mean and cross-products. So each pattern becomes
 * a few weighted rows with the same three, and an iteration's cost no longer depends on the size of the table.
 */
export function compressRows({ x, y }: Rows): Rows {
  // The outcome takes the intercept's place.
  const { patterns, centres, scales } = gaussianStatistics(
    Array.from({ length: x.columns }, (_, j) => (j === 0 ? y : columnOf(x, j))),
  );
  const compressed = zeros(sum(patterns.map(({ spread }) => spread.rows + 1)), x.columns);
  const [outcomes, weights] = [new Float64Array(compressed.rows), new Float64Array(compressed.rows)];
  compressed.data.fill(NaN);
  let next = 0;
  for (const { count, observed, mean, spread } of patterns) {
    // Helmert's contrasts are orthonormal and sum to zero: contrast k is 1 before point k, -k at it and 0 after it.
    const points = spread.rows + 1;
    const later = Float64Array.from(mean);
    for (let k = spread.rows; k >= 0; k--, next++) {
      const point = later.slice();
      if (k > 0) {
        const length = Math.sqrt(points / (count * k * (k + 1)));
        addScaled(point, -k * length, rowOf(spread, k - 1));
        addScaled(later, length, rowOf(spread, k - 1));
      }
      const row = rowOf(compressed, next);
      observed.forEach((j, index) => (row[j] = centres[j] + scales[j] * point[index]));
      [outcomes[next], row[0], weights[next]] = [row[0], 1, count / points];
    }
  }
  return { x: compressed, y: outcomes, weights, levels: [] };
}
