import { fewDigitCodes, withWordsUnread, type Cells } from './cells';
import { FACTOR_TYPES, type ColumnType } from './column';
import { levelKey, spelledLevels } from './levels';
import { markShownBy, splitSign } from './notation';
import { lookupOf } from './typing/codes';
import type { DateCells } from './typing/date-cells';
import { areWhole, distinctNumbers, rangeOf } from './typing/tally';

export interface Inference {
  type: ColumnType;
  /** What the cells are meant to be, so that any other cell is a stray. */
  holds?: 'numbers' | 'dates';
}

const LARGEST_COUNT = 30;
/** Text is categorical with this many levels, or with up to `MOST_LEVELS` if they average ten rows each. */
const FEW_LEVELS = 20;
const MOST_LEVELS = 100;
const LONGEST_IDENTIFIER = 40;

/** The type that the file declares, where the cells bear it out; else the one that they suggest. */
export function inferType(cells: Cells, dates: DateCells | undefined, keepSpellings = false): Inference {
  const { type, valueLabels = [] } = cells.raw.declared ?? {};
  const isEmpty = cells.numberCount + cells.wordCount === 0;
  if (type === 'identifier' || type === 'text') return { type };
  if (type === 'date' && (dates || isEmpty)) return { type, holds: 'dates' };
  if ((type && FACTOR_TYPES.includes(type)) || (valueLabels.length > 0 && isMostlyLabelled(cells))) {
    if (type === 'ordinal') return { type };
    return { type: countLevels(cells, keepSpellings) === 2 ? 'binary' : 'categorical' };
  }
  if ((type === 'continuous' || type === 'count') && (cells.numberCount > 0 || isEmpty)) {
    return { type: type === 'count' && areCounts(cells.numbers) ? type : 'continuous', holds: 'numbers' };
  }
  return typeOfCells(cells, dates, keepSpellings);
}

function typeOfCells(cells: Cells, dates: DateCells | undefined, keepSpellings: boolean): Inference {
  const { words, wordCount, numberCount } = cells;
  if (wordCount === 0) return { type: typeOfNumbers(cells), holds: 'numbers' };
  const observed = wordCount + numberCount;
  const named = hasIdentifierName(cells.raw.name);
  if (
    dates &&
    (2 * dates.dateCount >= observed || (2 * dates.distinctCount > words.length && dates.dateCount > numberCount))
  ) {
    if (!named || dates.dateCount === observed) return { type: dates.isInDoubt ? 'text' : 'date', holds: 'dates' };
  }
  if (!named && (!cells.hasDigitCodes || fewDigitCodes(cells).length > 0) && isMostlyNumbers(cells)) {
    return { type: cells.notation.mark ? typeOfNumbers(withWordsUnread(cells)) : 'text', holds: 'numbers' };
  }

  const distinct = countLevels(cells, keepSpellings);
  if (named && distinct === observed) return { type: 'identifier' };
  if (distinct === 2) return { type: 'binary' };
  if (hasFewLevels(distinct, observed)) return { type: 'categorical' };
  const isKey = distinct === observed && observed >= 10 && words.every(({ length }) => length <= LONGEST_IDENTIFIER);
  return { type: named || isKey ? 'identifier' : 'text' };
}

function typeOfNumbers(cells: Cells): ColumnType {
  const { numbers, numberCount } = cells;
  if (numberCount === 0) return 'continuous';
  const isKey = hasIdentifierName(cells.raw.name) && areWhole(numbers);
  // Long codes can differ and yet round to one double, so they are counted as they are spelled.
  const distinct = cells.hasDigitCodes ? spelledLevels(cells).levels.length : distinctNumbers(numbers, 3).length;
  if (distinct === 2) return isKey && numberCount === 2 ? 'identifier' : 'binary';
  if (isKey) return 'identifier';
  if (cells.hasDigitCodes) return hasFewLevels(distinct, numberCount) ? 'categorical' : 'identifier';
  return rangeOf(numbers).highest <= LARGEST_COUNT && areCounts(numbers) ? 'count' : 'continuous';
}

/** By rows, or by different values: a laboratory column may say "not done" in most of its rows. */
function isMostlyNumbers(cells: Cells): boolean {
  const { numbers, numberCount, wordCount, words, spellings, isWordText, textCounts } = cells;
  let [rows, texts] = [0, 0];
  spellings.forEach((text, position) => {
    if (!isWordText[position] || !markShownBy(cells.notation.sign ? (splitSign(text)?.number ?? text) : text)) return;
    rows += textCounts[position];
    texts++;
  });
  if (numberCount + rows >= wordCount - rows) return true;
  const needed = Math.max(2, words.length - texts) + 1;
  return texts + (numberCount > 0 ? distinctNumbers(numbers, needed).length : 0) >= needed;
}

/** A scale with labels at its ends alone, or an age with a label for 999, stays a number. */
function isMostlyLabelled({ raw, numbers, words }: Cells): boolean {
  const labels = raw.declared!.valueLabels!;
  const labelOf = lookupOf(labels.map(({ value, label }) => [value, label]));
  const values = distinctNumbers(numbers, 2 * labels.length + 1);
  const labelled =
    values.filter((value) => labelOf('\0', value)).length + words.filter((word) => labelOf(word, NaN)).length;
  return 3 * labelled >= 2 * (values.length + words.length) && labelled > 0;
}

function countLevels(cells: Cells, keepSpellings: boolean): number {
  if (cells.wordCount === 0 && !cells.hasDigitCodes) return distinctNumbers(cells.numbers, 3).length;
  const spellings = cells.numberCount === 0 ? cells.words : spelledLevels(cells).levels;
  if (spellings.length > 10 * MOST_LEVELS) return spellings.length;
  return new Set(spellings.map(levelKey(cells, keepSpellings))).size;
}

export function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}

export function areCounts(numbers: Float64Array): boolean {
  return rangeOf(numbers).lowest >= 0 && areWhole(numbers);
}

function hasFewLevels(distinct: number, observed: number): boolean {
  if (distinct > 1 && distinct === observed) return false;
  return distinct <= FEW_LEVELS || (distinct <= MOST_LEVELS && observed >= 10 * distinct);
}

/** "id", "record_id", "PatientID", "usubjid" or "NHS number", but not "lipid", "covid" or "id_score". */
export function hasIdentifierName(name: string): boolean {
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
