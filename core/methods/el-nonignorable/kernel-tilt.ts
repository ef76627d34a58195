import { Refusal } from '../../common/refusal';
import { multiplyVector, scaleRows, sumOfRows } from '../../compute/dense';
import { createSmoother, layOutCells, type Cell } from '../../models/smoothing/smoother';
import type { Rows, TiltModel } from './tilt';

/** Who is compared with whom: rows of one group, the more the closer they lie on the axes. */
export interface Kernel {
  /** The numeric predictors, in SDs. */
  axes: Float64Array[];
  /** The rows that share every category. */
  groups: Int32Array[];
  /** h, in SDs. */
  bandwidth: number;
}

/** Keeps every responder a source, however far its outcome lies from the most favoured. */
const LEAST_LOG_WEIGHT = -600;

/** alpha(x) is left free, and estimated by kernel smoothing (equations 2.6 to 2.9). */
export function kernelTilt({ x, y, seen }: Rows, { axes, groups, bandwidth }: Kernel): TiltModel {
  const positions = axes.map((axis) => axis.map((value) => value / bandwidth));
  const cells = layOutCells(positions, groups, axes.length > 2);
  const unseen = seen.map((isSeen) => 1 - isSeen);
  const allUnseenNearby = sumNearby(cells, unseen);

  return (gamma, counts) => {
    const smoother = createSmoother(cells, sourceWeights(y, seen, gamma, counts));
    const unseenNearby = counts
      ? sumNearby(
          cells,
          unseen.map((value, row) => value * counts[row]),
        )
      : allUnseenNearby;
    function average(values: Float64Array): Float64Array {
      const averages = smoother.average(values);
      if (counts) for (let row = 0; row < averages.length; row++) if (counts[row] === 0) averages[row] = 0;
      if (averages.includes(NaN)) throw new Refusal('A combination of categories has no responder.');
      return averages;
    }

    // W_i - 1 = e_i sum_j K_ij (1 - d_j) / D_i, and e_i / D_i is the row's share of its own average.
    const weights = smoother.ownPart(unseenNearby);
    for (let row = 0; row < weights.length; row++) weights[row] = seen[row] + weights[row] / (counts?.[row] || 1);
    const means = average(y);
    const variances = (): Float64Array =>
      average(y.map((value) => value * value)).map((square, row) => Math.max(square - means[row] ** 2, 0));
    return {
      gamma,
      weights,
      means,
      variances,
      expectedScores: (coefficients) =>
        scaleRows(x, average(multiplyVector(x, coefficients).map((fitted, row) => y[row] - fitted))),
      drift: () =>
        sumOfRows(
          x,
          variances().map((variance, row) => unseen[row] * variance),
        ),
    };
  };
}

/** e = d exp(gamma y), relative to the largest. */
function sourceWeights(y: Float64Array, seen: Float64Array, gamma: number, counts?: Float64Array): Float64Array {
  let largest = -Infinity;
  for (let row = 0; row < y.length; row++) if (seen[row]) largest = Math.max(largest, gamma * y[row]);
  const weights = new Float64Array(y.length);
  for (let row = 0; row < y.length; row++) {
    if (seen[row])
      weights[row] = (counts ? counts[row] : 1) * Math.exp(Math.max(gamma * y[row] - largest, LEAST_LOG_WEIGHT));
  }
  return weights;
}

/** sum_j K_ij values_j. */
function sumNearby(cells: readonly Cell[], values: Float64Array): Float64Array {
  const totals = new Float64Array(values.length);
  for (const { rows, sums } of cells) {
    const own = new Float64Array(rows.length);
    for (let k = 0; k < rows.length; k++) own[k] = values[rows[k]];
    const part = sums.of(own);
    for (let k = 0; k < rows.length; k++) totals[rows[k]] = part[k];
  }
  return totals;
}
