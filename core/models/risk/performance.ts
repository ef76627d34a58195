import { normalQuantile } from '../../compute/distributions';
import { range } from '../../compute/vector';

/** How well risks foretell a yes/no outcome. */
export interface Performance {
  /** The chance that a row with the event has the higher risk, ties counting half. */
  auc: number;
  brier: number;
  /** The Brier score of giving every row the share of events. */
  nullBrier: number;
  roc: { x: number; y: number }[];
  /** By group of rising risk: the mean risk, and the share of events with its 95% Wilson interval. */
  calibration: { x: number; y: number; lower: number; upper: number }[];
  /** Counts at [outcome][flagged]. */
  confusion: number[][];
}

const ROC_SPACING = 0.01;
const MOST_GROUPS = 10;
const ROWS_PER_GROUP = 30;

/** Rows whose outcome is NaN are left out. */
export function assessRisks(risks: Float64Array, y: Float64Array, threshold: number): Performance {
  const rows = range(y.length)
    .filter((row) => !Number.isNaN(y[row]))
    .sort((first, second) => risks[first] - risks[second]);
  const confusion = [0, 1].map(() => [0, 0]);
  let squares = 0;
  for (const row of rows) {
    confusion[y[row]][Number(risks[row] > threshold)]++;
    squares += (risks[row] - y[row]) ** 2;
  }
  const events = confusion[1][0] + confusion[1][1];
  const share = events / rows.length;
  return {
    ...rocCurve(risks, y, rows, events),
    brier: squares / rows.length,
    nullBrier: share * (1 - share),
    calibration: calibrate(risks, y, rows),
    confusion,
  };
}

function rocCurve(
  risks: Float64Array,
  y: Float64Array,
  rising: Int32Array,
  events: number,
): Pick<Performance, 'auc' | 'roc'> {
  const roc = [{ x: 0, y: 0 }];
  let [last, auc, hits, alarms] = [roc[0], 0, 0, 0];
  for (let index = rising.length - 1; index >= 0; index--) {
    if (y[rising[index]] === 1) hits++;
    else alarms++;
    if (index > 0 && risks[rising[index - 1]] === risks[rising[index]]) continue;
    const point = { x: alarms / (rising.length - events), y: hits / events };
    auc += ((point.x - last.x) * (point.y + last.y)) / 2;
    last = point;
    const drawn = roc[roc.length - 1];
    if (index === 0 || point.x - drawn.x + point.y - drawn.y >= ROC_SPACING) roc.push(point);
  }
  return { auc, roc };
}

function calibrate(risks: Float64Array, y: Float64Array, rising: Int32Array): Performance['calibration'] {
  const groups = Math.max(2, Math.min(MOST_GROUPS, Math.floor(rising.length / ROWS_PER_GROUP)));
  const z = normalQuantile(0.975);
  return Array.from({ length: groups }, (_, group) => {
    const rows = rising.subarray(...[group, group + 1].map((end) => Math.round((end * rising.length) / groups)));
    const n = rows.length;
    const [predicted, observed] = [risks, y].map((values) => rows.reduce((total, row) => total + values[row], 0) / n);
    const centre = (observed * n + z ** 2 / 2) / (n + z ** 2);
    const margin = (z * Math.sqrt(n * observed * (1 - observed) + z ** 2 / 4)) / (n + z ** 2);
    return { x: predicted, y: observed, lower: Math.max(0, centre - margin), upper: Math.min(1, centre + margin) };
  });
}
