import { countOf } from '../common/words';
import { countDistinctNumbers, isWord, nameCells, rowsWhere, type Cells } from './cells';
import type { ColumnType } from './column';
import { parseDate } from './dates';
import { spelledLevels } from './levels';
import { doubtfulPoint, foreignNotation } from './notation';
import { cellText } from './raw-table';

export interface Inference {
  type: ColumnType;
  warning?: string;
}

const LARGEST_COUNT = 30;
/** Text is categorical with this many levels, or with up to `MOST_LEVELS` if they average ten rows each. */
const FEW_LEVELS = 20;
const MOST_LEVELS = 100;
const LONGEST_IDENTIFIER = 40;

export function inferType(cells: Cells): Inference {
  const { words, wordCount, numberCount } = cells;
  if (wordCount === 0) {
    const warning = doubtfulPoint(cells);
    return warning ? { type: 'text', warning } : { type: typeOfNumbers(cells) };
  }
  if (numberCount === 0 && words.every(isDate)) return { type: 'date' };

  const observed = wordCount + numberCount;
  const distinct = numberCount === 0 ? words.length : spelledLevels(cells).levels.length;
  const named = hasIdentifierName(cells.raw.name);
  if (named && distinct === observed) return { type: 'identifier' };
  const warning = named ? undefined : (foreignNotation(cells) ?? strayCells(cells, distinct - words.length));
  if (warning) return { type: 'text', warning };
  if (distinct === 2) return { type: 'binary' };
  if (hasFewLevels(distinct, observed)) return { type: 'categorical' };
  const isKey = distinct === observed && observed >= 10 && words.every(({ length }) => length <= LONGEST_IDENTIFIER);
  return { type: named || isKey ? 'identifier' : 'text' };
}

function typeOfNumbers(cells: Cells): ColumnType {
  const { numbers, numberCount } = cells;
  if (numberCount === 0) return 'continuous';
  const isKey = hasIdentifierName(cells.raw.name) && allObserved(numbers, Number.isInteger);
  // Long codes can differ and yet round to one double, so they are counted as they are spelled.
  const distinct = cells.hasDigitCodes ? spelledLevels(cells).levels.length : countDistinctNumbers(cells, 3);
  if (distinct === 2) return isKey && numberCount === 2 ? 'identifier' : 'binary';
  if (isKey) return 'identifier';
  if (cells.hasDigitCodes) return hasFewLevels(distinct, numberCount) ? 'categorical' : 'identifier';
  return allObserved(numbers, (value) => isCount(value) && value <= LARGEST_COUNT) ? 'count' : 'continuous';
}

export function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}

function isDate(text: string): boolean {
  return !Number.isNaN(parseDate(text));
}

function allObserved(numbers: Float64Array, test: (value: number) => boolean): boolean {
  for (let row = 0; row < numbers.length; row++) if (!Number.isNaN(numbers[row]) && !test(numbers[row])) return false;
  return true;
}

function hasFewLevels(distinct: number, observed: number): boolean {
  if (distinct > 1 && distinct === observed) return false;
  return distinct <= FEW_LEVELS || (distinct <= MOST_LEVELS && observed >= 10 * distinct);
}

/** "id", "record_id", "PatientID", "usubjid" or "NHS number", but not "lipid", "covid" or "id_score". */
function hasIdentifierName(name: string): boolean {
  const spaced = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim()
    .toLowerCase();
  return (
    /(?:^| )(?:id|identifier|mrn|uuid|eid|seqn)$/.test(spaced) ||
    /^(?:p|pt|pat|patient|u?subj|subject|study|record|case|participant|nhs|id) ?(?:id|no|num|number|idnum)$/.test(
      spaced,
    )
  );
}

/** A column of numbers or dates with something else in a few cells. */
function strayCells(cells: Cells, distinctNumbers: number): string | undefined {
  const { raw, words, wordCount, numberCount } = cells;
  const dates = new Set(words.filter(isDate));
  const isNumeric = numberCount >= wordCount || (distinctNumbers > 2 && distinctNumbers > words.length);
  if (!isNumeric && dates.size === 0) return undefined;
  const strays = rowsWhere(cells, (row) => (isNumeric ? isWord(cells, row) : !dates.has(cellText(raw, row))));
  if (!isNumeric && 2 * strays.length > wordCount + numberCount && 2 * dates.size <= words.length) return undefined;
  return (
    `"${raw.name}" was read as text, because among its ${isNumeric ? 'numbers' : 'dates'} it has ` +
    `${countOf(strays.length, 'other cell')}: ${nameCells(cells, strays)}. If such a cell means "missing", add it as a ` +
    "missing code. Otherwise correct it in the file, or set the column's type to categorical."
  );
}
