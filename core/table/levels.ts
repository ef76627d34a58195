import { isObserved, type Cells } from './cells';
import { parseNumber } from './numbers';
import { cellText } from './raw-table';

/** A column's distinct values, and each row's position among them (NaN where missing). */
export interface Levels {
  levels: string[];
  values: Float64Array;
  /** Spellings of a fraction that share a level, such as 250.1 and 250.10. */
  merged?: string[];
}

/** The cells as they are spelled, in order of first appearance. */
export function spelledLevels(cells: Cells): Levels {
  const { numbers, marks, texts } = cells.raw;
  const levels: string[] = [];
  const values = new Float64Array(numbers.length).fill(NaN);
  const levelOfText = new Int32Array(texts.length).fill(-1);
  const levelOfSpelling = new Map<string | number, number>();
  const levelOf = (row: number, key: string | number): number => {
    let level = levelOfSpelling.get(key);
    if (level === undefined) levelOfSpelling.set(key, (level = levels.push(cellText(cells.raw, row)) - 1));
    return level;
  };
  // A workbook can hold 7 both as a number and as text; the two are one level.
  const keyOf = (text: string): string | number => (String(parseNumber(text)) === text ? Number(text) : text);

  for (let row = 0; row < numbers.length; row++) {
    if (!isObserved(cells, row)) continue;
    const mark = marks[row];
    if (!Number.isNaN(numbers[row])) values[row] = levelOf(row, mark === 0 ? numbers[row] : cellText(cells.raw, row));
    else if (levelOfText[mark] >= 0) values[row] = levelOfText[mark];
    else values[row] = levelOfText[mark] = levelOf(row, keyOf(texts[mark]));
  }
  return { levels, values };
}

/** A factor's levels, sorted. Where all the cells are numbers they go by value, so that 1.0 and 1 are one level. */
export function factorLevels(cells: Cells): Levels {
  const { levels: spellings, values } = spelledLevels(cells);
  const byValue = cells.wordCount === 0 && !cells.hasDigitCodes;
  const names = byValue ? spellings.map((spelling) => String(parseNumber(spelling))) : spellings;
  const levels = [...new Set(names)].sort(compareLevels);
  const positions = new Map(levels.map((level, position) => [level, position]));
  const renumbered = names.map((name) => positions.get(name)!);
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) values[row] = renumbered[values[row]];
  const spellingCounts = new Int32Array(levels.length);
  for (const level of renumbered) spellingCounts[level]++;
  const merged = spellings.filter(
    (_, at) => spellingCounts[renumbered[at]] > 1 && !Number.isInteger(Number(names[at])),
  );
  return { levels, values, merged };
}

/** Numbers by value, then text by character code with capitals ignored: the same order on every machine. */
function compareLevels(first: string, second: string): number {
  const [a, b] = [parseNumber(first), parseNumber(second)];
  if (Number.isNaN(a) !== Number.isNaN(b)) return Number.isNaN(a) ? 1 : -1;
  const order = (x: string, y: string): number => (x < y ? -1 : Number(x > y));
  return a - b || order(first.toLowerCase(), second.toLowerCase()) || order(first, second);
}
