import { formatCount } from '../../common/words';
import type { Matrix } from '../../compute/matrix';
import { sortedQuantile } from '../../compute/order-statistics';
import { range } from '../../compute/vector';
import type { Exhibit, Series } from '../../models/exhibit';
import { columnLabel, type Column } from '../../table/column';
import { correlation, type PpcaFit } from './fit';
import { entry } from './moments';
import { publishedCorrection } from './pivot-sets';
import { ASSUMPTIONS, type Figure, type Summary } from './summaries';

const MOST_MAP_COLUMNS = 10;
const MOST_SCORES = 2000;

/** With enough digits to tell the limits apart. */
export function formatFigure({ value, lower, upper }: Figure): { value: string; interval: string } {
  const size = Math.max(Math.abs(lower), Math.abs(upper), Math.abs(value));
  const decimals = Math.max(0, Math.min(1 - Math.floor(Math.log10(upper - lower || size || 1)), 12));
  const write = (number: number): string =>
    number
      .toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals })
      .replace('-', '−');
  return { value: write(value), interval: `${write(lower)} to ${write(upper)}` };
}

export function momentsTable(summaries: Summary[]): Exhibit {
  const cell = (figure: Figure): string => `${formatFigure(figure).value} (${formatFigure(figure).interval})`;
  const root = (variance: number): number => Math.sqrt(Math.max(variance, 0));
  return {
    kind: 'table',
    leading: true,
    title: 'Corrected means and standard deviations',
    caption:
      'Each MNAR column under three assumptions, with 95% bootstrap intervals. The data cannot say which is right. ' +
      'R² is the share of its variance that the pivots explain.',
    columns: [
      { heading: 'Column', format: 'text' },
      { heading: 'Missing', format: 'percent' },
      { heading: 'R²', format: 'text' },
      { heading: 'Assumption', format: 'text' },
      { heading: 'Mean (95% CI)', format: 'number' },
      { heading: 'SD (95% CI)', format: 'number' },
    ],
    rows: summaries.flatMap(({ column, rSquared, means, variances }) =>
      ASSUMPTIONS.map((assumption, place) => {
        const { value, lower, upper } = variances[place];
        return [
          ...(place === 0
            ? [columnLabel(column), column.missingCount / column.values.length, rSquared.toFixed(2)]
            : ['', '', '']),
          assumption,
          cell(means[place]),
          value > 0 ? cell({ value: root(value), lower: root(lower), upper: root(upper) }) : 'Not estimable',
        ];
      }),
    ),
  };
}

/** `features` gives the analyst's order. A wide matrix is cut down to the columns that were corrected. */
export function correlationMaps({ columns, covariance }: PpcaFit, features: Column[], mnar: Column[]): Exhibit[] {
  const across = features.length > MOST_MAP_COLUMNS ? features.filter((column) => mnar.includes(column)) : features;
  const parts = Math.ceil(across.length / MOST_MAP_COLUMNS);
  return Array.from(range(parts), (part) => {
    const shown = across.slice(part * MOST_MAP_COLUMNS, (part + 1) * MOST_MAP_COLUMNS);
    return {
      kind: 'heat map',
      leading: part === 0,
      countFree: true,
      title: `Corrected correlations${parts > 1 ? `, ${part + 1} of ${parts}` : ''}`,
      caption:
        `${across === features ? 'Estimated' : 'Of each MNAR column with every feature, estimated'} for all ` +
        'patients, with or without gaps. Report these, not the correlations of the filled table.',
      shading: 'signed',
      columns: shown.map(columnLabel),
      rows: features.map((column) => ({
        label: columnLabel(column),
        cells: shown.map((other) => shaded(correlation(covariance, columns.indexOf(column), columns.indexOf(other)))),
      })),
    };
  });
}

function shaded(value?: number): { value: number | null; text?: string } {
  if (value === undefined) return { value: null };
  return { value, text: (Math.abs(value) < 0.005 ? 0 : value).toFixed(2).replace('-', '−') };
}

