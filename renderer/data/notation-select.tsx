import type { ReactNode } from 'react';
import { NUMERIC_TYPES } from '../../core/table/column';
import type { ColumnSettings } from '../../core/table/dataset';
import type { ColumnSummary } from '../../core/table/summary';
import { DetectedSelect } from '../controls/detected-select';
import { DATE_ORDERS, DECIMAL_MARKS } from './column-settings';

interface Props {
  column: ColumnSummary;
  /** The settings under which the column was read, and those that the control shows. */
  applied: ColumnSettings;
  chosen: ColumnSettings;
  /** Put before the control's name where several columns are listed. */
  prefix?: string;
  onChange(fields: Partial<ColumnSettings>): void;
}

/** How a column's numbers or dates are written; nothing for a column that has neither. */
export function NotationSelect({ column, applied, chosen, prefix, onChange }: Props): ReactNode {
  const label = (name: string): string => (prefix ? `${prefix}: ${name.toLowerCase()}` : name);
  if (column.type === 'date' || column.dateOrder || applied.dateOrder) {
    return (
      <DetectedSelect
        label={label('Date order')}
        choices={DATE_ORDERS}
        detected={applied.dateOrder ? undefined : column.dateOrder}
        value={chosen.dateOrder}
        onChange={(dateOrder) => onChange({ dateOrder })}
      />
    );
  }
  if (!NUMERIC_TYPES.includes(column.type) && !column.decimalMark && !applied.decimalMark) return null;
  return (
    <DetectedSelect
      label={label('Decimal mark')}
      choices={DECIMAL_MARKS}
      detected={applied.decimalMark ? undefined : (column.decimalMark ?? 'point')}
      value={chosen.decimalMark}
      onChange={(decimalMark) => onChange({ decimalMark })}
    />
  );
}
