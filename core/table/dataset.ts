import { Refusal } from '../common/refusal';
import type { Column, ColumnType } from './column';
import type { Query } from './query';
import type { PreparationRecord, Step } from './steps';

/** The analyst's choices for one column. */
export interface ColumnSettings {
  name: string;
  type?: ColumnType;
  /** Codes that mean "missing" in this column, beyond those of the whole file. */
  missingCodes?: string[];
  /** Codes that mean that there is no such value for this patient. These gaps are never imputed. */
  notApplicableCodes?: string[];
  /** Why a code stands for a gap, in the analyst's words. */
  reasons?: { code: string; reason: string }[];
  /** What a stray cell such as `<0.5` is to be read as. */
  replacements?: { text: string; value: string }[];
  decimalMark?: 'point' | 'comma';
  dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** Keeps apart levels that differ only in capitals or spacing, such as the genotypes Aa and AA. */
  keepSpellings?: boolean;
  label?: string;
  levelLabels?: { level: string; label: string }[];
}

/** Where the table lies and how its text is written. Whatever is absent is detected. */
export interface LayoutSettings {
  /** A WHATWG label, such as `utf-8` or `windows-1252`. */
  encoding?: string;
  delimiter?: string;
  /** The file's line or the sheet's row that holds the names, from 1; 0 where there is none. */
  headerRow?: number;
  /** The first line or row of data, from 1, where units or notes lie under the names. */
  firstRow?: number;
  /** The last line or row of data, from 1. */
  lastRow?: number;
  /** Whether rows of empty cells among the data are patients, with every value missing. */
  keepEmptyRows?: boolean;
  /** Whether rows that repeat the column names are data. */
  keepRepeatedNames?: boolean;
  /** Confirms that the cells which a short line lacks are its last ones. */
  padShortRows?: boolean;
}

/** Everything that decides how a file becomes a data set. Plain data; lists, since any text can be a column's name. */
export interface ReadSettings {
  sheet?: string;
  layout?: LayoutSettings;
  /** The text of a REDCap data dictionary, kept whole so that the settings stand without a second file. */
  dictionary?: { fileName: string; text: string };
  /** Codes that mean "missing" in every column, beyond the default ones. */
  missingCodes?: string[];
  columns?: ColumnSettings[];
  /** Applied in order, after the columns are typed. */
  steps?: Step[];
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
  /** The layout that was used, whether detected or chosen. */
  layout?: LayoutSettings;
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
  /** What only the analyst can settle, and what Lacuna suggests. */
  readonly queries?: readonly Query[];
  /** One for each of `settings.steps`. */
  readonly preparation?: readonly PreparationRecord[];
  /** For each row, its position among the file's data rows. Absent while no row is filtered out. */
  readonly sourceRows?: Int32Array;
  /** The file's columns, with all their rows, before any step. Absent where there is no step. */
  readonly columnsAsRead?: readonly Column[];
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
