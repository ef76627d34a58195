import { Refusal } from '../common/refusal';
import { listOf } from '../common/words';
import { buildColumn, type BuiltColumn } from './build-column';
import { COLUMN_TYPES } from './column';
import type { ColumnSettings, Dataset, ReadSettings } from './dataset';
import { findColumn } from './find-column';
import type { RawColumn, RawTable } from './raw-table';

/** The last build of each raw column, so that a change to one column redoes only that one. */
const lastBuilds = new WeakMap<RawColumn, BuiltColumn & { settings: string }>();

/** Applies types and missing codes. The raw table is left as it is, so any change of settings can be taken back. */
export function buildDataset(raw: RawTable, settings: ReadSettings = {}): Dataset {
  const chosen = mergeSettings(raw, settings);
  const built = raw.columns.map((column) => {
    const own = chosen.get(column)!;
    const key = JSON.stringify(own);
    if (lastBuilds.get(column)?.settings !== key)
      lastBuilds.set(column, { ...buildColumn(column, own), settings: key });
    return lastBuilds.get(column)!;
  });
  return {
    source: raw.source,
    settings,
    rowCount: raw.rowCount,
    columns: built.map(({ column }) => column),
    warnings: [...raw.warnings, ...built.flatMap(({ warnings }) => warnings)],
  };
}

/** One entry for each column. Missing codes add up; for anything else the last entry wins. */
function mergeSettings(
  raw: RawTable,
  { missingCodes = [], columns = [] }: ReadSettings,
): Map<RawColumn, ColumnSettings> {
  const merged = new Map<RawColumn, ColumnSettings>(
    raw.columns.map((column) => [column, { name: column.name, missingCodes }]),
  );
  for (const entry of columns) {
    const column = findColumn(raw, entry.name);
    if (entry.type !== undefined && !COLUMN_TYPES.includes(entry.type)) {
      throw new Refusal(`"${entry.type}" is not a column type. Choose ${listOf(COLUMN_TYPES, 'or')}.`, [entry.name]);
    }
    const earlier = merged.get(column)!;
    merged.set(column, {
      name: entry.name,
      missingCodes: [...(earlier.missingCodes ?? []), ...(entry.missingCodes ?? [])],
      type: entry.type ?? earlier.type,
      label: entry.label ?? earlier.label,
      levelLabels: entry.levelLabels ?? earlier.levelLabels,
    });
  }
  return merged;
}
