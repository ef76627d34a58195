import { Refusal } from '../common/refusal';
import { listOf, quotedList } from '../common/words';
import { applyMissingCodes, isWord, nameCells, rowsWhere, type Cells } from './cells';
import { isFactor, type Column, type ColumnType } from './column';
import type { ColumnSettings } from './dataset';
import { parseDate } from './dates';
import { inferType, isCount, type Inference } from './infer-type';
import { factorLevels, spelledLevels, type Levels } from './levels';
import { parseNumber } from './numbers';
import type { RawColumn } from './raw-table';

export interface BuiltColumn {
  column: Column;
  warnings: string[];
}

/** Types one raw column. `settings.missingCodes` includes the codes of the whole file. */
export function buildColumn(raw: RawColumn, settings: ColumnSettings): BuiltColumn {
  const cells = applyMissingCodes(raw, settings.missingCodes ?? []);
  const { type, warning }: Inference = settings.type ? { type: settings.type } : inferType(cells);
  const { levels, values, merged = [] } = convert(cells, type);
  const labels = new Map(settings.levelLabels?.map(({ level, label }) => [level, label]));
  const column: Column = {
    name: raw.name,
    ...(settings.label && { label: settings.label }),
    type,
    values,
    levels,
    ...(levels.some((level) => labels.has(level)) && {
      levelLabels: levels.map((level) => labels.get(level) ?? level),
    }),
    missingCount: values.length - cells.numberCount - cells.wordCount,
  };
  return { column, warnings: warning ? [warning] : levelWarnings(column, merged) };
}

function convert(cells: Cells, type: ColumnType): Levels {
  switch (type) {
    case 'continuous':
      if (cells.wordCount > 0) requireAll(cells, type, 'a number', (row) => !isWord(cells, row));
      return { levels: [], values: cells.numbers };
    case 'count':
      requireAll(cells, type, 'a whole number of 0 or more', (row) => isCount(cells.numbers[row]));
      return { levels: [], values: cells.numbers };
    case 'date':
      return { levels: [], values: dates(cells) };
    case 'binary':
      return requireTwoLevels(cells, factorLevels(cells));
    case 'categorical':
    case 'ordinal':
      return factorLevels(cells);
    case 'identifier':
    case 'text':
      return spelledLevels(cells);
  }
}

function dates(cells: Cells): Float64Array {
  const { marks, texts } = cells.raw;
  const days = texts.map(parseDate);
  const values = new Float64Array(marks.length);
  for (let row = 0; row < values.length; row++) values[row] = isWord(cells, row) ? days[marks[row]] : NaN;
  requireAll(cells, 'date', 'a date written as 2024-03-31', (row) => !Number.isNaN(values[row]));
  return values;
}

function requireAll(cells: Cells, type: ColumnType, what: string, fits: (row: number) => boolean): void {
  const misfits = rowsWhere(cells, (row) => !fits(row));
  if (misfits.length === 0) return;
  const { name } = cells.raw;
  throw new Refusal(
    `"${name}" cannot have the type ${type}, which needs ${what} in each cell: it has ${nameCells(cells, misfits)}. ` +
      'If such a cell means "missing", add it as a missing code. Otherwise choose another type.',
    [name],
  );
}

function requireTwoLevels(cells: Cells, factor: Levels): Levels {
  const { levels, values } = factor;
  if (levels.length === 2) return factor;
  const { name } = cells.raw;
  const firstRows = new Map<number, number>();
  for (const row of rowsWhere(cells, () => true)) if (!firstRows.has(values[row])) firstRows.set(values[row], row);
  const found = levels.length === 0 ? 'none' : nameCells(cells, [...firstRows.values()]);
  const remedy = levels.length > 2 ? 'Add those that mean "missing" as missing codes, or choose' : 'Choose';
  throw new Refusal(
    `"${name}" cannot have the type binary, which needs exactly two values: it has ${found}. ${remedy} another type.`,
    [name],
  );
}

function levelWarnings(column: Column, merged: string[]): string[] {
  if (!isFactor(column)) return [];
  const { name, type, levels } = column;
  const warnings: string[] = [];
  if (merged.length > 0) {
    warnings.push(
      `"${name}" has equal numbers that count as one level: ${quotedList(merged)}. ` +
        'If they are different codes, put a letter before each in the file.',
    );
  }
  const folded = levels.map((level) => level.toLowerCase());
  const alike = levels.filter((_, at) => folded[at] === folded[at - 1] || folded[at] === folded[at + 1]);
  if (alike.length > 0) {
    warnings.push(
      `"${name}" has separate levels that differ only in capitals: ${quotedList(alike)}. ` +
        'If they mean the same, spell them alike in the file.',
    );
  }
  if (type === 'ordinal' && levels.some((level) => Number.isNaN(parseNumber(level)))) {
    warnings.push(
      `The levels of "${name}" are in alphabetical order: ${listOf(levels)}. ` +
        'If that is not their true order, number them in the file or make the column categorical.',
    );
  }
  return warnings;
}
