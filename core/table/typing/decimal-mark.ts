import { markShownBy, numberIn, type DecimalMark } from '../notation';
import { cellText, type RawColumn } from '../raw-table';
import type { Conventions } from './conventions';
import { areWhole, rangeOf } from './tally';

/** What a column's own cells show about its decimal mark. */
export interface MarkEvidence {
  /** Cells that can be read in only one way, counted until the lead is clear. */
  point: number;
  comma: number;
  /** Some of the cells that can be read in both ways, such as 1,234. */
  either: string[];
}

export interface MarkDecision {
  /** Absent where the column cannot be read without asking. */
  mark?: DecimalMark;
  /** A cell that could be read in both ways, where the column itself does not settle it. */
  example?: string;
}

/** So many cells that can be read in both ways, and none that cannot, leave the matter to the rest of the file. */
const ENOUGH = 5000;

/** `counts` has the rows of each text, or 0 for one to pass over. */
export function markEvidence(raw: RawColumn, texts: readonly string[], counts: ArrayLike<number>): MarkEvidence {
  const evidence: MarkEvidence = { point: 0, comma: 0, either: [] };
  for (let position = 0; position < texts.length; position++) {
    const shown = counts[position] > 0 ? markShownBy(texts[position]) : undefined;
    if (shown === 'either') evidence.either.push(texts[position]);
    else if (shown) evidence[shown] += counts[position];
  }
  const { numbers, marks, declared } = raw;
  if (declared?.numbersAreExact) return evidence;
  if (evidence.comma + evidence.either.length === 0 && areWhole(numbers) && !marks.includes(3)) return evidence;

  for (let row = 0, seen = 0; row < numbers.length && evidence.point <= evidence.comma && seen < ENOUGH; row++) {
    const size = Math.abs(numbers[row]);
    if (Number.isNaN(size) || (marks[row] === 0 && Number.isInteger(size))) continue;
    const hasThreeDecimals = marks[row] > 0 ? marks[row] === 3 : isRoundTo(size, 1000) && !isRoundTo(size, 100);
    if (!hasThreeDecimals || size < 1 || size >= 1000) evidence.point++;
    else if (seen++ < 50) evidence.either.push(cellText(raw, row));
  }
  return evidence;
}

function isRoundTo(value: number, parts: number): boolean {
  return Math.round(value * parts) / parts === value;
}

/** The column's own cells decide. Where they cannot, the other columns and the delimiter do, if they agree. */
export function decideMark(raw: RawColumn, { point, comma, either }: MarkEvidence, file: Conventions): MarkDecision {
  if (point + comma > 0) return { mark: comma > point ? 'comma' : 'point' };
  if (either.length === 0) return { mark: 'point' };
  const example = either[0];
  const written: DecimalMark = example.includes(',') ? 'comma' : 'point';
  if (either.some((text) => text.includes(',') !== (written === 'comma'))) return { example };

  const usual = file.delimiter === ',' ? 'point' : file.delimiter === ';' ? 'comma' : undefined;
  const isGrouped = looksGrouped(raw, either, written);
  const shown = [...file.marks()];
  if (shown.length === 2)
    return written === 'point' && usual === 'point' && !isGrouped ? { mark: 'point' } : { example };
  const mark = shown.at(0);
  if (mark === written) return isGrouped ? { example } : { mark };
  if (mark) return isGrouped || usual === mark ? { mark, example } : { example };
  if (written === 'point') return usual === 'comma' || isGrouped ? { example } : { mark: 'point' };
  return usual === 'point' && isGrouped ? { mark: 'point', example } : { example };
}

/** As in 987, 1.216 and 1.100: bare hundreds beside small numbers that all have three decimals. */
function looksGrouped({ numbers, marks }: RawColumn, either: string[], written: DecimalMark): boolean {
  const { highest } = rangeOf(numbers);
  if (highest < 100 || highest >= 1000) return false;
  const small = either.filter((text) => Math.abs(numberIn(text, written)) < 100);
  if (2 * small.length < either.length) return false;
  // The rare condition comes first, since a million unpredictable branches are slow.
  for (let row = 0; row < numbers.length; row++) {
    if (numbers[row] === Math.floor(numbers[row]) && numbers[row] >= 100 && marks[row] === 0) return true;
  }
  return false;
}
