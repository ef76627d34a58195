import { listOf } from '../../common/words';
import { columnOf } from '../../compute/matrix';
import { firstAtLeast } from '../../compute/order-statistics';
import { originalCoefficients } from '../../models/estimates';
import type { Exhibit, Series } from '../../models/exhibit';
import { columnLabel, type Column } from '../../table/column';
import { penalisedStatistics } from './data-driven';
import type { NullFit } from './null-fit';
import type { Problem } from './problem';
import type { Study } from './study';
import type { Analysis, FitTest, Tests } from './tests';

const MOST_PANELS = 6;
const BINS = 10;

export const labelsOf = (columns: readonly Column[]): string => listOf(columns.map(columnLabel));

function fitName({ column }: FitTest): string {
  return column ? `Curvature in ${columnLabel(column)}` : 'General, with interaction';
}

export function termTable({ block, options }: Study, terms: Tests['terms']): Exhibit {
  const hypothesis =
    options.nullValue === 0 ? 'adds nothing to the others' : `has the coefficient ${options.nullValue}`;
  const compares = block.length > 0;
  return {
    kind: 'table',
    title: 'Do the predictors matter?',
    caption:
      `Each row tests that the predictor, or set of them, ${hypothesis}. These score tests can differ a little from ` +
      'the p-values of the coefficients, and are not adjusted for their number.',
    leading: true,
    columns: [
      { heading: 'Predictor', format: 'text' },
      { heading: 'Score statistic', format: 'number' },
      { heading: 'df', format: 'count' },
      { heading: 'p', format: 'pValue' },
      ...(compares ? [{ heading: 'p, complete cases', format: 'pValue' as const }] : []),
    ],
    rows: terms.map(({ columns, statistic, df, pValue, completeCases }) => [
      labelsOf(columns),
      statistic,
      df,
      pValue,
      ...(compares ? [completeCases?.pValue ?? null] : []),
    ]),
  };
}

export function fitTable({ block, sample }: Study, { fit, halved }: Tests): Exhibit[] {
  if (fit.length === 0) return [];
  const compares = block.length > 0;
  const cells =
    halved.length < sample.predictors.length
      ? `halves of ${labelsOf(halved)} by thirds of the other predictors`
      : `sixths of ${labelsOf(halved)}`;
  return [
    {
      kind: 'table',
      title: 'Does the model fit?',
      caption:
        'A small p-value is evidence of misfit. Read the adjusted one: it lets the data choose how many shapes to use, ' +
        `and allows for the number of tests (Holm).${fit.some(({ column }) => !column) ? ` The general test compares ${cells}.` : ''}`,
      leading: true,
      columns: [
        { heading: 'Looking for', format: 'text' },
        { heading: 'Score statistic', format: 'number' },
        { heading: 'df', format: 'count' },
        { heading: 'p, all shapes', format: 'pValue' },
        { heading: 'p, data-driven', format: 'pValue' },
        { heading: 'p, adjusted', format: 'pValue' },
        ...(compares ? [{ heading: 'p, data-driven, complete cases', format: 'pValue' as const }] : []),
      ],
      rows: fit.map((test) => [
        fitName(test),
        ...[test.statistic, test.df, test.pValue, test.dataDriven, test.adjusted],
        ...(compares ? [test.completeCases ?? null] : []),
      ]),
    },
  ];
}

export function nullTable({ design, scaling }: Problem, [{ columns, nullFit }]: Tests['terms']): Exhibit {
  const coefficients = originalCoefficients(design.terms, scaling, nullFit.coefficients);
  return {
    kind: 'table',
    title: 'The model under the null hypothesis',
    caption: `The weighted fit from which ${labelsOf(columns)} ${columns.length > 1 ? 'were' : 'was'} tested, on the link scale.`,
    columns: [
      { heading: 'Term', format: 'text' },
      { heading: 'Coefficient', format: 'number' },
    ],
    rows: nullFit.kept.map((position) => [design.terms[position].label, coefficients[position]]),
  };
}

/** The tests with the smallest p-values, as many as a chart can hold. */
function mostTelling(tests: FitTest[]): { shown: FitTest[]; remark: string } {
  const worst = tests.toSorted((first, second) => first.dataDriven - second.dataDriven).slice(0, MOST_PANELS);
  return {
    shown: tests.filter((test) => worst.includes(test)),
    remark: worst.length < tests.length ? ` Shown are the ${worst.length} with the most evidence of misfit.` : '',
  };
}

export function evidencePlot({ fit }: Tests): Exhibit[] {
  const { shown, remark } = mostTelling(fit.filter(({ df }) => df > 1));
  if (shown.length === 0) return [];
  return [
    {
      kind: 'plot',
      title: 'Evidence of misfit, by the number of shapes',
      caption: `The score statistic less 2 for each shape. The data-driven test takes the peak; an early one means a simple bend.${remark}`,
      countFree: true,
      x: { title: 'Shapes', format: 'count' },
      y: { title: 'Penalised statistic' },
      series: shown.map((test) => ({
        name: fitName(test),
        mark: 'line and points',
        points: penalisedStatistics(test.partial).map((y, index) => ({ x: index + 1, y })),
      })),
      rules: [{ axis: 'y', value: 0 }],
    },
  ];
}

export function residualPlot({ sample }: Study, { problem, whole }: Analysis, { fit }: Tests): Exhibit[] {
  if (!whole) return [];
  const { shown, remark } = mostTelling(fit.filter(({ column }) => column));
  const points = shown
    .flatMap(({ column }) => column ?? [])
    .flatMap((column) => {
      const [position] = problem.design.positions[sample.predictors.indexOf(column)];
      return binnedResiduals(problem, whole, position).map((point) => ({ ...point, panel: columnLabel(column) }));
    });
  if (points.length === 0) return [];
  return [
    {
      kind: 'plot',
      title: 'Where the model misses',
      caption:
        'The weighted mean of observed minus fitted outcomes in each tenth of a predictor, with rough 95% limits. ' +
        `A good fit scatters about zero.${remark}`,
      x: { title: 'Percentile of the predictor', format: 'percent', domain: [0, 1] },
      y: { title: 'Mean residual' },
      series: [{ name: 'Mean residual', mark: 'points', points }],
      rules: [{ axis: 'y', value: 0 }],
    },
  ];
}

function binnedResiduals(problem: Problem, { seen }: NullFit, position: number): Series['points'] {
  const values = columnOf(seen.x, position);
  const sorted = values.toSorted();
  const bins = Array.from({ length: BINS }, () => ({ weight: 0, total: 0, squares: 0 }));
  values.forEach((value, index) => {
    const bin = bins[Math.floor((BINS * firstAtLeast(sorted, value)) / sorted.length)];
    const weighted = seen.weights[index] * seen.residuals[index] * problem.scaling.scale;
    bin.weight += seen.weights[index];
    bin.total += weighted;
    bin.squares += weighted ** 2;
  });
  return bins.flatMap(({ weight, total, squares }, bin) => {
    const [y, margin] = [total / weight, (1.96 * Math.sqrt(squares)) / weight];
    return weight > 0 ? [{ x: (bin + 0.5) / BINS, y, lower: y - margin, upper: y + margin }] : [];
  });
}
