import { formatCount, listOf } from '../common/words';
import type { GapKind } from './column';
import type { ColumnSettings } from './dataset';
import { markShownBy, numberIn, splitSign, startsWithLetter, typedNumber, type DecimalMark } from './notation';
import { isDigitCode } from './numbers';
import { cellText, type RawColumn } from './raw-table';
import { codesOf, type Codes } from './typing/codes';
import { NO_CONVENTIONS, type Conventions } from './typing/conventions';
import { decideMark, markEvidence, type MarkDecision } from './typing/decimal-mark';
import { sharedSign } from './typing/shared-sign';
import { quoted, spellOut } from './typing/spelling';
import { countMarks, rangeOf } from './typing/tally';

/** A raw column with its codes and notation applied. Each cell is now a gap, a number, or a word (any other text). */
export interface Cells {
  /** The file's column, with those numbers that needed a second look held as texts. */
  readonly raw: RawColumn;
  /** NaN for words and gaps. The raw column's own array wherever the two would be equal. */
  readonly numbers: Float64Array;
  /** For each of the raw column's texts: its rows, itself or its replacement, 1 if a word, and its kind if a gap. */
  readonly textCounts: Int32Array;
  readonly spellings: readonly string[];
  readonly isWordText: Uint8Array;
  readonly gapKinds: readonly (GapKind | undefined)[];
  /** The distinct words. */
  readonly words: readonly string[];
  readonly numberCount: number;
  readonly wordCount: number;
  /** Whether some numbers are written as codes, such as 007. */
  readonly hasDigitCodes: boolean;
  /** While there is no mark, the cells that depend on it are words. */
  readonly notation: Notation;
}

export interface Notation extends MarkDecision {
  /** Whether any cell is written otherwise than as 1234.5. */
  isUnusual: boolean;
  /** A percent sign, currency sign or unit that every number has. */
  sign?: string;
}

export function readCells(file: RawColumn, settings: ColumnSettings, conventions: Conventions = NO_CONVENTIONS): Cells {
  const codes = codesOf(file, settings);
  const { decimalMark } = settings;
  let { raw } = codes;
  let textCounts = countMarks(raw.numbers, raw.marks, raw.texts.length);
  const open = textCounts.slice();
  for (let at = 0; at < open.length; at++)
    if (startsWithLetter(raw.texts[at]) || isCoded(codes, raw.texts[at])) open[at] = 0;
  const sign = sharedSign(raw, open, settings.type);
  const bare = (texts: readonly string[]): readonly string[] =>
    sign ? texts.map((text) => splitSign(text)?.number ?? text) : texts;
  const evidence = markEvidence(raw, bare(raw.texts), open);
  const decision = decimalMark ? { mark: decimalMark } : decideMark(raw, evidence, conventions);
  const { mark } = decision;
  if (mark !== 'point' && !raw.declared?.numbersAreExact) {
    raw = spellOut(raw, (value, paddedDecimals) => paddedDecimals > 0 || !Number.isInteger(value));
    if (raw !== codes.raw) textCounts = countMarks(raw.numbers, raw.marks, raw.texts.length);
  }

  const texts = bare(raw.texts);
  const values = new Float64Array(texts.length);
  for (let at = 0; at < texts.length; at++) values[at] = valueOf(texts[at], mark);
  if (!decimalMark && evidence.point + evidence.comma > 0 && evidence.either.length > 0)
    dropLoneThousands(raw, texts, values, codes);
  const gapKinds = raw.texts.map((text, position) => codes.gapOf(text, values[position]));
  const spellings = settings.replacements ? raw.texts.map((text) => codes.replacementOf(text) ?? text) : raw.texts;
  const isWordText = new Uint8Array(values.length);
  const words: string[] = [];
  let [textNumberCount, wordCount, hasDigitCodes, isUnusual] = [0, 0, false, false];
  spellings.forEach((text, position) => {
    const isReplaced = codes.replacementOf(raw.texts[position]) !== undefined;
    if (gapKinds[position] || textCounts[position] === 0) values[position] = NaN;
    else if (Number.isNaN(isReplaced ? (values[position] = typedNumber(text)) : values[position])) {
      isWordText[position] = 1;
      wordCount += textCounts[position];
      words.push(text);
    } else {
      textNumberCount += textCounts[position];
      hasDigitCodes ||= isDigitCode(text);
      isUnusual ||= !isReplaced && (mark === 'comma' || text.includes(','));
    }
  });

  return {
    raw,
    numbers: textNumberCount > 0 ? withTextValues(raw, values) : raw.numbers,
    textCounts,
    spellings,
    isWordText,
    gapKinds,
    words,
    numberCount: raw.numbers.length - rangeOf(raw.numbers).nanCount + textNumberCount,
    wordCount,
    hasDigitCodes,
    notation: { ...decision, isUnusual, sign },
  };
}

