import { Refusal } from '../common/refusal';
import { nameCells, readCells, rowsWhere, withWordsUnread, type Cells } from './cells';
import { isFactor, NUMERIC_TYPES, type Column, type ColumnType } from './column';
import type { ColumnSettings } from './dataset';
import { areCounts, inferType, isCount, type Inference } from './infer-type';
import { factorLevels, spelledLevels, type Levels } from './levels';
import { parseNumber } from './numbers';
import type { RawColumn } from './raw-table';
import type { Remarks } from './typing/asking';
import { lookupOf } from './typing/codes';
import { NO_CONVENTIONS, type Conventions } from './typing/conventions';
import { cellsAsDates, readDates } from './typing/date-cells';
import { suggestGaps } from './typing/disguised-gaps';
import { gapsOf } from './typing/gaps';
import { remarkOnLevels } from './typing/level-remarks';
import { remarkOnCodes, remarkOnDates, remarkOnNumbers } from './typing/notation-remarks';
import { numbersAsDates, suggestDates } from './typing/numbered-dates';
import { askAboutStrays } from './typing/strays';

export interface BuiltColumn extends Remarks {
  column: Column;
}

/** Types one raw column. `settings.missingCodes` includes the codes of the whole file. */
export function buildColumn(raw: RawColumn, settings: ColumnSettings, file: Conventions = NO_CONVENTIONS): BuiltColumn {
  const { type: chosen, keepSpellings } = settings;
  let cells = readCells(raw, settings, file);
  const remarks: Remarks[] = [];
  if (chosen === 'date' && cells.numberCount > 0) {
    const numbered = numbersAsDates(cells, settings);
    cells = readCells(raw, numbered.settings, file);
    remarks.push(numbered);
  }
  const dates = !chosen || chosen === 'date' ? readDates(cells, settings.dateOrder, file) : undefined;
  const { type, holds } = chosen ? chosenType(chosen) : inferType(cells, dates, keepSpellings);

  let notation: Column['notation'];
  if (holds === 'numbers') {
    const { mark, isUnusual } = cells.notation;
    if (mark && cells.numberCount === 0) requireAll(cells, type, 'a number', () => false);
    remarks.push(remarkOnNumbers(cells, settings.decimalMark !== undefined, file));
    if (mark) remarks.push(askAboutStrays(cells, holds));
    if (!NUMERIC_TYPES.includes(type)) remarks.push(remarkOnCodes(cells));
    else if (!chosen) remarks.push(suggestDates(raw, cells.numbers));
    if (isUnusual || settings.decimalMark) notation = { decimalMark: mark };
  } else if (holds === 'dates') {
    if (!dates) requireAll(cells, type, 'a date, such as 2024-03-31', () => false);
    else {
      remarks.push(remarkOnDates(cells, dates));
      if (type === 'date') cells = cellsAsDates(cells, dates);
      if (!dates.isInDoubt) remarks.push(askAboutStrays(cells, holds));
      if (dates.order) notation = { dateOrder: dates.order };
    }
  }
  if (holds && type !== 'text' && cells.wordCount > 0) cells = withWordsUnread(cells);

  const converted = convert(cells, type, keepSpellings);
  const { levels, values } = converted;
  const missingCount = values.length - cells.numberCount - cells.wordCount;
  const label = settings.label ?? raw.declared?.label;
  const levelLabels = isFactor({ type }) ? labelsOf(levels, raw, settings) : undefined;
  const gaps = missingCount > 0 ? gapsOf(cells) : undefined;
  const replacedCount = settings.replacements && countReplaced(cells);
  const column: Column = {
    name: raw.name,
    ...(label && { label }),
    type,
    values,
    levels,
    ...(levelLabels && { levelLabels }),
    missingCount,
    ...(gaps && { gaps }),
    ...(notation && { notation }),
    ...(replacedCount !== undefined && { replacedCount }),
  };
  remarks.push(remarkOnLevels(column, converted, !!raw.declared?.valueLabels?.length));
  return {
    column,
    warnings: remarks.flatMap(({ warnings }) => warnings),
    queries: [...remarks.flatMap(({ queries }) => queries), ...suggestGaps(cells, column)],
  };
}

function countReplaced({ raw, spellings, textCounts }: Cells): number {
  return spellings.reduce(
    (count, text, position) => count + (text === raw.texts[position] ? 0 : textCounts[position]),
    0,
  );
}

function chosenType(type: ColumnType): Inference {
  return { type, holds: type === 'date' ? 'dates' : NUMERIC_TYPES.includes(type) ? 'numbers' : undefined };
}

function convert(cells: Cells, type: ColumnType, keepSpellings?: boolean): Levels {
  switch (type) {
    case 'count':
      if (!areCounts(cells.numbers))
        requireAll(cells, type, 'a whole number of 0 or more', (row) => isCount(cells.numbers[row]));
      return { levels: [], values: cells.numbers };
    case 'continuous':
    case 'date':
      return { levels: [], values: cells.numbers };
    case 'binary':
      return requireTwoLevels(cells, factorLevels(cells, keepSpellings));
    case 'categorical':
    case 'ordinal':
      return factorLevels(cells, keepSpellings);
    case 'identifier':
    case 'text':
      return spelledLevels(cells);
  }
}

/** The analyst's labels, else the file's. */
function labelsOf(
  levels: string[],
  { declared }: RawColumn,
  { levelLabels = [] }: ColumnSettings,
): string[] | undefined {
  const chosen = new Map(levelLabels.map(({ level, label }) => [level, label]));
  const inFile = lookupOf(declared?.valueLabels?.map(({ value, label }) => [value, label]) ?? []);
  const labels = levels.map((level) => chosen.get(level) ?? inFile(level, parseNumber(level)));
  return labels.some(Boolean) ? labels.map((label, position) => label || levels[position]) : undefined;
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
