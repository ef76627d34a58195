import { formatCount, listOf } from '../../common/words';
import { fewDigitCodes, isWord, type Cells } from '../cells';
import { daysOf, FIRST_SHORT_YEAR, formatDate, splitDate, type DateOrder } from '../dates';
import { hasIdentifierName } from '../infer-type';
import { numberIn } from '../notation';
import type { Query } from '../query';
import { answer, cellsOfTexts, firstCells, type Answer, type Remarks } from './asking';
import type { Conventions } from './conventions';
import type { DateCells } from './date-cells';

const ORDERS: Record<DateOrder, string> = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' };

/** A question where the decimal mark is in doubt; a word where reading the numbers took a judgement. */
export function remarkOnNumbers(cells: Cells, isChosen: boolean, file: Conventions): Remarks {
  const { name } = cells.raw;
  const { mark, example, sign, isUnusual } = cells.notation;
  const warnings = sign ? [`"${name}" was read as numbers, without the "${sign}" beside them.`] : [];
  if (example === undefined) {
    if (isChosen || mark !== 'comma' || !isUnusual || (file.delimiter !== ',' && !file.marks().has('point')))
      return { warnings, queries: [] };
    return {
      warnings: [
        ...warnings,
        `"${name}" was read with decimal commas. If its commas separate codes, make it categorical.`,
      ],
      queries: [],
    };
  }

  const written = example.includes(',') ? 'comma' : 'point';
  const other = written === 'comma' ? 'point' : 'comma';
  const decimals = answer(name, `Decimals (${numberIn(example, written)})`, { decimalMark: written });
  const thousands = answer(name, `Thousands (${numberIn(example, other)})`, { decimalMark: other });
  if (mark) {
    const meaning = mark === written ? 'decimals' : 'thousands';
    const message =
      `In "${name}", "${example}" was read as ${numberIn(example, mark)}. The column alone does not show that its ` +
      `${written} marks ${meaning}, so check that it does.`;
    return {
      warnings: [...warnings, message],
      queries: [{ kind: 'suggestion', message, columns: [name], answers: [thousands, decimals] }],
    };
  }
  return ask(
    cells,
    `In "${name}", the ${written} in "${example}" could mark either decimals or thousands.`,
    'decimal mark',
    [decimals, thousands],
  );
}

/** A column of numbers that is kept as codes for the sake of a few cells. */
export function remarkOnCodes(cells: Cells): Remarks {
  const { name } = cells.raw;
  const positions = hasIdentifierName(name) ? [] : fewDigitCodes(cells);
  if (positions.length === 0) return { warnings: [], queries: [] };
  const first = cellsOfTexts(cells, positions);
  const message =
    `"${name}" was read as codes, not amounts, to keep every digit of cells such as "${first[0].text}" (data row ` +
    `${formatCount(first[0].row)}).`;
  const answers = [answer(name, 'Read them as numbers', { type: 'continuous' })];
  return { warnings: [message], queries: [{ kind: 'suggestion', message, columns: [name], cells: first, answers }] };
}

export function remarkOnDates(
  cells: Cells,
  { example, orders, order, grounds, isInDoubt, isMixed, hasShortYears }: DateCells,
): Remarks {
  const { name } = cells.raw;
  const answers = orders.map((dateOrder) => {
    const days = example === undefined ? NaN : daysOf(splitDate(example)!, dateOrder);
    return answer(
      name,
      isMixed || Number.isNaN(days) ? ORDERS[dateOrder] : `${ORDERS[dateOrder]} (${formatDate(days)})`,
      { dateOrder },
    );
  });
  if (isInDoubt) {
    const cause = isMixed
      ? `The dates in "${name}" fit no single order of day and month.`
      : `In "${name}", the order of day and month is unclear: "${example}" could be ${listOf(
          orders.map((each) => formatDate(daysOf(splitDate(example!)!, each))),
          'or',
        )}.`;
    return ask(cells, cause, 'date order', answers);
  }
  const warnings = hasShortYears
    ? [`The two-digit years in "${name}" were read as ${FIRST_SHORT_YEAR} to ${FIRST_SHORT_YEAR + 99}.`]
    : [];
  if (!grounds) return { warnings, queries: [] };
  const message = `Dates such as "${example}" in "${name}" were read ${ORDERS[order!].toLowerCase()}, ${grounds}.`;
  return { warnings: [...warnings, message], queries: [{ kind: 'suggestion', message, columns: [name], answers }] };
}

function ask(cells: Cells, cause: string, choice: string, answers: Answer[]): Remarks {
  const { name } = cells.raw;
  const question: Query = {
    kind: 'question',
    message: `${cause} Which is meant?`,
    columns: [name],
    cells: firstCells(cells, (row) => isWord(cells, row)),
    answers: [...answers, answer(name, 'Treat the column as text', { type: 'text' })],
  };
  return {
    warnings: [`${cause} Choose its ${choice}; until then the column cannot be analysed.`],
    queries: [question],
  };
}
