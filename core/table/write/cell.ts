import { NUMERIC_TYPES, type Column } from '../column';
import { formatDate } from '../dates';
import { isDigitCode, parseNumber } from '../numbers';
import { cellText, type RawColumn } from '../raw-table';

/** A number or a date (days since 1970-01-01) with the spelling that the file gave it, such as 250.10. */
export interface SpelledCell {
  kind: 'number' | 'date';
  value: number;
  spelling: string;
}

/** A cell on its way to a file. A string is always text, and null is empty. */
export type Cell = string | number | SpelledCell | null;

export type CellReader = (row: number) => Cell;

/** What a spreadsheet would take for the start of a formula. */
export function startsLikeFormula(text: string): boolean {
  return /^[=+\-@\t\r]/.test(text);
}

/** The cells as the file has them, missing codes included. `column` says which spellings are codes, not numbers. */
export function originalCells(raw: RawColumn, column: Column): CellReader {
  const isNumeric = NUMERIC_TYPES.includes(column.type);
  return (row) => {
    if (raw.marks[row] === 0) return Number.isNaN(raw.numbers[row]) ? null : raw.numbers[row];
    const spelling = cellText(raw, row);
    const typed = column.values[row];
    if (column.type === 'date' && !Number.isNaN(typed)) {
      // A spreadsheet's date would lose a time zone or a fraction of a second.
      return formatDate(typed) === spelling ? { kind: 'date', value: typed, spelling } : spelling;
    }
    const value = parseNumber(spelling);
    const isCode = isDigitCode(spelling) || (!isNumeric && column.levels[typed] === spelling);
    return Number.isNaN(value) || isCode ? spelling : { kind: 'number', value, spelling };
  };
}

/** The cells of a column that a method made. */
export function computedCells({ name, values, levels }: Column): CellReader {
  const isSound = (value: number): boolean => (levels.length > 0 ? value in levels : Number.isFinite(value));
  if (!values.every((value) => Number.isNaN(value) || isSound(value)))
    throw new Error(`${name} has an impossible value`);
  const levelCells = levels.map((level) => (String(parseNumber(level)) === level ? Number(level) : level));
  return (row) => {
    if (Number.isNaN(values[row])) return null;
    return levels.length > 0 ? levelCells[values[row]] : values[row];
  };
}
