import { cellsIn, filledCells, fitsColumn, isEmpty, isValue, isWord, valueColumns, widthOf, type Row } from './looks';

/** How far down the names are looked for. */
const DEEPEST_HEADER = 60;
/** What is written in a patient's row in place of a number. */
const NO_RESULT = /^(?:pending|unknown|unk|missing|refused|declined|not (?:done|known|\w+ed|\w+ble)|n\.?[dk]\.?)$/i;

/** Positions count from 0. */
export interface Header {
  /** The row of names, or -1. */
  header: number;
  /** The first row of data. */
  first: number;
  /** Set where the row of names might as well be data. */
  inDoubt?: boolean;
}

/** Finds the row of names among the first rows of a file. */
export function findHeader(rows: readonly Row[]): Header {
  const fullness = fullnessOf(rows);
  const widest = Math.max(...fullness);
  const firstWide = Math.max(
    0,
    widest === 0 ? rows.findIndex((row) => !isEmpty(row)) : fullness.findIndex((count) => count > widest / 2),
  );
  let header = firstWide;
  for (let row = header + 1; row < Math.min(rows.length, DEEPEST_HEADER); row++) {
    if (fullness[row] < fullness[header] || isEmpty(rows[row])) continue;
    const isSetApart = rows.slice(header, row).some(isEmpty) || /^(?:#|\/\/)\s*\S/.test(rows[header][0]);
    const isFullest = fullness.slice(0, row).every((count) => count < fullness[row]);
    const repeats = rows[row].join() === rows[header].join();
    if ((isFullest || isSetApart) && !repeats && namesEveryValue(rows, row) && !headsData(rows, header)) header = row;
  }

  const look = lookOf(rows, header);
  if (look !== 'data') return { header, first: firstDataRow(rows, header), inDoubt: look === 'either' };
  // Names may be few, and the first patients' rows sparse.
  const above = rows.findLastIndex((row, at) => at < header && !isEmpty(row) && lookOf(rows, at) !== 'data');
  if (above >= 0 && (fullness[above] > 1 || widest <= 2)) return { header: above, first: above + 1 };
  return { header: -1, first: rows.findIndex((row, at) => at > above && !isEmpty(row)) };
}

/** How many cells each row has, in columns that some other row uses too. A long note's commas then add nothing. */
function fullnessOf(rows: readonly Row[]): number[] {
  const uses = new Int32Array(widthOf(rows));
  for (const row of rows) row.forEach((cell, column) => cell !== '' && uses[column]++);
  return rows.map((row) => row.filter((cell, column) => cell !== '' && uses[column] > 1).length);
}

function namesEveryValue(rows: readonly Row[], at: number): boolean {
  const columns = valueColumns(rows.slice(at + 1));
  const named = columns.filter((column) => isWord(rows[at][column]) && !NO_RESULT.test(rows[at][column]));
  // A leading column of row numbers often has no name.
  const unnamed = columns.length - named.length - Number(columns[0] === 0 && rows[at][0] === '');
  return named.length > 0 && unnamed === 0 && !rows[at].some(isValue);
}

/** Whether a row names the columns and is followed at once by values. */
function headsData(rows: readonly Row[], at: number): boolean {
  const next = rows.slice(at + 1).find((row) => !isEmpty(row)) ?? [];
  return namesEveryValue(rows, at) && valueColumns(rows.slice(at + 1)).some((column) => isValue(next[column]));
}

function lookOf(rows: readonly Row[], at: number): 'names' | 'data' | 'either' {
  const [row, below] = [rows[at], rows.slice(at + 1)];
  const values = row.filter(isValue);
  if (values.length === 0) {
    const others = below.filter((other) => other.join() !== row.join());
    const recurring = row.filter((cell, column) => isWord(cell) && cellsIn(others, column).includes(cell));
    return recurring.length > filledCells(row).length / 2 ? 'either' : 'names';
  }
  const columns = valueColumns(below);
  const wordsOverValues = columns.filter((column) => isWord(row[column])).length;
  const fitting = row.filter((cell, column) => isWord(cell) && fitsColumn(cell, cellsIn(below, column))).length;
  if (wordsOverValues >= values.length) return 'names';
  if (fitting > 0 && wordsOverValues === 0) return 'data';
  if (isSeries(values, row.some(isWord))) return wordsOverValues > 0 ? 'names' : 'either';
  // As "id" is over P001 and P002.
  const headsCodes = isWord(row[0]) && !/\d/.test(row[0]) && cellsIn(below, 0).every((cell) => /\d/.test(cell));
  if (wordsOverValues > 0 || (headsCodes && below.length > 0)) return fitting > 0 ? 'data' : 'either';
  return columns.length > 0 || values.length === filledCells(row).length ? 'data' : 'either';
}

/** Years, visits or dates in rising order do name columns. */
function isSeries(values: string[], followsName: boolean): boolean {
  if (values.every((value) => /^(?:19|20)\d\d(?:-\d\d){0,2}$/.test(value))) {
    return values.every((value, at) => at === 0 || value > values[at - 1]) && (followsName || values.length > 1);
  }
  if (values.length < 2 || !values.every((value) => /^\d+$/.test(value))) return false;
  const steps = values.slice(1).map((value, at) => Number(value) - Number(values[at]));
  return followsName ? steps.every((step) => step > 0) : steps.length > 1 && steps.every((step) => step === 1);
}

/** Passes over rows of units, questions or dashes under the names. */
export function firstDataRow(rows: readonly Row[], header: number): number {
  let first = header + 1;
  while (first < Math.min(rows.length - 1, header + 3) && describesColumns(rows, first)) first++;
  return first;
}

function describesColumns(rows: readonly Row[], at: number): boolean {
  const [row, below] = [rows[at], rows.slice(at + 1)];
  if (isEmpty(row) || row.some(isValue)) return false;
  if (filledCells(row).every((cell) => /^[-=+:]{3,}$/.test(cell)) && row[0] !== '') return true;
  // A dash stands for "no unit". A patient would have something in the first column.
  const hasKey = below.every((other) => isEmpty(other) || other[0] !== '');
  if (hasKey && row[0] === '' && filledCells(row).every((cell) => /^[-–—]$/.test(cell))) return true;
  if (row.some((cell, column) => isWord(cell) && fitsColumn(cell, cellsIn(below, column)))) return false;
  const words = valueColumns(below)
    .map((column) => row[column])
    .filter((cell) => isWord(cell) && !NO_RESULT.test(cell));
  // One word, however often, is more likely a code in a patient's row.
  return new Set(words).size > 1 || (words.length > 0 && hasKey && row[0] === '');
}

/** The names, joined with a row of group names above or of part names below where they need it. */
export function namesAt(rows: readonly Row[], { header, first }: Header): { names: string[]; joined?: number } {
  if (header < 0) return { names: [] };
  const names = rows[header];
  const completes = (other: Row): boolean => other.some((cell, column) => cell !== '' && !names[column]);
  const above = rows[header - 1] ?? [];
  const repeats = new Set(filledCells(names)).size < filledCells(names).length;
  if (
    filledCells(above).length > 1 &&
    !above.some(isValue) &&
    widthOf([above]) <= widthOf([names]) &&
    (repeats || completes(above))
  ) {
    return { names: joinNames(above, names), joined: header - 1 };
  }
  if (first > header + 1 && completes(rows[header + 1] ?? [])) {
    return { names: joinNames(names, rows[header + 1]), joined: header + 1 };
  }
  return { names: [...names] };
}

function joinNames(groups: Row, parts: Row): string[] {
  let group = '';
  return Array.from({ length: Math.max(groups.length, parts.length) }, (_, column) => {
    const [upper, lower] = [groups[column] ?? '', parts[column] ?? ''];
    group = lower === '' ? '' : upper || group;
    return lower === '' || lower === upper ? upper : `${group} ${lower}`.trim();
  });
}
