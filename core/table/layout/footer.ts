import { cellsIn, filledCells, fitsColumn, isEmpty, isValue, isWord, valueColumns, widthOf, type Row } from './looks';

const TOTAL =
  /^(?:(?:grand |sub-?)?totals?|sum|mean|average|median|overall|gesamt|summe|mittelwert|totaal|totale|moyenne)(?: ?\(.*\))?:?$/i;
const NOTE =
  /^(?:[*†‡§©]|```|[-=_]{3}|#\s|(?:foot)?notes?\b|sources?\b|abbreviations?\b|(?:exported|generated|printed)\b|end of\b|\(?\d+ (?:rows?|records?)\b|n ?= ?\d)/i;

export function isTotalLabel(cell: string): boolean {
  return TOTAL.test(cell);
}

/** `maybe` is a row with too little in it to tell. */
type Kind = 'data' | 'empty' | 'note' | 'maybe';

/** How many of these last rows of a table are data, the rest being totals, notes and empty rows. */
export function countDataRows(rows: readonly Row[], width: number): number {
  // What data look like is learnt from the rows down to the last that plainly is one.
  const isPlain = (row: Row): boolean => filledCells(row).length > width / 2 && isValue(filledCells(row)[0]);
  const lastFull = rows.findLastIndex((row) => filledCells(row).length > width / 2);
  const body = rows.slice(0, 1 + Math.max(lastFull, rows.findLastIndex(isPlain))).filter((row) => !isEmpty(row));

  const kinds: Kind[] = [];
  let start = rows.length;
  for (; start > 0; start--) {
    const row = rows[start - 1];
    const others = body.filter((other) => other !== row);
    kinds[start - 1] = isEmpty(row) ? 'empty' : kindOf(row, others, width, start > 1 && isEmpty(rows[start - 2]));
    if (kinds[start - 1] === 'data') break;
  }
  const firstNote = kinds.indexOf('note');
  const hasSparseRows = rows.slice(0, start).some((row) => !isEmpty(row) && filledCells(row).length <= width / 2);
  const end = firstNote < 0 ? rows.length : hasSparseRows ? firstNote : start;
  return 1 + rows.slice(0, end).findLastIndex((row) => !isEmpty(row));
}

function kindOf(row: Row, body: readonly Row[], width: number, followsEmptyRow: boolean): Kind {
  if (body.length === 0) return 'data';
  const cells = filledCells(row);
  const lead = row.indexOf(cells[0]);
  const column = cellsIn(body, lead);
  const numeric = valueColumns(body);
  if (isTotalLabel(cells[0]) && !column.includes(cells[0]) && !cells.slice(1).some(isWord)) return 'note';
  if (!isWord(cells[0]) || fitsColumn(cells[0], column)) return 'data';

  const wordCount = (cell: string): number => cell.split(/\s+/).length;
  const isProse = wordCount(cells[0]) > 2 && column.every((cell) => wordCount(cell) + 1 < wordCount(cells[0]));
  const isMarked = NOTE.test(cells[0]) && !column.some((cell) => NOTE.test(cell));
  const hasValues = numeric.some((position) => isValue(row[position]));
  const isSparse = cells.length <= Math.max(1, width / 2);
  if (lead === 0 && isMarked && (isSparse || !hasValues || followsEmptyRow)) return 'note';
  if (hasValues) return isSparse && followsEmptyRow && numeric.includes(lead) ? 'note' : 'data';
  if (lead === 0 && isProse && numeric.includes(0) && width > 1) return 'note';
  if (!isSparse || width === 1) return 'data';
  if (row.some((cell, position) => isWord(cell) && fitsColumn(cell, cellsIn(body, position)))) return 'data';
  const lacksKey = lead > 0 && wordCount(cells[0]) > 2 && widthOf(body) > 3 && body.every((other) => other[0] !== '');
  return followsEmptyRow || (isProse && lead === 0) || lacksKey ? 'note' : 'maybe';
}
