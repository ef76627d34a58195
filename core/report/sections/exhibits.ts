import type { Result } from '../../analysis/result';
import type { Exhibit } from '../../models/exhibit';
import { exhibitBlocks } from '../exhibit-blocks';
import type { Screen } from '../small-counts/screen';
import type { Draft } from './draft';
import { isPooled } from './method';

export function isTrace(exhibit: Exhibit): boolean {
  return exhibit.kind === 'plot' && exhibit.trace === true;
}

/** Unless the exhibit says which it is: traces, and all that a pooled fit shows of its imputations. The rest belongs with the results. */
export function isDiagnostic(exhibit: Exhibit, result: Result): boolean {
  return exhibit.diagnostic ?? (!exhibit.leading && !result.plan.procedure && (isTrace(exhibit) || isPooled(result)));
}

/** Where counts are hidden, a chart is drawn only if it is declared free of them and no label of its holds one. */
export function exhibitDrafts(exhibit: Exhibit, { plan }: Result, screen: Screen): Draft[] {
  if (exhibit.patientLevel) return [];
  // These two procedures chart nothing but estimates.
  const { countFree = plan.procedure?.kind === 'compare' || plan.procedure?.kind === 'sensitivity' } = exhibit;
  const labels = (): string[] => [...new Set(textsIn({ ...exhibit, title: '', caption: '' }))];
  const isSafe = countFree && screen.threshold.active && labels().every((label) => screen.text(label) === label);
  return exhibitBlocks(exhibit).map((block) => ({ ...block, cleared: block.kind === 'chart' && isSafe }));
}

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}
