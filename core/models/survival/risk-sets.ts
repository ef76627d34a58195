import { risingOrder } from '../../compute/order-statistics';
import { range } from '../../compute/vector';

/** The rows that share one time, events and censored alike: those of `order` from `start` up to `end`, the number at risk. */
export interface TiedRows {
  start: number;
  end: number;
  events: number;
}

/** Latest time first, so that each risk set is the one before plus its own rows. */
export interface TimeGroups {
  order: Int32Array;
  groups: TiedRows[];
}

export function latestFirst(times: Float64Array): Int32Array {
  for (let row = 1; row < times.length; row++) {
    if (times[row] > times[row - 1]) return risingOrder(times.map((time) => -time));
  }
  return range(times.length);
}

export function groupByTime(times: Float64Array, events: Float64Array): TimeGroups {
  const order = latestFirst(times);
  const groups: TiedRows[] = [];
  for (let start = 0, end = 0; start < order.length; start = end) {
    let count = 0;
    for (; end < order.length && times[order[end]] === times[order[start]]; end++) count += events[order[end]];
    groups.push({ start, end, events: count });
  }
  return { order, groups };
}

/** The Nelson-Aalen cumulative hazard at each row's own time: the sum of events over number at risk, up to then. */
export function nelsonAalen(times: Float64Array, events: Float64Array): Float64Array {
  const hazards = new Float64Array(times.length);
  const { order, groups } = groupByTime(times, events);
  let total = 0;
  for (const group of groups.reverse()) {
    total += group.events / group.end;
    for (let at = group.start; at < group.end; at++) hazards[order[at]] = total;
  }
  return hazards;
}

export interface Baseline {
  /** The times of events, rising, and the cumulative hazard at each for a risk of 1. */
  times: number[];
  hazards: number[];
  /** How many of them have a risk set whose total is not positive, as negative weights can make it. These add nothing. */
  emptyRiskSets: number;
}

/** Breslow's (1974) estimate: the sum over event times of the events' weight over the weighted `risks` of the risk set. */
export function baselineHazard(
  { times, events, weights }: { times: Float64Array; events: Float64Array; weights?: Float64Array },
  risks: Float64Array,
): Baseline {
  const { order, groups } = groupByTime(times, events);
  const [eventTimes, jumps]: number[][] = [[], []];
  let [atRisk, emptyRiskSets, total] = [0, 0, 0];
  for (const group of groups) {
    let tied = 0;
    for (let at = group.start; at < group.end; at++) {
      const weight = weights ? weights[order[at]] : 1;
      atRisk += weight * risks[order[at]];
      tied += weight * events[order[at]];
    }
    if (group.events === 0) continue;
    if (!(atRisk > 0)) emptyRiskSets++;
    eventTimes.push(times[order[group.start]]);
    jumps.push(atRisk > 0 ? tied / atRisk : 0);
  }
  return { times: eventTimes.reverse(), hazards: jumps.reverse().map((jump) => (total += jump)), emptyRiskSets };
}
