import { formatCount, formatSignificant } from '../../common/words';
import { range } from '../../compute/vector';
import { percentileLimits } from '../../models/bootstrap';
import { inColumnOrder } from '../../models/estimates';
import type { Exhibit, Series } from '../../models/exhibit';
import { columnLabel, type Column } from '../../table/column';
import { readAt } from './curve';
import type { PartiallyLinearFit } from './fit';
import type { SingleFit } from './single-fit';
import type { Sample } from './sample';
import type { Standardised } from './standardise';

const MOST_POINTS = 1500;

/** Slopes, or their standard errors, in the file's own units. */
export function inOwnUnits({ terms, outcomeScaling }: Standardised, values: Float64Array): Float64Array {
  return Float64Array.from(terms, ({ scale }, j) => (values[j] * outcomeScaling.scale) / scale);
}

/** `label` names the method's own fit. */
export function curvePlot(fit: PartiallyLinearFit, { curve, outcome, seen }: Sample, label: string): Exhibit {
  const { data, own, comparators, places, resampled } = fit;
  const inUnits = (height: number): number => data.outcomeScaling.centre + data.outcomeScaling.scale * height;
  const xs = readAt(places.steps, curve.values);
  const pointsOf = (one: SingleFit): Series['points'] =>
    readAt(places.steps, one.curve).map((height, k) => ({ x: xs[k], y: inUnits(height) }));
  const banded = pointsOf(own).map((point, k): Series['points'][number] => {
    const limits = resampled && percentileLimits(resampled.replicates, data.terms.length + k);
    return limits ? { ...point, lower: inUnits(limits.lower), upper: inUnits(limits.upper) } : point;
  });
  const series: Series[] = [
    { name: label, mark: 'line', points: banded },
    ...(seen.includes(0) ? comparators : []).flatMap(({ label: name, fit: other }): Series[] =>
      other ? [{ name, mark: 'dashed line', points: pointsOf(other) }] : [],
    ),
  ];
  const heights = series.flatMap(({ points }) => points.flatMap(({ y, lower = y, upper = y }) => [y, lower, upper]));
  const floor = Math.min(...heights) - 0.05 * (Math.max(...heights) - Math.min(...heights));
  const rug = readAt(places.rug, curve.values).map((x) => ({ x, y: floor }));
  return {
    kind: 'plot',
    title: `The curve in ${columnLabel(curve)}`,
    caption:
      `The mean of “${columnLabel(outcome)}” with the other predictors held at their recorded averages, over the ` +
      'middle 98% of rows. ' +
      (resampled
        ? 'The band holds 95% intervals, point by point; it allows for the flattening of bends, so there the line is off its centre.'
        : 'Choose bootstrap intervals for a band.'),
    countFree: true,
    x: { title: columnLabel(curve) },
    y: { title: columnLabel(outcome) },
    series: [...series, { name: 'Every 5% of rows', mark: 'points', points: rug }],
  };
}

export function bandwidthTable({ data, own, otherBandwidths }: PartiallyLinearFit, predictors: Column[]): Exhibit {
  const [half, twice] = otherBandwidths;
  const slopes = [half, own.coefficients, twice].map((values) => values && inOwnUnits(data, values));
  const width = (factor: number): string => formatSignificant(factor * data.bandwidth * data.curveSpread);
  const rows = data.terms.map(({ column, label }, j) => ({
    column,
    cells: [label, ...slopes.map((values) => values?.[j] ?? null)],
  }));
  return {
    kind: 'table',
    title: 'Estimates at other bandwidths',
    caption: 'A wider bandwidth gives a smoother curve. An estimate should move little, compared with its interval.',
    columns: [
      { heading: 'Term', format: 'text' },
      { heading: `Half (${width(0.5)})`, format: 'number' },
      { heading: `As used (${width(1)})`, format: 'number' },
      { heading: `Twice (${width(2)})`, format: 'number' },
    ],
    rows: inColumnOrder(rows, predictors).map(({ cells }) => cells),
  };
}

export function gapScatter({ order }: Standardised, { curve, outcome, seen, recorded }: Sample): Exhibit {
  const stride = Math.ceil(order.length / MOST_POINTS);
  const shown = [...range(Math.ceil(order.length / stride))].map((place) => order[place * stride]);
  const seriesOf = (name: string, state: number): Series => ({
    name,
    mark: 'points',
    points: shown.filter((row) => seen[row] === state).map((row) => ({ x: curve.values[row], y: outcome.values[row] })),
  });
  return {
    kind: 'plot',
    title: 'Where the gaps lie',
    caption:
      `Rows with and without ${recorded}${stride > 1 ? `, showing one in ${formatCount(stride)}` : ''}. ` +
      'Where none is recorded, the fit rests on extrapolation.',
    patientLevel: true,
    x: { title: columnLabel(curve) },
    y: { title: columnLabel(outcome) },
    series: [seriesOf('Recorded', 1), seriesOf('Not recorded', 0)],
  };
}
