import { valuesAt } from '../../compute/vector';
import { kernelSums } from './kernel-sums';
import { GAUSSIAN, type KernelSums } from './kernels';
import { boundOnCutOff, exactShares, type Shares } from './remote-rows';

/** Rows that match exactly on their categories. Positions are in bandwidths. */
export interface Cell {
  rows: Int32Array;
  axes: Float64Array[];
  sums: KernelSums;
}

/** Where the rows lie, for a Gaussian product kernel. Lay them out once; any weights can then be smoothed. */
export function layOutCells(axes: readonly Float64Array[], groups: readonly Int32Array[], exact = false): Cell[] {
  return groups.map((rows) => {
    const own = axes.map((axis) => valuesAt(axis, rows));
    return { rows, axes: own, sums: kernelSums(own, rows.length, GAUSSIAN, exact) };
  });
}

/**
 * Nadaraya-Watson averages. Row i gives source k the share o_ik = K_ik a_k / sum over k of K_ik a_k, where the sources
 * are the rows with a weight a_k above zero.
 */
export interface Smoother {
  /** The sum over k of o_ik values_k; NaN for a row with no source in its cell. Only sources' values are read. */
  average(values: Float64Array): Float64Array;
  /** The transpose: at source k, the sum over i of o_ik values_i. 0 at other rows. */
  spread(values: Float64Array): Float64Array;
  /** At source i, o_ii times values_i. 0 at other rows. Not for use with `leaveOneOut`. */
  ownPart(values: Float64Array): Float64Array;
}

/** With `leaveOneOut`, no row is its own source. */
export function createSmoother(cells: readonly Cell[], weights: Float64Array, leaveOneOut = false): Smoother {
  const parts = cells.map((cell) => smoothCell(cell, valuesAt(weights, cell.rows), leaveOneOut));
  const byCell =
    (operation: keyof Smoother) =>
    (values: Float64Array): Float64Array => {
      const result = new Float64Array(values.length);
      cells.forEach(({ rows }, index) => {
        const part = parts[index][operation](valuesAt(values, rows));
        for (let k = 0; k < rows.length; k++) result[rows[k]] = part[k];
      });
      return result;
    };
  return { average: byCell('average'), spread: byCell('spread'), ownPart: byCell('ownPart') };
}

/** A row with less than this much of a source near it is nearly four bandwidths from any, where binning errs by 1%. */
const LEAST_PRESENCE = 1e-3;
const TOLERATED_ERROR = 1e-6;
const MOST_KEPT_SHARES = 256;

function smoothCell({ axes, sums }: Cell, weights: Float64Array, leaveOneOut: boolean): Smoother {
  const size = weights.length;
  function sumsOf(values: Float64Array): Float64Array {
    const totals = sums.of(values);
    if (leaveOneOut) for (let row = 0; row < size; row++) totals[row] -= sums.ownWeight(row) * values[row];
    return totals;
  }
  const totals = sumsOf(weights);
  let isUnweighted = true;
  for (let row = 0; row < size; row++) isUnweighted &&= weights[row] === 0 || weights[row] === 1;
  const presence = isUnweighted ? totals : sumsOf(weights.map((weight) => Number(weight > 0)));
  const cutOff = boundOnCutOff(axes.at(0) ?? new Float64Array(size), weights);

  const remote = new Map<number, Shares | undefined>();
  for (let row = 0; row < size; row++) {
    if (presence[row] < LEAST_PRESENCE || TOLERATED_ERROR * totals[row] < cutOff(row)) remote.set(row, undefined);
  }
  let search: ((row: number) => Shares) | undefined;
  function sharesOf(row: number): Shares {
    const shares = remote.get(row) ?? (search ??= exactShares(axes, weights, leaveOneOut))(row);
    if (shares.sources.length <= MOST_KEPT_SHARES) remote.set(row, shares);
    return shares;
  }

  return {
    average(values) {
      const weighted = new Float64Array(size);
      for (let row = 0; row < size; row++) if (weights[row] > 0) weighted[row] = weights[row] * values[row];
      const averages = sumsOf(weighted);
      for (let row = 0; row < size; row++) averages[row] /= totals[row];
      for (const row of remote.keys()) {
        const { sources, shares } = sharesOf(row);
        averages[row] = sources.length > 0 ? sources.reduce((sum, at, k) => sum + shares[k] * values[at], 0) : NaN;
      }
      return averages;
    },
    spread(values) {
      const scaled = new Float64Array(size);
      for (let row = 0; row < size; row++) scaled[row] = values[row] / totals[row];
      for (const row of remote.keys()) scaled[row] = 0;
      const received = sumsOf(scaled);
      for (let row = 0; row < size; row++) received[row] *= weights[row];
      for (const row of remote.keys()) {
        if (values[row] === 0) continue;
        const { sources, shares } = sharesOf(row);
        sources.forEach((source, k) => (received[source] += shares[k] * values[row]));
      }
      return received;
    },
    ownPart(values) {
      const parts = new Float64Array(size);
      for (let row = 0; row < size; row++)
        if (weights[row] > 0) parts[row] = values[row] * (weights[row] / totals[row]);
      for (const row of remote.keys()) {
        if (parts[row] === 0) continue;
        const { sources, shares } = sharesOf(row);
        parts[row] = values[row] * (shares[sources.indexOf(row)] ?? 0);
      }
      return parts;
    },
  };
}
