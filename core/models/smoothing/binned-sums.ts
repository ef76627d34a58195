import { transpose, zeros, type Matrix } from '../../compute/matrix';
import { firstAtLeast } from '../../compute/order-statistics';
import type { Kernel, KernelSums } from './kernels';

/** One axis of the grid. Only the nodes beside a row are kept, so an outlier cannot inflate it. */
interface Grid {
  /** In steps from the lowest row, rising. */
  nodes: Float64Array;
  /** Each row lies `fractions` of a step above the node `lower`. */
  lower: Int32Array;
  fractions: Float64Array;
}

function gridOf(positions: Float64Array, step: number): Grid {
  let lowest = Infinity;
  for (let row = 0; row < positions.length; row++) lowest = Math.min(lowest, positions[row]);
  const floors = new Float64Array(positions.length);
  const fractions = new Float64Array(positions.length);
  const occupied = new Set<number>();
  for (let row = 0; row < positions.length; row++) {
    const place = (positions[row] - lowest) / step;
    floors[row] = Math.floor(place);
    fractions[row] = place - floors[row];
    occupied.add(floors[row]);
  }
  for (const node of [...occupied]) occupied.add(node + 1);
  const nodes = Float64Array.from(occupied).sort();
  const lower = new Int32Array(positions.length);
  for (let row = 0; row < lower.length; row++) lower[row] = firstAtLeast(nodes, floors[row]);
  return { nodes, lower, fractions };
}

/** Convolves each row of `table`, whose columns are the `nodes`, with `taps`, whose middle is at distance zero. */
function convolve(table: Matrix, nodes: Float64Array, taps: Float64Array): Matrix {
  const radius = taps.length >> 1;
  const result = zeros(table.rows, table.columns);
  const [source, target] = [table.data, result.data];
  for (let node = 0; node < nodes.length; node++) {
    const first = firstAtLeast(nodes, nodes[node] - radius);
    const end = firstAtLeast(nodes, nodes[node] + radius + 1);
    const tap = nodes[node] + radius;
    for (let start = 0; start < source.length; start += nodes.length) {
      const value = source[start + node];
      if (value === 0) continue;
      for (let other = first; other < end; other++) target[start + other] += value * taps[(tap - nodes[other]) | 0];
    }
  }
  return result;
}

/** Linear binning (Wand 1994): share each value among the nodes around it, convolve the grid, and interpolate back. */
export function binnedSums(axes: readonly Float64Array[], kernel: Kernel): KernelSums {
  const step = kernel.steps[axes.length - 1];
  const radius = Math.round(kernel.reach / step);
  const grids = axes.map((axis) => gridOf(axis, step));
  const across = grids[0];
  const down = grids.at(1);
  const width = across.nodes.length;
  const tapsOf = (power = 0): Float64Array =>
    new Float64Array(2 * radius + 1).map((_, k) => kernel.at((k - radius) * step) * ((k - radius) * step) ** power);

  return {
    of(values, powers = []) {
      let table = zeros(down?.nodes.length ?? 1, width);
      for (let row = 0; row < values.length; row++) {
        const corner = (down ? down.lower[row] * width : 0) + across.lower[row];
        const right = across.fractions[row];
        const below = down ? values[row] * down.fractions[row] : 0;
        table.data[corner] += (values[row] - below) * (1 - right);
        table.data[corner + 1] += (values[row] - below) * right;
        if (!down) continue;
        table.data[corner + width] += below * (1 - right);
        table.data[corner + width + 1] += below * right;
      }
      table = convolve(table, across.nodes, tapsOf(powers[0]));
      if (down) table = transpose(convolve(transpose(table), down.nodes, tapsOf(powers[1])));

      const { data } = table;
      const sums = new Float64Array(values.length);
      for (let row = 0; row < sums.length; row++) {
        const corner = (down ? down.lower[row] * width : 0) + across.lower[row];
        const right = across.fractions[row];
        sums[row] = (1 - right) * data[corner] + right * data[corner + 1];
        if (!down) continue;
        const below = (1 - right) * data[corner + width] + right * data[corner + width + 1];
        sums[row] += down.fractions[row] * (below - sums[row]);
      }
      return sums;
    },
    ownWeight: (row) =>
      grids.reduce((weight, { fractions }) => {
        const crossed = 2 * fractions[row] * (1 - fractions[row]);
        return weight * (1 - crossed + crossed * kernel.at(step));
      }, 1),
  };
}
