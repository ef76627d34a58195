import { risingOrder, sortedQuantile, weightedQuantiles } from '../../compute/order-statistics';
import { mean, observedMoments, range, valuesAt } from '../../compute/vector';
import { gapRows, type FilledGaps } from '../../table/filled-gaps';
import { clipChance, recalibrate } from './distance';
import type { Options } from './options';
import type { Scaled } from './table';
import { tilter, type Tilted } from './tilt';

export const PERCENTILES = [5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95];
export const SWEEP = [-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1];
const GROUPS = 10;

/** What is shown of one imputed column, in its own units. From the separate outputs, whose spread no average has shrunk. */
export interface ColumnSummary {
  column: Scaled['column'];
  /** Absent where the recording was learned. */
  delta?: number;
  recordedMean: number;
  standardDeviation: number;
  imputedMean: number;
  /** What the stated tilt implies. */
  target?: Tilted;
  sweep: Tilted[];
  /** At `PERCENTILES`. */
  percentiles: Record<'recorded' | 'imputed' | 'combined' | 'weightedRecorded' | 'weightedImputed', number[]>;
  /** In groups of rising value. */
  recording: { value: number; chance: number }[];
  clippedShare: number;
}

/** `outputs` has the last output first. */
export function filledGaps({ column, restore }: Scaled, outputs: Float32Array, fill: Options['fill']): FilledGaps {
  const gaps = column.missingCount;
  const count = fill === 'draw' ? 1 : outputs.length / gaps;
  const totals = new Float64Array(gaps);
  for (let index = 0; index < count * gaps; index++) totals[index % gaps] += outputs[index];
  return { name: column.name, rows: gapRows(column), fills: totals.map((total) => restore(total / count)) };
}

export function summarise(target: Scaled, outputs: Float32Array, chances: Float32Array, delta?: number): ColumnSummary {
  const { column, restore } = target;
  const gaps = gapRows(column);
  const seen = range(chances.length).filter((row) => !Number.isNaN(column.values[row]));
  const imputed = Float64Array.from(outputs, restore);
  const completed = column.values.slice();
  gaps.forEach((row, index) => (completed[row] = imputed[index]));

  const levels = PERCENTILES.map((percent) => percent / 100);
  const at = (values: ArrayLike<number>, rows: Int32Array): Float64Array => valuesAt(values, rows);
  const plain = (values: Float64Array): number[] => {
    const sorted = values.toSorted();
    return levels.map((level) => sortedQuantile(sorted, level));
  };
  const weighted = (rows: Int32Array): number[] =>
    weightedQuantiles(at(completed, rows), recalibrate(at(chances, rows), rows === seen), levels);
  const rising = risingOrder(completed);
  const { mean: recordedMean, standardDeviation } = observedMoments(column.values);
  const tilt = tilter(target);
  return {
    column,
    recordedMean,
    standardDeviation,
    imputedMean: mean(imputed),
    ...(delta !== undefined && { delta, target: tilt(delta) }),
    sweep: SWEEP.map(tilt),
    percentiles: {
      recorded: plain(at(completed, seen)),
      imputed: plain(imputed),
      combined: plain(completed),
      weightedRecorded: weighted(seen),
      weightedImputed: weighted(gaps),
    },
    recording: Array.from({ length: GROUPS }, (_, group) => {
      const rows = rising.subarray(...[group, group + 1].map((end) => Math.round((end * rising.length) / GROUPS)));
      return { value: completed[rows[rows.length >> 1]], chance: mean(at(chances, rows)) };
    }),
    clippedShare: chances.filter((chance) => clipChance(chance) !== chance).length / chances.length,
  };
}
