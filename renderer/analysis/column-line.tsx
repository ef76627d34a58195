import type { ReactNode } from 'react';
import { columnLabel } from '../../core/table/column';
import type { ColumnSummary } from '../../core/table/summary';
import { MissingShare } from '../controls/missing-share';

/** A column in a list: its name, then its type or a `note` in place of that, then its share missing. */
export function ColumnLine({
  column,
  rowCount,
  note,
}: {
  column: ColumnSummary;
  rowCount: number;
  note?: string;
}): ReactNode {
  return (
    <>
      <span className="column-name" title={`${columnLabel(column)}: ${column.description}`}>
        <bdi>{columnLabel(column)}</bdi> {column.label && <bdi className="quiet">{column.name}</bdi>}
      </span>
      <span className="quiet small">{note ?? column.type}</span>
      <MissingShare share={(column.missingCount - column.notApplicableCount) / rowCount} />
    </>
  );
}
