import { nameCells, rowsWhere, type Cells } from './cells';
import { cellText, type RawColumn } from './raw-table';

const GROUPED_NUMBER = /^[+-]?\d[\d.]*(?:[,'’\s]\d[\d.]*)+$/;
const LOCAL_DATE =
  /^(?:\d{1,2}[-/. ](?:\d{1,2}|\p{L}{3,9})[-/. ]\d{2,4}|\d{4}[/.]\d\d?[/.]\d\d?|\p{L}{3,9} \d\d?, \d{4})(?:\s|$)/u;
const DECIMAL_COMMA = /^-?[\d.]+,(?:\d{1,2}|\d{4,})$|^-?0,\d+$/;
const POINTED_THOUSANDS = /^-?(?:0|[1-9]\d{0,2}(?:\.\d{3})*)$/;

/** Numbers and dates whose meaning depends on the country they were written in. */
export function foreignNotation(cells: Cells): string | undefined {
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

/** Marks the columns of a file that may come from a country where 1.216 means 1216. */
export function markDoubtfulPoints(columns: readonly RawColumn[], hasSemicolons: boolean): readonly RawColumn[] {
  const hasDecimalCommas = columns.some(
    ({ texts }) => texts.filter((text) => DECIMAL_COMMA.test(text)).length > Math.max(0, texts.length - 3) / 2,
  );
  if (!hasDecimalCommas && !hasSemicolons) return columns;
  const hasDecimalPoints = columns.some((column) =>
    column.numbers.some(
      (value, row) => value % 1 !== 0 && !Number.isNaN(value) && !POINTED_THOUSANDS.test(cellText(column, row)),
    ),
  );
  return hasDecimalPoints ? columns : columns.map((column) => ({ ...column, pointInDoubt: true }));
}

export function doubtfulPoint(cells: Cells): string | undefined {
  const { raw } = cells;
  if (!raw.pointInDoubt) return undefined;
  const pointed = rowsWhere(cells, (row) => cellText(raw, row).includes('.'));
  if (pointed.length === 0 || !pointed.every((row) => POINTED_THOUSANDS.test(cellText(raw, row)))) return undefined;
  return (
    `"${raw.name}" was read as text, because the point in ${nameCells(cells, pointed.slice(0, 1))} could mark either ` +
    "decimals or thousands. For decimals, set the column's type to continuous. For thousands, save the file without them."
  );
}
