import { Refusal } from '../common/refusal';
import type { Column, ColumnType } from './column';

/** The analyst's choices for one column. */
export interface ColumnSettings {
  name: string;
  type?: ColumnType;
  /** Codes that mean "missing" in this column, beyond those of the whole file. */
  missingCodes?: string[];
  label?: string;
  levelLabels?: { level: string; label: string }[];
}

/** Everything that decides how a file becomes a data set. Plain data; lists, since any text can be a column's name. */
export interface ReadSettings {
  sheet?: string;
  /** Codes that mean "missing" in every column, beyond the default ones. */
  missingCodes?: string[];
  columns?: ColumnSettings[];
}

export interface Source {
  /** Without its folder, which may name a person. */
  fileName: string;
  sha256: string;
  byteCount: number;
  /** In words, such as "CSV" or "Excel workbook". */
  format: string;
  sheet?: string;
  /** Every sheet of a workbook; empty for other formats. */
  sheets: string[];
  /** Whom to credit for the data, where known. */
  credit?: string;
}

export interface Dataset {
  readonly source: Source;
  readonly settings: ReadSettings;
  readonly rowCount: number;
  readonly columns: readonly Column[];
  /** What the reader decided or noticed, and the analyst should know. */
  readonly warnings: readonly string[];
}

/** A data set of columns made in memory. */
export function datasetFromColumns(columns: readonly Column[]): Dataset {
  const rowCount = columns[0]?.values.length ?? 0;
  const names = new Set<string>();
  for (const { name, values } of columns) {
    if (names.has(name)) throw new Refusal(`Two columns are named "${name}". Rename one of them.`, [name]);
    if (values.length !== rowCount) {
      throw new Refusal(`"${name}" has ${values.length} rows, but "${columns[0].name}" has ${rowCount}.`, [name]);
    }
    names.add(name);
  }
  const source = { fileName: 'Untitled', sha256: '', byteCount: 0, format: 'Table in memory', sheets: [] };
  return { source, settings: {}, rowCount, columns, warnings: [] };
}
