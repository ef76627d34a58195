import { rowOf, zeros, type Matrix } from '../../compute/matrix';
import { classTotals, type Cases, type LevelModel } from './level-model';
import { spread, type WorkingTable } from './working-table';

/**
 * log(p_k / p_0) = x'b_k, which with two classes is logistic regression. The coefficients are b_1, b_2, ... in turn.
 *
 *   gradient_k = sum w (p_k - [y = k]) x      H_kl = sum w p_k ([k = l] - p_l) x x'
 */
export function multinomialModel(table: WorkingTable, positions: readonly number[], cases: Cases): LevelModel {
  const { rows, classes, weights } = cases;
  const [size, equations, count] = [positions.length, cases.classCount - 1, rows.length];
  const fitted = zeros(equations, count);
  const perCase = new Float64Array(count);

  /** A row of linear predictors for each class but the first. */
  const predict = (coefficients: Float64Array, listed: Int32Array, target: Matrix): Float64Array => {
    for (let k = 0; k < equations; k++) {
      table.products(listed, spread(table, positions, coefficients.subarray(k * size)), rowOf(target, k));
    }
    return target.data;
  };

  const totals = classTotals(cases);
  const start = new Float64Array(size * equations);
  for (let k = 0; k < equations; k++) start[k * size] = Math.log(totals[k + 1] / totals[0]);

  return {
    start,
    evaluate(coefficients) {
      const p = predict(coefficients, rows, fitted);
      let loss = 0;
      for (let i = 0; i < count; i++) {
        const own = classes[i] === 0 ? 0 : p[(classes[i] - 1) * count + i];
        loss += weights[i] * (toProbabilities(p, i, count) - own);
      }
      const gradient = new Float64Array(start.length);
      for (let k = 0; k < equations; k++) {
        for (let i = 0; i < count; i++) perCase[i] = weights[i] * (p[k * count + i] - (classes[i] === k + 1 ? 1 : 0));
        const total = table.weightedSum(rows, perCase);
        for (let j = 0; j < size; j++) gradient[k * size + j] = total[positions[j]];
      }
      return { loss, gradient };
    },

    hessian() {
      const hessian = zeros(start.length, start.length);
      const p = fitted.data;
      for (let k = 0; k < equations; k++) {
        for (let l = 0; l <= k; l++) {
          const same = Number(k === l);
          for (let i = 0; i < count; i++) perCase[i] = weights[i] * p[k * count + i] * (same - p[l * count + i]);
          const { data, columns } = table.crossProduct(rows, perCase);
          for (let a = 0; a < size; a++) {
            const offset = (k * size + a) * hessian.columns + l * size;
            for (let b = 0; b < size; b++) hessian.data[offset + b] = data[positions[a] * columns + positions[b]];
          }
        }
      }
      return hessian;
    },

    draw(coefficients, receivers, shifts, random) {
      const stride = receivers.length;
      const p = predict(coefficients, receivers, zeros(equations, stride));
      return receivers.map((_, i) => {
        if (shifts) for (let k = 0; k < equations; k++) p[k * stride + i] += shifts[i];
        toProbabilities(p, i, stride);
        let rest = random.uniform();
        let drawn = equations;
        while (drawn > 0 && (rest -= p[(drawn - 1) * stride + i]) > 0) drawn--;
        return drawn;
      });
    },
  };
}

/** Turns one case's linear predictors, `stride` apart, into probabilities. Returns log(1 + the sum of their exponentials). */
function toProbabilities(values: Float64Array, first: number, stride: number): number {
  let largest = 0;
  for (let at = first; at < values.length; at += stride) if (values[at] > largest) largest = values[at];
  let total = largest === 0 ? 1 : Math.exp(-largest);
  for (let at = first; at < values.length; at += stride) {
    total += values[at] = values[at] === largest ? 1 : Math.exp(values[at] - largest);
  }
  for (let at = first; at < values.length; at += stride) values[at] /= total;
  return largest + Math.log(total);
}
