import { extent, range } from '../../compute/vector';
import type { Exhibit, Series } from '../../models/exhibit';
import { histogram } from '../../models/histogram';
import { columnLabel, isFactor, type Column } from '../../table/column';
import type { Outcome } from './run';

const MOST_POINTS = 600;
const CURVE_POINTS = 80;

/** The fitted index is a prediction of X. The published one is the outcome at the average of the other predictors. */
export function indexUnits({ settings, units, rows }: Outcome): { centre: number; scale: number } {
  return settings.index === 'fitted' ? units.terms[rows.at] : units.outcome;
}

/** At most `most` rows, evenly spaced in the list. */
function thin(rows: Int32Array, most: number): number[] {
  const count = Math.min(rows.length, most);
  return Array.from({ length: count }, (_, k) => rows[Math.floor((k * rows.length) / count)]);
}

/** A curve that is known at every row, read at about one row in each of equal stretches of `axis`. */
function curveOf(name: string, axis: Float64Array, valueAt: (row: number) => number): Series {
  const [lowest, highest] = extent(axis);
  const rows = new Int32Array(CURVE_POINTS + 1).fill(-1);
  axis.forEach((value, row) => (rows[Math.round((CURVE_POINTS * (value - lowest)) / (highest - lowest || 1))] = row));
  const points = Array.from(
    rows.filter((row) => row >= 0),
    (row) => ({ x: axis[row], y: valueAt(row) }),
  );
  return { name, mark: 'line', points };
}

export function indexExhibits(outcome: Outcome, incomplete: Column): Exhibit[] {
  const { study, rows, units, settings, fit } = outcome;
  const { centre, scale } = indexUnits(outcome);
  const index = fit.smooth.index.map((value) => centre + scale * value);
  const term = units.terms[rows.at];
  const inUnits = (value: number): number => term.centre + term.scale * value;
  const label = columnLabel(incomplete);
  const title =
    settings.index === 'fitted'
      ? `Index: predicted ${label}`
      : `Index: ${columnLabel(study.sample.outcome)}, adjusted for the other predictors`;

  const [recorded, lacking] = [1, 0].map((state) => range(index.length).filter((row) => rows.seen[row] === state));
  const [lowest, highest] = extent(rows.x);
  const floor = inUnits(lowest - 0.08 * (highest - lowest));
  const scatter = (name: string, own: Int32Array, y: (row: number) => number): Series => ({
    name,
    mark: 'points',
    points: thin(own, MOST_POINTS).map((row) => ({ x: index[row], y: y(row) })),
  });
  const [from, to] = extent(index);
  const outline = (name: string, state: number): Series => {
    const own = index.filter((_, row) => rows.seen[row] === state);
    return { ...histogram(name, own, to > from ? [from, to] : [from - 1, to + 1]), mark: 'line and points' };
  };
  const isThinned = Math.max(recorded.length, lacking.length) > MOST_POINTS;
  return [
    {
      kind: 'plot',
      title: 'What stands in for the gaps',
      caption:
        `A row without “${label}”, marked along the bottom, takes the mean and spread of the recorded rows at its ` +
        `index.${isThinned ? ' Only some of the rows are drawn.' : ''}`,
      patientLevel: true,
      x: { title },
      y: { title: isFactor(incomplete) ? term.label : label },
      series: [
        scatter('Recorded', recorded, (row) => inUnits(rows.x[row])),
        scatter('Not recorded', lacking, () => floor),
        curveOf('Smoothed mean', index, (row) => inUnits(fit.smooth.first[row])),
      ],
    },
    {
      kind: 'plot',
      title: 'Where the gaps lie',
      caption: `Rows with and without “${label}” along the index. The fit needs recorded rows wherever there are gaps.`,
      x: { title },
      y: { title: 'Rows', format: 'count' },
      series: [outline('Recorded', 1), outline('Not recorded', 0)],
    },
  ];
}

export function varianceExhibit({ units }: Outcome, visit: Column, variances: Float64Array): Exhibit {
  const [first] = extent(visit.values);
  const isDate = visit.type === 'date';
  const times = isDate ? visit.values.map((day) => day - first) : visit.values;
  return {
    kind: 'plot',
    title: 'Variance over time',
    caption: 'The smoothed variance of the outcome about the regression. Each row was weighted by its inverse.',
    countFree: true,
    x: { title: isDate ? `${columnLabel(visit)}, days since the earliest` : columnLabel(visit) },
    y: { title: 'Residual variance' },
    series: [curveOf('Variance', times, (row) => variances[row] * units.outcome.scale ** 2)],
  };
}
