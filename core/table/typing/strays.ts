import { countOf } from '../../common/words';
import { isWord, nameCells, rowsWhere, type Cells } from '../cells';
import { markShownBy, numberIn, type DecimalMark } from '../notation';
import type { Query } from '../query';
import { answer, cellsOfTexts, gapAnswers, nameRows, type Answer, type Remarks } from './asking';
import { groupBy } from './group-by';
import { foldSpelling, quoted } from './spelling';

/** A way to give a stray a value. */
interface Reading {
  label: string;
  value: number;
}

/** Strays that one answer can settle: all the "<" cells, say, or all the spellings of "pending". */
interface Group {
  positions: number[];
  rows: number;
}

const MOST_QUESTIONS = 6;

/** Questions about the words in a column of numbers or dates. */
export function askAboutStrays(cells: Cells, holds: 'numbers' | 'dates'): Remarks {
  if (cells.wordCount === 0) return { warnings: [], queries: [] };
  const { raw, isWordText, textCounts } = cells;
  const mark = cells.notation.mark ?? 'point';
  const readingsOf = (position: number): Reading[] => (holds === 'numbers' ? readings(raw.texts[position], mark) : []);
  const positions = raw.texts.flatMap((_, position) => (isWordText[position] ? [position] : []));
  const groupsBy = (keyOf: (position: number) => string): Group[] =>
    [...groupBy(positions, keyOf).values()]
      .map((group) => ({ positions: group, rows: group.reduce((sum, position) => sum + textCounts[position], 0) }))
      .sort((first, second) => second.rows - first.rows);

  const spelling = (position: number): string => foldSpelling(raw.texts[position]);
  let groups = groupsBy(spelling);
  if (groups.length > MOST_QUESTIONS)
    groups = groupsBy((position) => readingsOf(position)[0]?.label ?? spelling(position));
  const rest = groups.length > MOST_QUESTIONS ? groups.splice(MOST_QUESTIONS - 1) : [];
  if (rest.length > 0) {
    groups.push({
      positions: rest.flatMap((group) => group.positions),
      rows: rest.reduce((sum, { rows }) => sum + rows, 0),
    });
  }

  const warning =
    `Among its ${holds}, "${raw.name}" has ${countOf(cells.wordCount, 'other cell')}: ` +
    `${nameCells(
      cells,
      rowsWhere(cells, (row) => isWord(cells, row), 10_000),
    )}. Say what such a cell means: a missing code, ` +
    'not applicable or a value, or change the type. Until then the column cannot be analysed.';
  return { warnings: [warning], queries: groups.map((group) => question(cells, group, holds, readingsOf)) };
}

function question(
  cells: Cells,
  { positions, rows }: Group,
  holds: string,
  readingsOf: (position: number) => Reading[],
): Query {
  const { name } = cells.raw;
  const texts = positions.map((position) => cells.raw.texts[position]);
  const options = positions.map(readingsOf);
  const values = options[0].flatMap(({ label, value }, at): Answer[] => {
    if (options.some((own) => own[at]?.label !== label)) return [];
    const replacements = texts.map((text, index) => ({ text, value: String(options[index][at].value) }));
    return [answer(name, texts.length === 1 ? `${label} (${value})` : label, { replacements })];
  });
  const first = cellsOfTexts(cells, positions);
  const found =
    texts.length === 1
      ? quoted(texts[0])
      : `${quoted(texts[0])} and ${countOf(texts.length - 1, 'other entry', 'other entries')}`;
  const otherType =
    holds === 'numbers'
      ? answer(name, 'Treat the column as categories', { type: 'categorical' })
      : answer(name, 'Treat the column as text', { type: 'text' });
  return {
    kind: 'question',
    message:
      `"${name}" holds ${holds}, but has ${found} in ${nameRows(first, rows)}. What ` +
      `${texts.length === 1 ? 'does it' : 'do they'} mean?`,
    columns: [name],
    cells: first,
    answers: [...values, ...gapAnswers(name, texts), otherType],
    ...(texts.length === 1 && { replaceable: texts[0] }),
  };
}

function readings(text: string, mark: DecimalMark): Reading[] {
  const other = mark === 'point' ? 'comma' : 'point';
  const read = (number: string): number => numberIn(number, markShownBy(number) === other ? other : mark);
  const found = (...options: Reading[]): Reading[] => options.filter(({ value }) => !Number.isNaN(value));
  if (markShownBy(text)) {
    return found(
      { label: `The ${other} marks decimals`, value: numberIn(text, other) },
      { label: `The ${other} marks thousands`, value: numberIn(text, mark) },
    );
  }
  const [, side, limit] = /^([<≤>≥])=?\s*(.+)$/.exec(text) ?? [];
  if (side) {
    const half = '<≤'.includes(side) && read(limit) > 0 ? read(limit) / 2 : NaN;
    return found({ label: 'Half the limit', value: half }, { label: 'The limit itself', value: read(limit) });
  }
  if (/\d[-−]$/.test(text)) return found({ label: 'A negative number', value: -read(text.slice(0, -1)) });
  const [, inBrackets] = /^\((.+)\)$/.exec(text) ?? [];
  if (inBrackets)
    return found(
      { label: 'A negative number', value: -read(inBrackets) },
      { label: 'Without the brackets', value: read(inBrackets) },
    );
  const [, before, number, after] = /^(\p{Sc}|[~≈']|)\s?([-−]?[\d.,]*\d)\s?([^\d\s]\S{0,11}|)$/u.exec(text) ?? [];
  const isRange = /^[-–/:]\d/.test(after ?? '');
  return number && !isRange ? found({ label: `Without "${before || after}"`, value: read(number) }) : [];
}
