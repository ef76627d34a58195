import { range } from '../../compute/vector';

/** The rows that share one time, events and censored alike. */
export interface TiedRows {
  rows: Int32Array;
  events: number;
}

/** Latest time first, so that each risk set is the one before plus its own rows. */
export function groupByTime(times: Float64Array, events: Float64Array): TiedRows[] {
  const order = range(times.length);
  const isSorted = times.every((time, row) => row === 0 || time <= times[row - 1]);
  if (!isSorted) order.sort((first, second) => times[second] - times[first] || first - second);
  const groups: TiedRows[] = [];
  for (let start = 0, end = 0; start < order.length; start = end) {
    let count = 0;
    for (; end < order.length && times[order[end]] === times[order[start]]; end++) count += events[order[end]];
    groups.push({ rows: order.subarray(start, end), events: count });
  }
  return groups;
}

/** The Nelson-Aalen cumulative hazard at each row's own time: the sum of events over number at risk, up to then. */
export function nelsonAalen(times: Float64Array, events: Float64Array): Float64Array {
  const hazards = new Float64Array(times.length);
  let atRisk = times.length;
  let total = 0;
  for (const group of groupByTime(times, events).reverse()) {
    total += group.events / atRisk;
    atRisk -= group.rows.length;
    for (const row of group.rows) hazards[row] = total;
  }
  return hazards;
}
