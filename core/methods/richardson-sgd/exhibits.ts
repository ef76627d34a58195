import { listOf } from '../../common/words';
import { columnOf } from '../../compute/matrix';
import { largestMagnitude } from '../../compute/vector';
import type { Exhibit, PlotExhibit, TableExhibit } from '../../models/exhibit';
import type { Estimate } from '../../models/findings';
import { columnLabel } from '../../table/column';
import type { RichardsonFit } from './fit';
import type { SgdRun } from './sgd';

/** A reported estimate, and where its term stands in the fit's own order. */
export type PlacedEstimate = Estimate & { position: number };

const MOST_PANELS = 9;
const MOST_TRACE_POINTS = 100;

/** How far each coefficient moved at the last order, in standard errors. */
export function lastMoves({ byOrder, standardErrors }: RichardsonFit): Float64Array {
  const [before, after] = [byOrder.at(-2) ?? byOrder[0], byOrder[byOrder.length - 1]];
  return after.map((value, position) => Math.abs(value - before[position]) / standardErrors[position]);
}

export function richardsonExhibits(fit: RichardsonFit, estimates: PlacedEstimate[]): Exhibit[] {
  const shown = mostCorrected(fit, estimates.slice(1));
  const trace = fit.sgd ? [traceChart(fit, fit.sgd, shown)] : [];
  if (fit.byOrder.length === 1) return trace;
  return [extrapolationChart(fit, shown, estimates.length - 1), orderTable(fit, estimates), ...trace, rateTable(fit)];
}

function mostCorrected({ byOrder, standardErrors }: RichardsonFit, slopes: PlacedEstimate[]): PlacedEstimate[] {
  const shift = ({ estimate, position }: PlacedEstimate): number =>
    Math.abs(estimate - byOrder[0][position]) / standardErrors[position];
  const chosen = slopes.toSorted((first, second) => shift(second) - shift(first)).slice(0, MOST_PANELS);
  return slopes.filter((slope) => chosen.includes(slope));
}

function coefficientTitle({ correction }: RichardsonFit): string {
  const { effect } = correction.problem.family;
  return effect === 'difference' ? 'Coefficient' : `Log ${effect}`;
}

function extrapolationChart(fit: RichardsonFit, shown: PlacedEstimate[], slopeCount: number): PlotExhibit {
  return {
    kind: 'plot',
    title: 'How the correction works',
    caption:
      'The uncorrected estimate drifts as more values are hidden (1 is the table as it is). The correction follows ' +
      'that drift back to 0, where nothing is missing.' +
      (shown.length < slopeCount ? ` Shown are the ${shown.length} terms that it moved most.` : ''),
    x: { title: 'Missingness, as a multiple of the actual' },
    y: { title: coefficientTitle(fit) },
    series: [
      {
        name: 'Corrected',
        mark: 'points',
        points: shown.map(({ label, estimate, lower, upper }) => ({ panel: label, x: 0, y: estimate, lower, upper })),
      },
      {
        name: 'Uncorrected',
        mark: 'line and points',
        points: shown.flatMap(({ label, position }) =>
          fit.curve.map(({ scale, coefficients }) => ({ panel: label, x: scale, y: coefficients[position] })),
        ),
      },
    ],
  };
}

function orderTable(fit: RichardsonFit, estimates: PlacedEstimate[]): TableExhibit {
  const moves = lastMoves(fit);
  return {
    kind: 'table',
    title: `${coefficientTitle(fit)} at each order of the correction`,
    caption: 'Order 0 is uncorrected. A last move of under one standard error suggests that little bias is left.',
    columns: [
      { heading: 'Term', format: 'text' },
      ...fit.byOrder.map((_, order) => ({ heading: `Order ${order}`, format: 'number' as const })),
      { heading: 'Last move (SEs)', format: 'number' },
    ],
    rows: estimates.map(({ label, position }) => [
      label,
      ...fit.byOrder.map((coefficients) => coefficients[position]),
      moves[position].toFixed(2),
    ]),
  };
}

function traceChart(fit: RichardsonFit, { trace }: SgdRun, shown: PlacedEstimate[]): PlotExhibit {
  const stride = Math.ceil(trace.length / MOST_TRACE_POINTS);
  const iterates = trace.flatMap((iterate, epoch) =>
    epoch % stride === 0 ? [{ epoch, coefficients: fit.correction.inOriginalUnits(iterate) }] : [],
  );
  const root = fit.byOrder[fit.byOrder.length - 1];
  return {
    kind: 'plot',
    title: 'SGD trace',
    caption: 'The iterate after each epoch should settle around the exact root. The estimate averages the second half.',
    trace: true,
    x: { title: 'Epoch', format: 'count' },
    y: { title: coefficientTitle(fit) },
    series: [
      {
        name: 'SGD',
        mark: 'line',
        points: shown.flatMap(({ label, position }) =>
          iterates.map(({ epoch, coefficients }) => ({ panel: label, x: epoch, y: coefficients[position] })),
        ),
      },
      {
        name: 'Exact root',
        mark: 'dashed line',
        points: shown.flatMap(({ label, position }) =>
          [0, trace.length - 1].map((x) => ({ panel: label, x, y: root[position] })),
        ),
      },
    ],
  };
}

function rateTable({ correction }: RichardsonFit): TableExhibit {
  const { design, missingness, sample } = correction.inputs;
  const varies = sample.causes.length > 0;
  return {
    kind: 'table',
    title: 'Gaps in the predictors',
    caption:
      'Columns on one line are missing in exactly the same rows, and are hidden together.' +
      (varies ? ' The highest chance is that of the patient most likely to lack the value.' : ''),
    columns: [
      { heading: 'Columns', format: 'text' },
      { heading: 'Missing', format: 'count' },
      { heading: 'Share of rows', format: 'percent' },
      ...(varies ? [{ heading: 'Highest chance', format: 'percent' as const }] : []),
    ],
    rows: design.units.map(({ names, missingCount }, unit) => [
      listOf(sample.predictors.filter(({ name }) => names.includes(name)).map(columnLabel), 'and', Infinity),
      missingCount,
      missingCount / design.x.rows,
      ...(varies ? [largestMagnitude(columnOf(missingness.probabilities, unit))] : []),
    ]),
  };
}
