import { Refusal } from '../../common/refusal';
import { formatCount } from '../../common/words';
import type { LayoutSettings } from '../dataset';
import type { Query } from '../query';
import { countDataRows } from './footer';
import { findHeader, firstDataRow, namesAt, type Header } from './header';
import { filledCells, isEmpty, widthOf, type Row } from './looks';

/** How many rows from each end of a file the detection wants to see. */
export const ROWS_SAMPLED = 100;

/** What was decided, in words for the report and with the other choice on offer. */
export interface Remarks {
  warnings: string[];
  queries: Query[];
}

/** Rows count from 1, empty ones included. */
export interface TableStart extends Remarks {
  /** 0 where there are no names. */
  headerRow: number;
  firstRow: number;
  /** By column; blank or absent where a column has none. */
  names: string[];
}

export interface TableEnd extends Remarks {
  lastRow: number;
}

/**
 * Finds the table among titles, totals and notes. `head` is the first `ROWS_SAMPLED` rows (reaching past a chosen
 * header row) and `tail` the last, as trimmed text; they may overlap. Whatever `layout` sets is obeyed.
 */
export function findTable(
  head: readonly Row[],
  tail: readonly Row[],
  rowCount: number,
  layout: LayoutSettings = {},
): TableStart & TableEnd {
  const start = findStart(head, layout);
  const end = findEnd(start, tail, rowCount, layout);
  return {
    ...start,
    lastRow: end.lastRow,
    warnings: [...start.warnings, ...end.warnings],
    queries: [...start.queries, ...end.queries],
  };
}

export function findStart(head: readonly Row[], { headerRow, firstRow }: LayoutSettings): TableStart {
  if (headerRow !== undefined && (!Number.isInteger(headerRow) || headerRow < 0 || headerRow > head.length)) {
    throw new Refusal(`There is no row ${headerRow} to take the column names from. Choose an earlier row.`);
  }
  if (headerRow && isEmpty(head[headerRow - 1])) {
    throw new Refusal(`Row ${headerRow} is empty. Choose the row that holds the column names.`);
  }
  const found = headerRow === undefined ? findHeader(head) : chosenHeader(head, headerRow - 1);
  if (firstRow !== undefined && (!Number.isInteger(firstRow) || firstRow <= found.header + 1)) {
    throw new Refusal(`The data cannot start at row ${firstRow}. Choose a row below the column names.`);
  }
  const { header, first } = { ...found, ...(firstRow !== undefined && { first: firstRow - 1 }) };
  // A chosen row is taken as it stands, without the group names above it.
  const shown = headerRow === undefined ? head : head.map((row, at) => (at < header ? [] : row));
  const { names, joined } = namesAt(shown, { header, first });
  const start: TableStart = { headerRow: header + 1, firstRow: first + 1, names, warnings: [], queries: [] };

  const filledBetween = (from: number, to: number): number[] =>
    head.flatMap((row, at) => (at >= from && at < to && at !== joined && !isEmpty(row) ? [at + 1] : []));
  const titles = filledBetween(0, header < 0 ? first : header);
  if (titles.length > 0) {
    const fact = `Lacuna left out ${spanOf(titles)}, above the table.`;
    const answer = { label: `Take the names from row ${titles[0]}`, layout: { headerRow: titles[0] } };
    remark(start, fact, headerRow === undefined ? answer : undefined, head[titles[0] - 1]);
  }
  if (joined !== undefined) {
    const fact = `The column names were put together from ${spanOf([header + 1, joined + 1].sort((a, b) => a - b))}.`;
    remark(start, fact, {
      label: `Use row ${header + 1} alone`,
      layout: { headerRow: header + 1, firstRow: header + 2 },
    });
  }
  const units = header < 0 ? [] : filledBetween(header + 1, first);
  if (units.length > 0) {
    const fact = `Lacuna left out ${spanOf(units)}, between the column names and the data.`;
    const answer = { label: 'Read as data', layout: { firstRow: header + 2 } };
    remark(start, fact, firstRow === undefined ? answer : undefined, head[units[0] - 1]);
    // A title can be as wide as the table, and the true names then pass for units.
    const lower = { label: `Take the names from row ${units[0]}`, change: { layout: { headerRow: units[0] } } };
    if (firstRow === undefined) start.queries[start.queries.length - 1].answers.push(lower);
  }
  if (header < 0 && headerRow === undefined) {
    const fact = `Row ${first + 1} holds values, not column names, so it was read as data and the columns are numbered.`;
    remark(start, fact, { label: 'Read it as names', layout: { headerRow: found.first + 1 } }, head[first]);
  }
  if (found.inDoubt) {
    const fact = `Row ${header + 1} was read as column names, though it may be a patient's row.`;
    remark(start, fact, { label: 'Read it as data', layout: { headerRow: 0, firstRow: header + 1 } }, head[header]);
  }
  return start;
}

function chosenHeader(head: readonly Row[], header: number): Header {
  if (header >= 0) return { header, first: firstDataRow(head, header) };
  return {
    header,
    first: Math.max(
      0,
      head.findIndex((row) => !isEmpty(row)),
    ),
  };
}

export function findEnd(
  { firstRow, names }: TableStart,
  tail: readonly Row[],
  rowCount: number,
  layout: LayoutSettings,
): TableEnd {
  if (layout.lastRow !== undefined && (!Number.isInteger(layout.lastRow) || layout.lastRow < firstRow)) {
    throw new Refusal(`The data cannot end at row ${layout.lastRow}, since they start at row ${firstRow}.`);
  }
  const rows = tail.slice(Math.max(0, tail.length - (rowCount - firstRow + 1)));
  const before = rowCount - rows.length;
  const width = filledCells(names).length || widthOf(rows);
  const lastRow = Math.min(rowCount, layout.lastRow ?? before + countDataRows(rows, width));
  const end: TableEnd = { lastRow, warnings: [], queries: [] };
  const notes = rows.flatMap((row, at) => (before + at >= lastRow && !isEmpty(row) ? [before + at + 1] : []));
  if (layout.lastRow === undefined && notes.length > 0) {
    const fact = `Lacuna left out ${spanOf(notes)}, below the table, as notes or totals.`;
    const answer = { label: 'Read as data', layout: { lastRow: notes[notes.length - 1] } };
    remark(end, fact, answer, rows[notes[0] - before - 1]);
  } else if (notes.length > 0 || lastRow < before) {
    end.warnings.push(`Everything below row ${formatCount(lastRow)} was left out, as chosen.`);
  }
  return end;
}

/** A warning never quotes a cell, since it goes into the report. The suggestion beside it may. */
export function remark(
  { warnings, queries }: Remarks,
  fact: string,
  answer?: { label: string; layout: LayoutSettings },
  row?: Row,
): void {
  warnings.push(fact);
  if (!answer) return;
  const text = filledCells(row ?? []).join(', ');
  const message =
    text === '' ? fact : `${fact} The text begins "${text.length > 60 ? `${text.slice(0, 59)}…` : text}".`;
  const answers = [{ label: answer.label, change: { layout: answer.layout } }];
  queries.push({ kind: 'suggestion', message, columns: [], answers });
}

function spanOf(rows: number[]): string {
  const [first, last] = [rows[0], rows[rows.length - 1]];
  if (first === last) return `row ${formatCount(first)}`;
  return `rows ${formatCount(first)} ${last === first + 1 ? 'and' : 'to'} ${formatCount(last)}`;
}
