import { zeros, type Matrix } from '../../compute/matrix';
import { firstAtLeast } from '../../compute/order-statistics';
import { convolveAcross, convolveDown, reachOf } from './convolution';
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

/** For each line of the grid, the nodes across it that are a corner of some row. Most nodes are not. */
function cornersOf(across: Grid, down: Grid): Int32Array[] {
  const width = across.nodes.length;
  const isCorner = new Uint8Array(down.nodes.length * width);
  for (let row = 0; row < down.lower.length; row++) {
    const corner = down.lower[row] * width + across.lower[row];
    isCorner[corner] = isCorner[corner + 1] = isCorner[corner + width] = isCorner[corner + width + 1] = 1;
  }
  const found = new Int32Array(width);
  return Array.from(down.nodes, (_, line) => {
    let count = 0;
    for (let node = 0; node < width; node++) if (isCorner[line * width + node]) found[count++] = node;
    return found.slice(0, count);
  });
}

function spreadOnGrid(values: Float64Array, { nodes, lower, fractions }: Grid, down?: Grid): Matrix {
  const table = zeros(down?.nodes.length ?? 1, nodes.length);
  const { data, columns: width } = table;
  for (let row = 0; row < values.length; row++) {
    const corner = (down ? down.lower[row] * width : 0) + lower[row];
    const right = fractions[row];
    const below = down ? values[row] * down.fractions[row] : 0;
    data[corner] += (values[row] - below) * (1 - right);
    data[corner + 1] += (values[row] - below) * right;
    if (!down) continue;
    data[corner + width] += below * (1 - right);
    data[corner + width + 1] += below * right;
  }
  return table;
}

function readFromGrid({ data, columns: width }: Matrix, { lower, fractions }: Grid, down?: Grid): Float64Array {
  const sums = new Float64Array(lower.length);
  for (let row = 0; row < sums.length; row++) {
    const corner = (down ? down.lower[row] * width : 0) + lower[row];
    const right = fractions[row];
    sums[row] = (1 - right) * data[corner] + right * data[corner + 1];
    if (!down) continue;
    const below = (1 - right) * data[corner + width] + right * data[corner + width + 1];
    sums[row] += down.fractions[row] * (below - sums[row]);
  }
  return sums;
}

function readLine(level: Float64Array, slope: Float64Array, grid: Grid, factors: Float64Array): Float64Array {
  const { lower, fractions } = grid;
  const sums = new Float64Array(lower.length);
  for (let row = 0; row < sums.length; row++) {
    const node = lower[row];
    sums[row] =
      factors[3 * row] * (level[node] + fractions[row] * (level[node + 1] - level[node])) +
      factors[3 * row + 1] * (slope[node] + fractions[row] * (slope[node + 1] - slope[node]));
  }
  return sums;
}

/** Linear binning (Wand 1994): share each value among the nodes around it, convolve the grid, and interpolate back. */
export function binnedSums(axes: readonly Float64Array[], kernel: Kernel): KernelSums {
  const step = kernel.steps[axes.length - 1];
  const radius = Math.round(kernel.reach / step);
  const grids = axes.map((axis) => gridOf(axis, step));
  const across = grids[0];
  const down = grids.at(1);
  const reaches = grids.map(({ nodes }) => reachOf(nodes, radius));
  const corners = down && cornersOf(across, down);
  const tapsOf = (power = 0): Float64Array =>
    new Float64Array(2 * radius + 1).map((_, k) => kernel.at((k - radius) * step) * ((k - radius) * step) ** power);

  return {
    of(values, powers = []) {
      const table = spreadOnGrid(values, across, down);
      const smeared = convolveAcross(table, reaches[0], tapsOf(powers[0]));
      return readFromGrid(
        corners ? convolveDown(smeared, reaches[1], tapsOf(powers[1]), corners, table) : smeared,
        across,
        down,
      );
    },
    ...(!down && {
      lineOf(values, factors) {
        const table = spreadOnGrid(values, across);
        const [level, slope] = [0, 1].map((power) => convolveAcross(table, reaches[0], tapsOf(power)).data);
        return readLine(level, slope, across, factors);
      },
    }),
    ownWeight: (row) =>
      grids.reduce((weight, { fractions }) => {
        const crossed = 2 * fractions[row] * (1 - fractions[row]);
        return weight * (1 - crossed + crossed * kernel.at(step));
      }, 1),
  };
}
