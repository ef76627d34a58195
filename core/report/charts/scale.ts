import type { Axis } from '../../models/exhibit';
import { linearTicks, ratioTicks } from './ticks';

const FORMATS = { number: ',.9~g', count: ',.9~g', percent: '.4~%' };

interface ScaleAndAxis {
  scale: { type?: 'log'; domain: number[]; nice: false; zero?: false };
  axis: { title: null; values: number[]; format: string };
}

/** A scale that holds `values` with a margin, unless the axis fixes its domain. */
export function scaleOf({ domain, format = 'number' }: Axis, values: number[], mostTicks: number): ScaleAndAxis {
  if (format === 'ratio') {
    const logged = scaleOf(
      { title: '', domain: domain && [Math.log(domain[0]), Math.log(domain[1])] },
      values.map(Math.log),
      mostTicks,
    );
    const [from, to] = logged.scale.domain.map(Math.exp);
    return {
      scale: { type: 'log', domain: [from, to], nice: false },
      axis: { title: null, values: ratioTicks(from, to), format: FORMATS.number },
    };
  }
  const finite = values.filter(Number.isFinite);
  const least = finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0);
  const most = finite.reduce((a, b) => Math.max(a, b), finite[0] ?? 1);
  const flat = most - least <= 1e-9 * Math.abs(most);
  const margin = flat ? 0.1 * Math.abs(most) || 1 : 0.06 * (most - least);
  const [low, high] = domain ?? [least - margin, most + margin];
  const ticks = linearTicks(low, high, mostTicks, format === 'count' ? 1 : 0);
  const largest = Math.max(Math.abs(low), Math.abs(high));
  const extreme = format !== 'percent' && (largest < 1e-3 || largest >= 1e7);
  return {
    scale: { domain: [low, high], nice: false, zero: false },
    axis: { title: null, values: ticks, format: extreme ? '.4~e' : FORMATS[format] },
  };
}
