import { formatCount, listOf } from '../common/words';
import { isMissingByDefault } from './missing-codes';
import { isDigitCode, parseNumber } from './numbers';
import { cellText, type RawColumn } from './raw-table';

/** A raw column with its missing codes applied. Each cell is now missing, a number, or a word (any other text). */
export interface Cells {
  readonly raw: RawColumn;
  /** NaN for words and missing cells. The raw column's own array wherever the two would be equal. */
  readonly numbers: Float64Array;
  /** For each of the raw column's texts, 1 if it is a word. */
  readonly isWordText: Uint8Array;
  /** The distinct words. */
  readonly words: readonly string[];
  readonly numberCount: number;
  readonly wordCount: number;
  /** Whether some numbers are written as codes, such as 007. */
  readonly hasDigitCodes: boolean;
}

/** Codes that are numbers match by value, so -99 also covers -99.0. Others match exactly. */
export function applyMissingCodes(raw: RawColumn, extraCodes: readonly string[]): Cells {
  const codes = [...raw.missingCodes, ...extraCodes].map((code) => code.trim());
  const numericCodes = codes.map(parseNumber).filter((code) => !Number.isNaN(code));
  const textValues = new Float64Array(raw.texts.length).fill(NaN);
  const isWordText = new Uint8Array(raw.texts.length);
  const words: string[] = [];
  let hasDigitCodes = false;
  raw.texts.forEach((text, position) => {
    const value = parseNumber(text);
    if (isMissingByDefault(text) || codes.includes(text) || numericCodes.includes(value)) return;
    textValues[position] = value;
    hasDigitCodes ||= isDigitCode(text);
    if (!Number.isNaN(value)) return;
    isWordText[position] = 1;
    words.push(text);
  });

  let { numbers } = raw;
  if (numericCodes.length > 0 || textValues.some((value) => !Number.isNaN(value))) {
    numbers = numbers.map((value, row) => {
      if (Number.isNaN(value)) return textValues[raw.marks[row]];
      return numericCodes.includes(value) ? NaN : value;
    });
  }
  let [numberCount, wordCount] = [0, 0];
  for (let row = 0; row < numbers.length; row++) numberCount += Number(!Number.isNaN(numbers[row]));
  if (words.length > 0) {
    for (let row = 0; row < numbers.length; row++) if (isWord({ raw, isWordText }, row)) wordCount++;
  }
  return { raw, numbers, isWordText, words, numberCount, wordCount, hasDigitCodes };
}

export function isWord({ raw, isWordText }: Pick<Cells, 'raw' | 'isWordText'>, row: number): boolean {
  return Number.isNaN(raw.numbers[row]) && isWordText[raw.marks[row]] === 1;
}

export function isObserved(cells: Cells, row: number): boolean {
  return !Number.isNaN(cells.numbers[row]) || isWord(cells, row);
}

/** How many different numbers there are, counting no further than `most`. */
export function countDistinctNumbers({ numbers, numberCount }: Cells, most: number): number {
  const seen = new Set<number>();
  for (let row = 0; numberCount > 0 && row < numbers.length && seen.size < most; row++) {
    if (!Number.isNaN(numbers[row])) seen.add(numbers[row]);
  }
  return seen.size;
}

/** The rows of the observed cells that pass `test`. */
export function rowsWhere(cells: Cells, test: (row: number) => boolean): number[] {
  const rows: number[] = [];
  for (let row = 0; row < cells.numbers.length; row++) if (isObserved(cells, row) && test(row)) rows.push(row);
  return rows;
}

/** The different texts at these rows, each with the first row that has it: `"<0.5" (data row 3) and 2 more`. */
export function nameCells({ raw }: Cells, rows: readonly number[]): string {
  const firstRows = new Map<string, number>();
  for (const row of rows) if (!firstRows.has(cellText(raw, row))) firstRows.set(cellText(raw, row), row);
  const most = 6;
  const named = [...firstRows].map(([text, row], index) =>
    index < most ? `"${text.length > 40 ? `${text.slice(0, 39)}…` : text}" (data row ${formatCount(row + 1)})` : '',
  );
  return listOf(named, 'and', most);
}
