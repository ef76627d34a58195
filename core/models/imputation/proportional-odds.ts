import { sigmoid } from '../../compute/distributions';
import { zeros } from '../../compute/matrix';
import { sum } from '../../compute/vector';
import { classTotals, type Cases, type LevelModel } from './level-model';
import { spread, type WorkingTable } from './working-table';

/**
 * P(y <= k) = F(t_k - x'b) for the logistic F (McCullagh 1980). The coefficients are the slopes, then the thresholds.
 * With U = F(t_y - x'b), L = F(t_(y-1) - x'b), u = U(1 - U), l = L(1 - L) and P = U - L, a case's loss -log P has
 *
 *   d/dt_y = -u / P      d/dt_(y-1) = l / P      d/d(x'b) = 1 - U - L
 *
 * and second derivatives u + l in x'b, -u and -l between x'b and the thresholds, and u + c, l + c and -c among the
 * thresholds, where c = u l / P^2.
 */
export function proportionalOddsModel(table: WorkingTable, withIntercept: readonly number[], cases: Cases): LevelModel {
  const { rows, classes, weights } = cases;
  const positions = withIntercept.slice(1);
  const [slopes, cuts, count] = [positions.length, cases.classCount - 1, rows.length];
  const size = slopes + cuts;
  const [upper, lower, coupling, perCase] = [0, 1, 2, 3].map(() => new Float64Array(count));

  const totals = classTotals(cases);
  const start = new Float64Array(size);
  for (let k = 1; k <= cuts; k++)
    start[slopes + k - 1] = Math.log(sum(totals.subarray(0, k)) / sum(totals.subarray(k)));

  return {
    start,
    evaluate(coefficients) {
      const predictors = table.products(rows, spread(table, positions, coefficients), perCase);
      const gradient = new Float64Array(size);
      let loss = 0;
      for (let i = 0; i < count; i++) {
        const y = classes[i];
        const high = y < cuts ? coefficients[slopes + y] - predictors[i] : Infinity;
        const low = y > 0 ? coefficients[slopes + y - 1] - predictors[i] : -Infinity;
        // Each tail is computed directly, so that P keeps its digits for a case far above its class.
        const atMost = sigmoid(high);
        const atLeast = sigmoid(-low);
        const gap = -Math.expm1(low - high);
        const probability = atMost * atLeast * gap;
        const above = sigmoid(-high);
        const below = sigmoid(low);
        loss -= weights[i] * Math.log(probability);
        if (y < cuts) gradient[slopes + y] -= (weights[i] * above) / (atLeast * gap);
        if (y > 0) gradient[slopes + y - 1] += (weights[i] * below) / (atMost * gap);
        upper[i] = weights[i] * atMost * above;
        lower[i] = weights[i] * atLeast * below;
        coupling[i] = (weights[i] * above * below) / (probability * gap);
        perCase[i] = weights[i] * (above - below);
      }
      const total = table.weightedSum(rows, perCase);
      positions.forEach((position, j) => (gradient[j] = total[position]));
      return { loss: gradient.every(Number.isFinite) ? loss : NaN, gradient };
    },

    hessian() {
      const hessian = zeros(size, size);
      for (let i = 0; i < count; i++) perCase[i] = upper[i] + lower[i];
      const { data, columns } = table.crossProduct(rows, perCase);
      for (let a = 0; a < slopes; a++) {
        for (let b = 0; b <= a; b++) hessian.data[a * size + b] = data[positions[a] * columns + positions[b]];
      }
      for (let k = 0; k < cuts; k++) {
        const diagonal = (slopes + k) * (size + 1);
        for (let i = 0; i < count; i++) {
          perCase[i] = classes[i] === k ? upper[i] : classes[i] === k + 1 ? lower[i] : 0;
          if (classes[i] === k || classes[i] === k + 1) hessian.data[diagonal] += perCase[i] + coupling[i];
          if (classes[i] === k && k > 0) hessian.data[diagonal - 1] -= coupling[i];
        }
        const total = table.weightedSum(rows, perCase);
        positions.forEach((position, j) => (hessian.data[(slopes + k) * size + j] = -total[position]));
      }
      return hessian;
    },

    draw(coefficients, receivers, shifts, random) {
      const predictors = table.products(receivers, spread(table, positions, coefficients));
      const thresholds = coefficients.subarray(slopes);
      return receivers.map((_, i) => {
        const share = random.uniform();
        const latent = predictors[i] + (shifts?.[i] ?? 0) + Math.log(share / (1 - share));
        // Counting gives a valid class even if two drawn thresholds have crossed.
        return thresholds.reduce((passed, threshold) => passed + Number(latent > threshold), 0);
      });
    },
  };
}
