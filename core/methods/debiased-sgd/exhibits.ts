import type { Exhibit } from '../../models/exhibit';
import { inColumnOrder } from '../../models/estimates';
import type { RegressionSample } from '../../models/regression/sample';
import type { Column } from '../../table/column';
import type { DebiasedFit } from './fit';

const MOST_PANELS = 9;

/** `predictors` gives the analyst's order. */
export function debiasedExhibits(fit: DebiasedFit, sample: RegressionSample, predictors: Column[]): Exhibit[] {
  const { root, pass, standardErrors } = fit;
  const rows = sample.outcome.values.length;
  const slopes = inColumnOrder(
    fit.terms.map((term, position) => ({ ...term, position })),
    predictors,
  ).slice(1);
  const shown = slopes.slice(0, MOST_PANELS);
  const missingCount = (name?: string): number =>
    sample.predictors.find((other) => other.name === name)?.missingCount ?? 0;

  return [
    {
      kind: 'table',
      title: 'One pass of SGD against the exact root',
      caption:
        'The published method makes one pass from zero with a small step, so on a small table it falls short of the root.',
      columns: [
        { heading: 'Term', format: 'text' },
        { heading: 'Observed', format: 'percent' },
        { heading: 'Exact root', format: 'number' },
        { heading: 'One pass', format: 'number' },
        { heading: 'Distance (SEs)', format: 'number' },
      ],
      rows: slopes.map(({ label, column, position }) => [
        label,
        1 - missingCount(column) / rows,
        root[position],
        pass.coefficients[position],
        standardErrors
          ? (Math.abs(pass.coefficients[position] - root[position]) / standardErrors[position]).toFixed(2)
          : null,
      ]),
    },
    {
      kind: 'plot',
      title: 'SGD trace',
      caption:
        'The running mean of the iterates, on its way from zero to the exact root.' +
        (shown.length < slopes.length ? ` Shown are the first ${shown.length} terms.` : ''),
      trace: true,
      x: { title: 'Rows visited', format: 'count' },
      y: { title: 'Coefficient' },
      series: [
        {
          name: 'SGD',
          mark: 'line',
          points: shown.flatMap(({ label, position }) =>
            pass.trace.map((point) => ({ panel: label, x: point.rows, y: point.coefficients[position] })),
          ),
        },
        {
          name: 'Exact root',
          mark: 'dashed line',
          points: shown.flatMap(({ label, position }) =>
            [0, rows].map((x) => ({ panel: label, x, y: root[position] })),
          ),
        },
      ],
    },
  ];
}
