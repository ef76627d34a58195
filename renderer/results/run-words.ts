import { formatCount } from '../../core/common/words';
import { MECHANISMS } from '../../core/methods/vocabulary';
import type { RunSummary } from '../../electron/bridge';

/** "MAR · 418 of 418 rows". A procedure says what sets it apart from others of its kind. */
export function runFacts({ plan: { mechanism, procedure }, rowsUsed, rowsRead }: RunSummary): string {
  switch (procedure?.kind) {
    case 'compare':
      return 'Across assumptions';
    case 'sensitivity':
      return procedure.within ? `Where ${procedure.within.column} is ${procedure.within.level}` : 'All patients';
    case 'trial':
      return `Values hidden under ${MECHANISMS[procedure.hiding ?? mechanism].name}`;
    default:
      return `${MECHANISMS[mechanism].name} · ${formatCount(rowsUsed)} of ${formatCount(rowsRead)} rows`;
  }
}
