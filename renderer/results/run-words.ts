import { formatCount } from '../../core/common/words';
import { MECHANISMS } from '../../core/methods/vocabulary';
import { columnLabel, levelLabel } from '../../core/table/column';
import type { ColumnSummary } from '../../core/table/summary';
import type { RunSummary } from '../../electron/bridge';

/** "MAR · 418 of 418 rows". A procedure says what sets it apart from others of its kind. */
export function runFacts(
  { plan: { mechanism, procedure }, rowsUsed, rowsRead }: RunSummary,
  columns: ColumnSummary[],
): string {
  switch (procedure?.kind) {
    case 'compare':
      return 'Across assumptions';
    case 'sensitivity':
      return procedure.within ? groupOf(procedure.within, columns) : 'All patients';
    case 'trial':
      return `Values hidden under ${MECHANISMS[procedure.hiding ?? mechanism].name}`;
    default:
      return `${MECHANISMS[mechanism].name} · ${formatCount(rowsUsed)} of ${formatCount(rowsRead)} rows`;
  }
}

function groupOf({ column: name, level }: { column: string; level: string }, columns: ColumnSummary[]): string {
  const column = columns.find((other) => other.name === name && other.levels.includes(level));
  if (!column) return `Where ${name} is ${level}`;
  return `Where ${columnLabel(column)} is ${levelLabel(column, column.levels.indexOf(level))}`;
}