export function componentExhibits(fit: PpcaFit, features: Column[], scores: Matrix): Exhibit[] {
  const { loadings, noiseVariance, scales } = fit.components;
  const scree = (name: string, values: Float64Array): Series => ({
    name,
    mark: 'line and points',
    points: Array.from(values, (y, place) => ({ x: place + 1, y })),
  });
  const shown = [...range(Math.min(loadings.rows, MOST_MAP_COLUMNS))];
  const isScaled = scales.some((scale) => scale !== 1);
  return [
    {
      kind: 'plot',
      countFree: true,
      title: 'Scree plot',
      caption: 'The variance along each component. Keep those before the curve of the pivots levels off.',
      x: { title: 'Component', format: 'count' },
      y: { title: 'Eigenvalue' },
      series: [scree('Pivots', fit.pivotEigenvalues), scree('All columns, corrected', fit.eigenvalues)],
      rules: [{ axis: 'y', value: noiseVariance, label: 'Noise' }],
    },
    {
      kind: 'heat map',
      countFree: true,
      title: 'Loadings',
      caption: `How far each column moves, in ${isScaled ? 'standard deviations' : 'its own units'}, per unit of a component.`,
      shading: 'signed',
      columns: shown.map((component) => `Component ${component + 1}`),
      rows: features.map((column) => ({
        label: columnLabel(column),
        cells: shown.map((component) => shaded(entry(loadings, component, fit.columns.indexOf(column)))),
      })),
    },
    scorePlot(scores, fit.columns.slice(0, fit.selected.length)),
  ];
}

function scorePlot(scores: Matrix, mnar: Column[]): Exhibit {
  const step = Math.ceil(scores.rows / MOST_SCORES);
  const rows = [...range(Math.ceil(scores.rows / step))].map((place) => place * step);
  const isFlat = scores.columns === 1;
  const layer = (name: string, hasGap: boolean): Series => ({
    name,
    mark: 'points',
    points: rows
      .filter((row) => mnar.some(({ values }) => Number.isNaN(values[row])) === hasGap)
      .map((row) => ({ x: entry(scores, row, 0), y: isFlat ? row + 1 : entry(scores, row, 1) })),
  });
  return {
    kind: 'plot',
    patientLevel: true,
    title: 'Scores',
    caption: `Where each patient lies on the components.${step > 1 ? ` One row in ${step} is shown.` : ''}`,
    x: { title: 'Component 1' },
    y: isFlat ? { title: 'Row', format: 'count' } : { title: 'Component 2' },
    series: [layer('MNAR columns observed', false), layer('With a gap in them', true)],
  };
}

/** For each MNAR column, the corrections of its mean by each set of pivots: in observed SDs, in rising order. */
export function shiftsBySet({ selected, pivotMoments, sets }: PpcaFit, summaries: Summary[]): Float64Array[] {
  return summaries.map(({ means: [mean], variances: [variance] }, place) => {
    const { means } = publishedCorrection(selected[place], pivotMoments, sets, 'algebraic');
    const shifts = Float64Array.from(means, (value) => (value - mean.value) / Math.sqrt(variance.value));
    return shifts.filter(Number.isFinite).sort();
  });
}

export function spreadChart(summaries: Summary[], shifts: Float64Array[]): Exhibit[] {
  const rows = summaries.flatMap(({ column }, place) => {
    if (shifts[place].length < 2) return [];
    const [low, first, value, third, high] = [0.1, 0.25, 0.5, 0.75, 0.9].map((p) => sortedQuantile(shifts[place], p));
    const [box, whiskers]: [number, number][] = [
      [first, third],
      [low, high],
    ];
    return [{ label: columnLabel(column), value, box, whiskers }];
  });
  if (rows.length === 0) return [];
  return [
    {
      kind: 'ranges',
      countFree: true,
      title: 'The correction by each set of pivots',
      caption:
        `The median, quartiles and middle 80% of ${formatCount(shifts[0].length)} estimates. ` +
        'Under the assumption all sets estimate the same shift, so a wide spread casts doubt on it or on some pivots.',
      x: { title: 'Corrected minus observed mean, in SDs' },
      rows,
      rules: [0],
    },
  ];
}
