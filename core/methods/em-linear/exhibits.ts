import { formatCount } from '../../common/words';
import { range } from '../../compute/vector';
import type { Exhibit, Series } from '../../models/exhibit';
import type { Study } from '../../models/joint-model/study';
import type { Column } from '../../table/column';

const MOST_POINTS = 1500;
/** Rows that lack this many predictors or more share a line of the table. */
const MANY_GAPS = 4;

/** From the columns that `predictOutcomes` gives. */
export function predictionExhibits(
  { rows, outcome }: Study,
  [means, spreads, lower, upper, gaps]: Column[],
): Exhibit[] {
  const y = outcome.values;
  const answered = range(rows.length).filter((index) => !Number.isNaN(y[index]));
  const stride = Math.ceil(answered.length / MOST_POINTS);
  const points: Series['points'] = [];
  const groups = Array.from({ length: MANY_GAPS + 1 }, () => ({ count: 0, margin: 0, covered: 0 }));
  answered.forEach((index, order) => {
    const row = rows[index];
    const group = groups[Math.min(gaps.values[row], MANY_GAPS)];
    group.count++;
    group.margin += upper.values[row] - means.values[row];
    group.covered += Number(lower.values[row] <= y[index] && y[index] <= upper.values[row]);
    if (order % stride > 0) return;
    points.push({ x: means.values[row], y: (y[index] - means.values[row]) / spreads.values[row] });
  });

  return [
    {
      kind: 'table',
      title: 'What gaps cost a prediction',
      caption:
        "Each row's 95% prediction interval widens with what it lacks. These are the rows of the fit, and the " +
        'uncertainty of the coefficients comes on top.',
      columns: [
        { heading: 'Predictors missing', format: 'text' },
        { heading: 'Rows', format: 'count' },
        { heading: 'Mean margin (±)', format: 'number' },
        { heading: 'Outcomes inside', format: 'percent' },
      ],
      rows: groups.flatMap(({ count, margin, covered }, lacking) => {
        const label = lacking === 0 ? 'None' : `${lacking}${lacking === MANY_GAPS ? ' or more' : ''}`;
        return count > 0 ? [[label, count, margin / count, covered / count]] : [];
      }),
    },
    {
      kind: 'plot',
      title: 'Residuals',
      caption:
        "Each row's error in units of its own prediction's SD. A curve or a funnel speaks against the model." +
        (stride > 1 ? ` One row in ${formatCount(stride)} is shown.` : ''),
      patientLevel: true,
      x: { title: 'Prediction' },
      y: { title: 'Standardised residual' },
      series: [{ name: 'Rows', mark: 'points', points }],
      rules: [{ axis: 'y', value: 0 }],
    },
  ];
}
