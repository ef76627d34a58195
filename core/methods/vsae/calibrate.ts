import { tf } from '../../compute/tensors';
import { SMALLEST_SCALE } from '../../models/neural/cells';
import type { Fit, FitContext } from '../../models/neural/network';
import { overRows } from '../../models/neural/row-pass';
import type { SelectiveNetwork } from './network';

/** Each incomplete block in turn is hidden from rows that the network was not trained on, and imputed. */

export interface HeldOutGuess {
  row: number;
  /** A position in the layout. */
  column: number;
  /** The mean over the draws of z, and its variance over them, for each of the column's entries of the input. */
  mean: Float32Array;
  variance: Float32Array;
}

const DRAWS = 8;
/** Gives a spread to within about 5%. */
const MOST_ROWS = 200;

export function heldOutGuesses(
  { network, table, training }: Fit<SelectiveNetwork>,
  context: FitContext,
): HeldOutGuess[] {
  const { layout, observed, incomplete } = table;
  const { width, columnCount, offsets, codecs } = layout;
  const cases = network.blocks
    .filter((block) => block.some((column) => incomplete.includes(column)))
    .flatMap((block) =>
      [...training.split.validation]
        .filter((row) => block.every((column) => observed[row * columnCount + column] === 1))
        .slice(0, MOST_ROWS)
        .map((row) => ({ row, block })),
    );
  if (cases.length === 0) return [];
  const [x, known] = [width, columnCount].map((size) => new Float32Array(cases.length * size));
  cases.forEach(({ row, block }, index) => {
    x.set(table.x.subarray(row * width, (row + 1) * width), index * width);
    known.set(observed.subarray(row * columnCount, (row + 1) * columnCount), index * columnCount);
    for (const column of block) known[index * columnCount + column] = 0;
  });
  const [means, variances] = overRows(
    { rows: Int32Array.from(cases.keys()), chunk: 500, stage: 'Imputing held-out values' },
    (units, noise) => {
      const cells = network.cellsGiven(units.take(x, width), units.take(known, columnCount), DRAWS, noise);
      const { mean, variance } = tf.moments(cells.mean(), 0);
      return [mean, variance.mul(DRAWS / (DRAWS - 1))];
    },
    context,
  );
  return cases.flatMap(({ row, block }, index) =>
    block.map((column) => {
      const [from, to] = [0, codecs[column].width].map((end) => index * width + offsets[column] + end);
      return { row, column, mean: means.subarray(from, to), variance: variances.subarray(from, to) };
    }),
  );
}

/** Sets each number's noise so that its draws, which vary with z too, spread as widely as its held-out residuals. */
export function calibrate(fit: Fit<SelectiveNetwork>, context: FitContext): void {
  const { x, layout } = fit.table;
  // One made-up residual of a whole SD keeps the spread wide where few values were held out.
  const totals = Array.from({ length: layout.slices.normal.count }, () => ({ squares: 1, count: 1 }));
  for (const { row, column, mean, variance } of heldOutGuesses(fit, context)) {
    if (column >= totals.length) continue;
    totals[column].squares += (x[row * layout.width + column] - mean[0]) ** 2 - variance[0] * (1 + 1 / DRAWS);
    totals[column].count++;
  }
  fit.network.spreads = totals.map(({ squares, count }) => Math.sqrt(Math.max(squares / count, SMALLEST_SCALE ** 2)));
}
