import { quotedList } from '../../common/words';
import { observedMoments } from '../../compute/vector';
import type { PlotExhibit } from '../../models/exhibit';
import type { ColumnDiagnostics } from '../../models/imputation/chained';
import { panelName } from '../../models/imputation/exhibits';

const CHAINS_DRAWN = 5;
const FEWEST_ITERATIONS = 4;
/** A drift counts when it is clear (Student's t over the chains) and large (in SDs between the chains). */
const CLEAR_DRIFT = 4.5;
const LARGE_DRIFT = 0.5;
const FEWEST_CHAINS = 5;
/** The mean of fewer values is too coarse for that test. */
const FEWEST_GAPS = 10;

export function tracePlot(diagnostics: readonly ColumnDiagnostics[]): PlotExhibit {
  const columns = diagnostics.map(({ column }) => column);
  return {
    kind: 'plot',
    title: 'Traces of the imputations',
    caption:
      'The mean imputed value at each iteration, in the first chains; levels count as 0, 1, 2 and so on. ' +
      'Lines that cross freely, with no trend, have settled.',
    trace: true,
    x: { title: 'Iteration', format: 'count' },
    y: { title: 'Mean imputed value' },
    series: diagnostics[0].means.slice(0, CHAINS_DRAWN).map((_, chain) => ({
      name: `Chain ${chain + 1}`,
      mark: diagnostics[0].means[0].length > 1 ? 'line' : 'points',
      points: diagnostics.flatMap(({ column, means }) =>
        Array.from(means[chain], (y, iteration) => ({ x: iteration + 1, y, panel: panelName(column, columns) })),
      ),
    })),
  };
}

/** Whether the chains moved together over their second half. They all start alike, so R-hat would not see that. */
function isDrifting(traces: readonly Float64Array[]): boolean {
  const last = traces[0].length - 1;
  const change = observedMoments(traces.map((trace) => trace[last] - trace[last >> 1]));
  const between = observedMoments(traces.map((trace) => trace[last])).standardDeviation;
  const error = change.standardDeviation / Math.sqrt(traces.length);
  // The tails of t are heavy with few chains.
  const clear = CLEAR_DRIFT * (1 + FEWEST_CHAINS / (traces.length - 1)) * error;
  return traces.length >= FEWEST_CHAINS && Math.abs(change.mean) > Math.max(clear, LARGE_DRIFT * between);
}

export function convergenceWarnings(diagnostics: readonly ColumnDiagnostics[], iterations: number): string[] {
  // With one incomplete column, every iteration is an independent draw.
  if (diagnostics.length < 2) return [];
  if (iterations < FEWEST_ITERATIONS) {
    return [
      'So few iterations may leave the imputations near their random starts. Use at least 10 (option "iterations").',
    ];
  }
  const names = diagnostics
    .filter(({ column }) => column.missingCount >= FEWEST_GAPS)
    .filter(({ means, standardDeviations }) => isDrifting(means) || isDrifting(standardDeviations))
    .map(({ column }) => column.name);
  if (names.length === 0) return [];
  return [
    `The imputed values of ${quotedList(names)} were still drifting in the second half of the ${iterations} ` +
      `iterations. Run again with ${3 * iterations} (option "iterations").`,
  ];
}
