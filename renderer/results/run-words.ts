import { formatCount } from '../../core/common/words';
import { MECHANISMS } from '../../core/methods/vocabulary';
import type { RunSummary } from '../../electron/bridge';

/** "MAR · 418 of 418 rows". */
export function runFacts({ plan, rowsUsed, rowsRead }: RunSummary): string {
  return `${MECHANISMS[plan.mechanism].name} · ${formatCount(rowsUsed)} of ${formatCount(rowsRead)} rows`;
}
