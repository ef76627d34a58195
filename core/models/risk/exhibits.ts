import { countOf, formatPercent } from '../../common/words';
import { range } from '../../compute/vector';
import type { Axis, Exhibit, Series } from '../exhibit';
import type { Column } from '../../table/column';
import type { Performance } from './performance';

const MOST_PATIENTS = 12;

const share = (title: string, most = 1): Axis => ({ title, format: 'percent', domain: [0, most] });

function diagonal(name: string, most: number): Series {
  return { name, mark: 'dashed line', points: [0, most].map((value) => ({ x: value, y: value })) };
}

export function performanceExhibits(performance: Performance, folds: number, costRatio: number): Exhibit[] {
  const { auc, brier, nullBrier, roc, calibration, confusion } = performance;
  const most = Math.min(1, Math.ceil(10 * Math.max(...calibration.flatMap(({ x, upper }) => [x, upper]))) / 10);
  const outcomeRow = (label: string, [clear, flagged]: number[]): (string | number)[] => [
    label,
    flagged,
    clear,
    flagged / (clear + flagged),
  ];
  return [
    {
      kind: 'plot',
      title: 'ROC curve in held-out rows',
      caption:
        `Each row's risk comes from a model fitted without it (${folds}-fold cross-validation), gaps and all. ` +
        `The area under the curve is ${auc.toFixed(2)}; 0.5 is chance.`,
      x: share('Flagged among rows without the event (1 − specificity)'),
      y: share('Flagged among rows with it (sensitivity)'),
      series: [{ name: 'Model', mark: 'line', points: roc }, diagonal('Chance', 1)],
    },
    {
      kind: 'plot',
      title: 'Calibration in held-out rows',
      caption:
        `Rows in ${calibration.length} groups of rising risk, with 95% intervals. The Brier score is ` +
        `${brier.toFixed(3)}, against ${nullBrier.toFixed(3)} for giving everyone the same risk; lower is better.`,
      x: share('Predicted risk', most),
      y: share('Share with the event', most),
      series: [{ name: 'Observed', mark: 'points', points: calibration }, diagonal('Perfect calibration', most)],
    },
    {
      kind: 'table',
      title: `Flagging a risk above ${formatPercent(1 / (1 + costRatio))}`,
      caption:
        `In held-out rows, at the threshold that suits a missed event costing as much as ` +
        `${countOf(costRatio, 'false alarm')}. The last column gives the sensitivity, then 1 − specificity.`,
      columns: [
        { heading: 'Outcome', format: 'text' },
        { heading: 'Flagged', format: 'count' },
        { heading: 'Not flagged', format: 'count' },
        { heading: 'Share flagged', format: 'percent' },
      ],
      rows: [outcomeRow('Event', confusion[1]), outcomeRow('No event', confusion[0])],
    },
  ];
}

/** From the columns that `scoreRisks` gives. */
export function riskRangeExhibits([risks, lower, upper]: Column[]): Exhibit[] {
  const widths = upper.values.map((value, row) => value - lower.values[row]);
  const least = Math.max(widths.toSorted().at(-MOST_PATIENTS) ?? 0, 1e-6);
  const rows = range(widths.length)
    .filter((row) => widths[row] >= least)
    .sort((first, second) => widths[second] - widths[first])
    .slice(0, MOST_PATIENTS);
  if (rows.length === 0) return [];
  return [
    {
      kind: 'ranges',
      title: 'Patients whose gaps matter most',
      caption:
        'The risk given what was recorded, and the range in which it would probably (95%) lie if the missing values ' +
        'were measured. Export the rows to get these for every patient.',
      patientLevel: true,
      x: share('Risk'),
      rows: Array.from(rows, (row) => ({
        label: `Data row ${row + 1}`,
        value: risks.values[row],
        whiskers: [lower.values[row], upper.values[row]],
      })),
    },
  ];
}
