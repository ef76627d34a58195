import type { Cells } from './cells';
import { parseNumber } from './numbers';
import { cellText } from './raw-table';
import { lookupOf } from './typing/codes';
import { groupBy } from './typing/group-by';
import { foldSpelling } from './typing/spelling';
import { areWhole, distinctNumbers, lookUp, rangeOf } from './typing/tally';

/** A column's distinct values, and each row's position among them (NaN where missing). */
export interface Levels {
  levels: string[];
  values: Float64Array;
  /** Spellings of a fraction that share a level, such as 250.1 and 250.10. */
  equalNumbers?: string[];
  /** For each level that is spelled in several ways, those spellings. */
  alike?: string[][];
}

/** The cells as they are spelled, in order of first appearance, with the rows of each. */
export function spelledLevels(cells: Cells): Levels & { counts: Int32Array } {
  const { numbers, marks } = cells.raw;
  const { spellings, gapKinds } = cells;
  if (rangeOf(numbers).nanCount === numbers.length && spellings === cells.raw.texts) return levelsOfTexts(cells);
  const levels: string[] = [];
  const values = new Float64Array(numbers.length);
  const counts = new Int32Array(cells.numberCount + cells.words.length);
  const levelOfText = new Float64Array(gapKinds.length).map((_, position) => (gapKinds[position] ? NaN : -1));
  const levelOfSpelling = new Map<string | number, number>();
  const levelOf = (key: string | number): number => {
    let level = levelOfSpelling.get(key);
    if (level === undefined) levelOfSpelling.set(key, (level = levels.push(String(key)) - 1));
    return level;
  };
  // A workbook can hold 7 both as a number and as text; the two are one level.
  const keyOf = (text: string): string | number => (String(parseNumber(text)) === text ? Number(text) : text);
  const isSerial = cells.wordCount === 0 && cells.numbers === numbers && isRising(numbers);

  for (let row = 0; row < numbers.length; row++) {
    const mark = marks[row];
    let level: number;
    if (Number.isNaN(numbers[row])) {
      if (levelOfText[mark] < 0) levelOfText[mark] = levelOf(keyOf(spellings[mark]));
      level = levelOfText[mark];
    } else if (isSerial) level = levels.push(cellText(cells.raw, row)) - 1;
    else level = levelOf(mark === 0 ? numbers[row] : cellText(cells.raw, row));
    values[row] = level;
    if (level >= 0) counts[level | 0]++;
  }
  return { levels, values, counts };
}

/** With no number cell and no replacement, the texts are the levels. */
function levelsOfTexts({ raw: { marks, texts }, gapKinds, textCounts }: Cells): Levels & { counts: Int32Array } {
  const levels: string[] = [];
  const counts = new Int32Array(texts.length);
  const levelOfText = new Float64Array(texts.length).fill(NaN);
  for (let position = 0; position < texts.length; position++) {
    if (gapKinds[position] || textCounts[position] === 0) continue;
    counts[levels.length] = textCounts[position];
    levelOfText[position] = levels.push(texts[position]) - 1;
  }
  const values = new Float64Array(marks.length);
  for (let row = 0; row < values.length; row++) values[row] = levelOfText[marks[row]];
  return { levels, values, counts };
}

/** Serial numbers are all different, which spares a look-up for each row. */
function isRising(numbers: Float64Array): boolean {
  for (let row = 1; row < numbers.length; row++) if (!(numbers[row] > numbers[row - 1])) return false;
  return true;
}

/** Spellings with the same key are one level. What the file labels separately is separate. */
export function levelKey({ raw }: Cells, keepSpellings: boolean): (text: string) => string {
  const labelled = new Set(raw.declared?.valueLabels?.map(({ value }) => value));
  return (text) => (keepSpellings || labelled.has(text) ? `=${text}` : `~${foldSpelling(text)}`);
}

/** A factor's levels, in the order that the file declares, else sorted. */
export function factorLevels(cells: Cells, keepSpellings = false): Levels {
  const positionOf = lookupOf(cells.raw.declared?.valueLabels?.map(({ value }, at) => [value, String(at)]) ?? []);
  const rank = (level: string): number => Number(positionOf(level, parseNumber(level)) ?? Number.MAX_SAFE_INTEGER);
  const sorted = (names: string[]): string[] => names.sort((a, b) => rank(a) - rank(b) || compareLevels(a, b));
  if (cells.wordCount === 0 && !cells.hasDigitCodes) return levelsByValue(cells, sorted);

  const { levels: spellings, values, counts } = spelledLevels(cells);
  const keyOf = levelKey(cells, keepSpellings);
  const groups = groupBy([...spellings.keys()], (at) => keyOf(spellings[at]));
  const names: string[] = [];
  const alike: string[][] = [];
  for (const group of groups.values()) {
    group.sort((a, b) => counts[b] - counts[a] || compareLevels(spellings[a], spellings[b]));
    for (const at of group) names[at] = spellings[group[0]];
    if (group.length > 1) alike.push(group.map((at) => spellings[at]));
  }
  const levels = sorted([...new Set(names)]);
  const positions = new Map(levels.map((level, position) => [level, position]));
  const renumbered = Int32Array.from(names, (name) => positions.get(name)!);
  return { levels, values: lookUp(values, renumbered, 0, values), alike };
}

/** Where all the cells are numbers they go by value, so that 1.0 and 1 are one level. */
function levelsByValue(cells: Cells, sorted: (names: string[]) => string[]): Levels {
  const { numbers } = cells;
  const levels = sorted(distinctNumbers(numbers, Infinity).map(String));
  if (levels.every((level, position) => level === String(position))) return { levels, values: numbers };
  const positions = new Map(levels.map((level, position) => [Number(level), position]));
  const { lowest, highest } = rangeOf(numbers);
  if (highest - lowest < 10_000 && areWhole(numbers)) {
    const table = Array.from({ length: highest - lowest + 1 }, (_, at) => positions.get(lowest + at) ?? NaN);
    return { levels, values: lookUp(numbers, table, lowest) };
  }
  const values = numbers.map((value) => positions.get(value) ?? NaN);
  if (areWhole(numbers)) return { levels, values };

  const spellings = spelledLevels(cells).levels.filter((text) => parseNumber(text) % 1);
  const counts = new Map<number, number>();
  for (const text of spellings) counts.set(Number(text), (counts.get(Number(text)) ?? 0) + 1);
  return { levels, values, equalNumbers: spellings.filter((text) => counts.get(Number(text))! > 1) };
}

/** Numbers by value, then text by character code with capitals ignored: the same order on every machine. */
function compareLevels(first: string, second: string): number {
  const [a, b] = [parseNumber(first), parseNumber(second)];
  if (Number.isNaN(a) !== Number.isNaN(b)) return Number.isNaN(a) ? 1 : -1;
  const order = (x: string, y: string): number => (x < y ? -1 : Number(x > y));
  return a - b || order(first.toLowerCase(), second.toLowerCase()) || order(first, second);
}
