import { countOf, formatCount, listOf } from '../../common/words';
import type { LayoutSettings } from '../dataset';
import { cellText, isBlank, type RawColumn } from '../raw-table';
import { isMissingByDefault } from '../missing-codes';
import { remark, type Remarks } from './find-table';
import { isTotalLabel } from './footer';
import { withoutRows } from './without-rows';

/** In fewer rows than this, or in only two columns, a column can be full by chance. */
const FEWEST_ROWS = 5;

/** Takes out the rows among the data that are no patients: empty ones and repeats of the names. */
export function dropStrayRows(columns: readonly RawColumn[], layout: LayoutSettings, remarks: Remarks): RawColumn[] {
  const repeats = layout.keepRepeatedNames ? [] : repeatedNames(columns);
  if (repeats.length > 0) {
    const fact =
      `Lacuna left out ${countOf(repeats.length, 'row')} that only ${repeats.length === 1 ? 'repeats' : 'repeat'} ` +
      'the column names.';
    remark(remarks, fact, { label: 'Read as data', layout: { keepRepeatedNames: true } });
  }
  const spacers = findSpacers(columns, layout.keepEmptyRows, remarks);
  return withoutRows(
    columns,
    [...repeats, ...spacers].sort((a, b) => a - b),
  );
}

function rowsWhere(rowCount: number, test: (row: number) => boolean): number[] {
  const rows: number[] = [];
  for (let row = 0; row < rowCount; row++) if (test(row)) rows.push(row);
  return rows;
}

function repeatedNames(columns: readonly RawColumn[]): number[] {
  const worded = columns.filter(({ name }) => /\p{L}/u.test(name));
  if (worded.length === 0 || !worded.every(({ name, texts }) => texts.includes(name))) return [];
  return rowsWhere(columns[0].marks.length, (row) => columns.every((column) => cellText(column, row) === column.name));
}

/**
 * An empty row is a spacer if some column is filled in for every patient. Otherwise it may be a patient with nothing
 * recorded, and leaving it out would understate what is missing.
 */
function findSpacers(columns: readonly RawColumn[], keep: boolean | undefined, remarks: Remarks): number[] {
  const rowCount = columns[0].marks.length;
  const empty: number[] = [];
  for (let row = 0; row < rowCount; row++) {
    let column = 0;
    while (column < columns.length && isBlank(columns[column], row)) column++;
    if (column === columns.length) empty.push(row);
  }
  if (empty.length === 0) return [];
  const filled = rowCount - empty.length;
  const isFull = (column: RawColumn): boolean =>
    !column.texts.some((text) => text !== '' && isMissingByDefault(text)) &&
    rowsWhere(rowCount, (row) => isBlank(column, row)).length === empty.length;
  const areSpacers = keep === undefined ? columns.length > 2 && filled >= FEWEST_ROWS && columns.some(isFull) : !keep;
  const atEnd = (row: number, at: number): boolean => row - at === filled;
  const spacers = areSpacers ? empty : keep ? [] : empty.filter(atEnd);
  const kept = empty.slice(0, empty.length - spacers.length);

  if (spacers.length > 0) {
    const answer = { label: 'Count as patients with every value missing', layout: { keepEmptyRows: true } };
    remark(
      remarks,
      `Lacuna left out ${countOf(spacers.length, 'empty row')}.`,
      keep === undefined ? answer : undefined,
    );
  }
  if (kept.length > 0 && columns.length > 1) {
    const rows = listOf(kept.map((row) => formatCount(row + 1)));
    const fact = `Lacuna counts ${countOf(kept.length, 'empty row')} as missing in every column (data row ${rows}).`;
    remark(remarks, fact, keep === undefined ? { label: 'Leave out', layout: { keepEmptyRows: false } } : undefined);
  }
  return spacers;
}

/** Points out totals that were read as data: subtotals among the rows, and a last row of sums without a label. */
export function noticeTotals(columns: readonly RawColumn[], lastRow: number | undefined, remarks: Remarks): void {
  const [first] = columns;
  const rowCount = first.marks.length;
  const last = rowCount - 1;
  if (first.texts.some((text) => text.length < 30 && isTotalLabel(text))) {
    const labelled = rowsWhere(rowCount, (row) => isTotalLabel(cellText(first, row)));
    if (labelled.length < rowCount / FEWEST_ROWS) {
      const rows = listOf(labelled.map((row) => formatCount(row + 1)));
      remark(remarks, `Data row ${rows} may hold totals, but was read as data. If so, filter it out or delete it.`);
    }
  }
  const numeric = columns.filter(({ numbers }) => Math.abs(numbers[last]) > 0);
  const holdsSum = ({ numbers }: RawColumn): boolean => {
    const sum = numbers.subarray(0, last).reduce((total, value) => total + (value || 0), 0);
    return Math.abs(sum / numbers[last] - 1) < 1e-6;
  };
  if (
    lastRow &&
    last >= FEWEST_ROWS &&
    Number.isNaN(first.numbers[last]) &&
    numeric.length > 0 &&
    numeric.every(holdsSum)
  ) {
    const fact = 'The last row holds the sums of the rows above it, but was read as data.';
    remark(remarks, fact, { label: 'Leave it out', layout: { lastRow: lastRow - 1 } });
  }
}