function isCoded(codes: Codes, text: string): boolean {
  return codes.replacementOf(text) !== undefined || codes.gapOf(text, NaN) !== undefined;
}

function valueOf(text: string, mark: DecimalMark | undefined): number {
  return !mark && markShownBy(text) === 'either' ? NaN : numberIn(text, mark ?? 'point');
}

/** Among 1.5 and 2.25, the cell 1,234 is as likely a slip of the mark as a thousand: it is left as a word. */
function dropLoneThousands(raw: RawColumn, texts: readonly string[], values: Float64Array, codes: Codes): void {
  const isLone = texts.map((text, position) => Math.abs(values[position]) >= 1000 && markShownBy(text) === 'either');
  const { lowest, highest } = rangeOf(raw.numbers);
  const isLarge = (value: number, position: number): boolean =>
    Math.abs(value) >= 100 && !isLone[position] && !isCoded(codes, raw.texts[position]);
  if (highest >= 100 || lowest <= -100 || values.some(isLarge)) return;
  isLone.forEach((lone, position) => lone && (values[position] = NaN));
}

function withTextValues({ numbers, marks }: RawColumn, values: Float64Array): Float64Array {
  const filled = numbers.slice();
  for (let row = 0; row < filled.length; row++) if (Number.isNaN(filled[row])) filled[row] = values[marks[row]];
  return filled;
}

/** The same cells with their words set aside, to wait for the analyst's answer. */
export function withWordsUnread(cells: Cells): Cells {
  const { raw, isWordText, gapKinds } = cells;
  return {
    ...cells,
    gapKinds: gapKinds.map((kind, position) =>
      isWordText[position] ? { code: raw.texts[position], unread: true } : kind,
    ),
    isWordText: new Uint8Array(isWordText.length),
    words: [],
    wordCount: 0,
  };
}

/** The positions of texts such as 05, if under a tenth of the numbers are written so: they may be slips, not codes. */
export function fewDigitCodes({ hasDigitCodes, spellings, gapKinds, textCounts, numberCount }: Cells): number[] {
  if (!hasDigitCodes) return [];
  const positions = spellings.flatMap((text, position) => (!gapKinds[position] && isDigitCode(text) ? [position] : []));
  return 10 * positions.reduce((sum, position) => sum + textCounts[position], 0) < numberCount ? positions : [];
}

export function isWord({ raw, isWordText }: Pick<Cells, 'raw' | 'isWordText'>, row: number): boolean {
  return Number.isNaN(raw.numbers[row]) && isWordText[raw.marks[row]] === 1;
}

function isObserved(cells: Cells, row: number): boolean {
  return !Number.isNaN(cells.numbers[row]) || isWord(cells, row);
}

/** The rows of the observed cells that pass `test`, up to `most` of them. */
export function rowsWhere(cells: Cells, test: (row: number) => boolean, most = Infinity): number[] {
  const rows: number[] = [];
  for (let row = 0; row < cells.numbers.length && rows.length < most; row++) {
    if (test(row) && isObserved(cells, row)) rows.push(row);
  }
  return rows;
}

/** The different texts at these rows, each with the first row that has it: `"<0.5" (data row 3) and 2 more`. */
export function nameCells({ raw }: Cells, rows: readonly number[]): string {
  const firstRows = new Map<string, number>();
  for (const row of rows) if (!firstRows.has(cellText(raw, row))) firstRows.set(cellText(raw, row), row);
  const most = 6;
  const named = [...firstRows].map(([text, row], index) =>
    index < most ? `${quoted(text)} (data row ${formatCount(row + 1)})` : '',
  );
  return listOf(named, 'and', most);
}
