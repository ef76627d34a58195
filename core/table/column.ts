export const COLUMN_TYPES = [
  'continuous',
  'count',
  'binary',
  'categorical',
  'ordinal',
  'date',
  'identifier',
  'text',
] as const;

export type ColumnType = (typeof COLUMN_TYPES)[number];

export const NUMERIC_TYPES: readonly ColumnType[] = ['continuous', 'count'];
export const FACTOR_TYPES: readonly ColumnType[] = ['binary', 'categorical', 'ordinal'];
/** The types that can enter a model. */
export const MODEL_TYPES: readonly ColumnType[] = [...NUMERIC_TYPES, ...FACTOR_TYPES];

/** A typed column. Plain data, so it crosses threads and processes; never written to once made. */
export interface Column {
  /** As in the file, and unique within a data set. */
  readonly name: string;
  /** A readable description, such as "Serum bilirubin (mg/dL)". */
  readonly label?: string;
  readonly type: ColumnType;
  /**
   * NaN where missing. Otherwise the number (continuous, count), the days since 1970-01-01 (date),
   * or an index into `levels` (every other type).
   */
  readonly values: Float64Array;
  /** The distinct values as text. A factor's first level is its reference. Empty for numbers and dates. */
  readonly levels: readonly string[];
  /** Readable names for the levels, in the same order, where the source has them. */
  readonly levelLabels?: readonly string[];
  /** Every NaN, whatever its reason. */
  readonly missingCount: number;
  /** How each gap was written. Absent where all are blanks with no reason. A kind may have no rows. */
  readonly gaps?: Gaps;
  /** How the file wrote the numbers or dates, where that was found to be anything but 1234.5 or 2024-03-31. */
  readonly notation?: { decimalMark?: 'point' | 'comma'; dateOrder?: 'dmy' | 'mdy' | 'ymd' };
  /** How many of the file's cells the analyst's replacements gave another value. */
  readonly replacedCount?: number;
  /** Of a factor: the level that the analyst chose as the event when it is an outcome. */
  readonly eventLevel?: string;
}

export interface GapKind {
  /** As in the file; empty for a blank. */
  code: string;
  reason?: string;
  notApplicable?: boolean;
  /** No gap, but a stray cell such as `<0.5` that has no value until the analyst answers the question about it. */
  unread?: boolean;
}

export interface Gaps {
  readonly kinds: readonly GapKind[];
  /** A position in `kinds` for each row; meaningless where the value is observed. */
  readonly kindOfRow: Uint8Array | Uint32Array;
}

export function isNotApplicable({ values, gaps }: Column, row: number): boolean {
  return Number.isNaN(values[row]) && gaps?.kinds[gaps.kindOfRow[row]].notApplicable === true;
}

export function isFactor(column: Pick<Column, 'type'>): boolean {
  return FACTOR_TYPES.includes(column.type);
}

export function columnLabel(column: Pick<Column, 'name' | 'label'>): string {
  return column.label ?? column.name;
}

export function levelLabel(column: Pick<Column, 'levels' | 'levelLabels'>, level: number): string {
  return column.levelLabels?.[level] ?? column.levels[level];
}

/** The column at the given rows, in that order. A row may repeat. */
export function takeRows(column: Column, rows: ArrayLike<number>): Column {
  const values = new Float64Array(rows.length);
  let missingCount = 0;
  for (let index = 0; index < rows.length; index++) {
    values[index] = column.values[rows[index]];
    if (Number.isNaN(values[index])) missingCount++;
  }
  if (!column.gaps) return { ...column, values, missingCount };
  const { kinds, kindOfRow } = column.gaps;
  const taken = kinds.length > 256 ? new Uint32Array(rows.length) : new Uint8Array(rows.length);
  for (let index = 0; index < rows.length; index++) taken[index] = kindOfRow[rows[index]];
  return { ...column, values, missingCount, gaps: { kinds, kindOfRow: taken } };
}

/** The rows at which every one of `columns` is observed. */
export function completeRows(columns: readonly Column[]): Int32Array {
  const rowCount = columns[0].values.length;
  const incomplete = new Uint8Array(rowCount);
  for (const { values, missingCount } of columns) {
    if (missingCount === 0) continue;
    for (let row = 0; row < rowCount; row++) if (Number.isNaN(values[row])) incomplete[row] = 1;
  }
  const rows = new Int32Array(rowCount);
  let count = 0;
  for (let row = 0; row < rowCount; row++) if (!incomplete[row]) rows[count++] = row;
  return rows.slice(0, count);
}

/** How many rows have each level. */
export function levelCounts({ values, levels }: Pick<Column, 'values' | 'levels'>): Int32Array {
  // The gaps are counted in front, since NaN | 0 is 0.
  const counts = new Int32Array(levels.length + 1);
  for (let row = 0; row < values.length; row++) counts[(values[row] + 1) | 0]++;
  return counts.slice(1);
}
