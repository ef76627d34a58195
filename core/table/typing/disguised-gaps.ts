import type { Cells } from '../cells';
import { isFactor, type Column } from '../column';
import { formatDate, parseDate } from '../dates';
import { typedNumber } from '../notation';
import type { Query } from '../query';
import { cellsOfTexts, firstCells, gapAnswers, nameRows } from './asking';
import { groupBy } from './group-by';
import { meansNotApplicable } from './codes';
import { suspectNumbers } from './disguised-numbers';
import { foldSpelling, quoted } from './spelling';
import { rangeOf } from './tally';

/** As `foldSpelling` leaves them. "None" and "other" are answers, so they are not here. */
const GAP_WORDS = [
  /unknown|unk|missing|not(?:known|recorded|available|done|stated|reported|assessed|measured|answered)/,
  /unknown\/notreported|don['’]?tknow|donotknow|refused|declined|prefernottosay|no(?:data|answer)/,
  /pending|n\.[adk]|n\/[dk]|<na>|\\n|\(?blank\)?|[-–—]+|\?{2,}|-9+|9{3,}|unbekannt|k\.a|inconnu/,
  /desconocido/,
]
  .map(({ source }) => source)
  .join('|');
const GAP_WORD = new RegExp(`^(?:${GAP_WORDS})$`);
const PLACEHOLDER_DATES = ['1899-12-30', '1899-12-31', '1900-01-01', '9999-09-09', '9999-12-31'].map(parseDate);

function meansGap(text: string): boolean {
  return text.length <= 30 && (GAP_WORD.test(foldSpelling(text)) || meansNotApplicable(text));
}

/** Values that may stand for gaps. Nothing changes until the analyst agrees. */
export function suggestGaps(cells: Cells, column: Column): Query[] {
  if (column.type === 'identifier' || column.type === 'text') return [];
  if (column.type === 'date') {
    const { lowest, highest } = rangeOf(column.values);
    return PLACEHOLDER_DATES.filter((day) => day === lowest || day === highest).map((day) =>
      suggestValue(cells, column.values, day, formatDate(day), 'a date that databases use for "none"'),
    );
  }
  if (cells.wordCount > 0 || cells.hasDigitCodes)
    return isFactor(column) ? [...suggestWords(cells), ...suggestLabelled(cells)] : [];
  const labelled = suggestLabelled(cells);
  // Any other value that the file labels is meant as it stands.
  if (labelled.length > 0 || (isFactor(column) && cells.raw.declared?.valueLabels?.length)) return labelled;
  return suspectNumbers(column.name, cells.numbers).map(({ value, grounds }) =>
    suggestValue(cells, cells.numbers, value, String(value), grounds),
  );
}

function suggestValue(cells: Cells, values: Float64Array, value: number, shown: string, grounds: string): Query {
  let count = 0;
  for (let row = 0; row < values.length; row++) count += +(values[row] === value);
  const first = firstCells(cells, (row) => values[row] === value);
  const codes = values === cells.numbers ? [shown] : [...new Set(first.map(({ text }) => text))];
  return suggestion(cells, `${shown} in ${nameRows(first, count)}, ${grounds}`, first, codes, false);
}

function suggestWords(cells: Cells): Query[] {
  const { texts } = cells.raw;
  const positions = texts.flatMap((text, position) => (cells.isWordText[position] && meansGap(text) ? [position] : []));
  const words = [...groupBy(positions, (position) => foldSpelling(texts[position])).values()].map((group) => {
    const first = cellsOfTexts(cells, group);
    const count = group.reduce((sum, position) => sum + cells.textCounts[position], 0);
    const codes = group.map((position) => texts[position]);
    return suggestion(
      cells,
      `${quoted(codes[0])} in ${nameRows(first, count)}`,
      first,
      codes,
      meansNotApplicable(codes[0]),
    );
  });
  const { lowest, highest } = rangeOf(cells.numbers);
  const codes = [...new Set([lowest, highest])].filter((value) => meansGap(String(value)));
  return [
    ...words,
    ...codes.map((value) => suggestValue(cells, cells.numbers, value, String(value), 'a common missing code')),
  ];
}

function suggestLabelled(cells: Cells): Query[] {
  return (cells.raw.declared?.valueLabels ?? [])
    .filter(({ value, label }) => meansGap(label) && cells.numbers.indexOf(typedNumber(value)) >= 0)
    .map(({ value, label }) =>
      suggestValue(cells, cells.numbers, typedNumber(value), value, `labelled ${quoted(label)}`),
    );
}

function suggestion(
  cells: Cells,
  finding: string,
  first: Query['cells'],
  codes: string[],
  isStructural: boolean,
): Query {
  const { name } = cells.raw;
  const answers = gapAnswers(name, codes);
  return {
    kind: 'suggestion',
    message: `"${name}" has ${finding}. Does it stand for a gap?`,
    columns: [name],
    cells: first,
    answers: isStructural ? answers.reverse() : answers,
  };
}
