import type { EffectMeasure, Estimate } from './findings';

/** Where the 95% interval lies: below no association, across it, or above it. Undefined without an interval. */
export function conclusionOf({ lower, upper }: Estimate): -1 | 0 | 1 | undefined {
  if (lower === undefined || upper === undefined) return undefined;
  return lower > 0 ? 1 : upper < 0 ? -1 : 0;
}

/** No association, as the reader sees it. */
export function nullValue(effect: EffectMeasure): number {
  return effect === 'difference' ? 0 : 1;
}
