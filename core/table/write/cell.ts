import { NUMERIC_TYPES, type Column } from '../column';
import { formatDate, parseDate } from '../dates';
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

/**
 * The cells as they were analysed. They keep the file's spelling, unless another program would read that as something
 * else: a decimal comma, a day-first date, a replaced stray cell, a merged level. Gaps keep their codes.
 */
export function analysedCells(raw: RawColumn, column: Column, sourceRows?: Int32Array): CellReader {
  const { type, values, levels } = column;
  const isNumeric = NUMERIC_TYPES.includes(type);
  return (row) => {
    const [source, value] = [sourceRows?.[row] ?? row, values[row]];
    if (Number.isNaN(value)) return spelledCell(raw, source, isDigitCode);
    if (isNumeric) {
      const cell = spelledCell(raw, source, () => false);
      return (typeof cell === 'object' ? cell?.value : cell) === value ? cell : value;
    }
    const spelling = cellText(raw, source);
    if (type === 'date') {
      // A spreadsheet's date would lose a time zone or a fraction of a second.
      const isFiner = parseDate(spelling) === value && formatDate(value) !== spelling;
      return isFiner ? spelling : { kind: 'date', value, spelling: formatDate(value) };
    }
    const level = levels[value];
    if (level === spelling) return raw.marks[source] === 0 ? raw.numbers[source] : spelling;
    return String(parseNumber(spelling)) === level ? spelledCell(raw, source, isDigitCode) : levelCell(level);
  };
}

/** The cells as the file has them. */
export function originalCells(raw: RawColumn, sourceRows?: Int32Array): CellReader {
  return (row) => spelledCell(raw, sourceRows?.[row] ?? row, () => true);
}

function spelledCell(raw: RawColumn, row: number, isText: (spelling: string) => boolean): Cell {
  if (raw.marks[row] === 0) return Number.isNaN(raw.numbers[row]) ? null : raw.numbers[row];
  const spelling = cellText(raw, row);
  const value = parseNumber(spelling);
  return Number.isNaN(value) || isText(spelling) ? spelling : { kind: 'number', value, spelling };
}

function levelCell(level: string): Cell {
  return String(parseNumber(level)) === level ? Number(level) : level;
}

/** The cells of a column that a method or a step made. */
export function computedCells({ name, values, levels }: Column): CellReader {
  const isSound = (value: number): boolean => (levels.length > 0 ? value in levels : Number.isFinite(value));
  if (!values.every((value) => Number.isNaN(value) || isSound(value)))
    throw new Error(`${name} has an impossible value`);
  const levelCells = levels.map(levelCell);
  return (row) => {
    if (Number.isNaN(values[row])) return null;
    return levels.length > 0 ? levelCells[values[row]] : values[row];
  };
}
