import { countOf } from '../common/words';
import { countDistinctNumbers, isWord, nameCells, rowsWhere, type Cells } from './cells';
import type { ColumnType } from './column';
import { parseDate } from './dates';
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

const GROUPED_NUMBER = /^[+-]?\d[\d.]*(?:[,'’\s]\d[\d.]*)+$/;
const LOCAL_DATE =
  /^(?:\d{1,2}[-/. ](?:\d{1,2}|\p{L}{3,9})[-/. ]\d{2,4}|\d{4}[/.]\d\d?[/.]\d\d?|\p{L}{3,9} \d\d?, \d{4})(?:\s|$)/u;

export function inferType(cells: Cells): Inference {
  const { words, wordCount, numberCount } = cells;
  if (wordCount === 0) return { type: typeOfNumbers(cells) };
  if (numberCount === 0 && words.every(isDate)) return { type: 'date' };

  const observed = wordCount + numberCount;
  const distinct = words.length + countDistinctNumbers(cells, Infinity);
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
  if (countDistinctNumbers(cells, 3) === 2) return isKey && numberCount === 2 ? 'identifier' : 'binary';
  if (isKey) return 'identifier';
  if (cells.hasDigitCodes) {
    return hasFewLevels(countDistinctNumbers(cells, MOST_LEVELS + 1), numberCount) ? 'categorical' : 'identifier';
  }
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

/** Numbers and dates whose meaning depends on the country they were written in. */
function foreignNotation(cells: Cells): string | undefined {
  const mostly = (notation: RegExp): string | undefined => {
    const matches = cells.words.filter((word) => notation.test(word));
    return matches.length > cells.words.length / 2 ? matches[0] : undefined;
  };
  const date = mostly(LOCAL_DATE);
  if (date) {
    return (
      `"${cells.raw.name}" was read as text, because the order of day and month in dates such as "${date}" varies. ` +
      'To use them as dates, write them as 2024-03-31, or open the Excel workbook itself.'
    );
  }
  const number = mostly(GROUPED_NUMBER);
  if (!number) return undefined;
  return (
    `"${cells.raw.name}" was read as text, because "${number}" has a decimal comma or a thousands separator. ` +
    'Save the file with decimal points and no separators, or open the Excel workbook itself.'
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
