import type { ColumnSettings, ReadSettings } from '../../core/table/dataset';
import { settingsOfColumn } from '../../core/table/settings';

export const DECIMAL_MARKS = { point: 'Point (1,234.5)', comma: 'Comma (1.234,5)' };
export const DATE_ORDERS = { dmy: 'Day, month, year', mdy: 'Month, day, year', ymd: 'Year, month, day' };

/** What the analyst has said about this column alone. */
export function ownSettings({ columns }: ReadSettings, name: string): ColumnSettings {
  return settingsOfColumn({ columns }, name);
}

/** Replaces some of a column's fields. One that is undefined or an empty list goes, as does an entry with none left. */
export function editColumn(
  settings: ReadSettings,
  name: string,
  edit: (own: ColumnSettings) => Partial<ColumnSettings>,
): ReadSettings {
  const own = ownSettings(settings, name);
  const entry = pruned({ ...own, ...edit(own) });
  const columns = (settings.columns ?? []).filter((other) => other.name !== name);
  const position = settings.columns?.findIndex((other) => other.name === name) ?? -1;
  if (Object.keys(entry).length > 1) columns.splice(position < 0 ? columns.length : position, 0, entry);
  return pruned({ ...settings, columns });
}

/** Without the fields that say nothing, so that equal settings look equal. */
export function pruned<Fields extends object>(fields: Fields): Fields {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && value !== null && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isEmpty(value))) as Fields;
}

/** As the reader matches them: `Unknown` is `unknown`, and `-99.0` is `-99`. */
export function isSameCode(first: string, second: string): boolean {
  if (first === '' || second === '') return first === second;
  return first.toLowerCase() === second.toLowerCase() || Number(first) === Number(second);
}

/** Everything that was said about a code, taken back. */
export function withoutCode(own: ColumnSettings, code: string): Partial<ColumnSettings> {
  return {
    missingCodes: own.missingCodes?.filter((other) => !isSameCode(other, code)),
    notApplicableCodes: own.notApplicableCodes?.filter((other) => !isSameCode(other, code)),
    reasons: own.reasons?.filter((other) => !isSameCode(other.code, code)),
  };
}
