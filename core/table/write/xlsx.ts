import { Zip, ZipDeflate } from 'fflate';
import type { Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { formatCount } from '../../common/words';
import { startsLikeFormula, type Cell } from './cell';
import { piecesOfRows } from './pieces';
import type { RowTable } from './row-table';
import { FIXED_PARTS, SHEET_CLOSING, SHEET_PATH, sheetOpening, STYLES } from './xlsx-parts';

/** Excel's limits; the row of names takes one of its 1,048,576. The last is that of a plain zip archive. */
const MOST = { rows: 1_048_575, columns: 16_384, characters: 32_767, bytes: 2 ** 32 - 1 };
const USE_CSV = 'Export as CSV instead.';
/** The serial numbers of 1970-01-01, and of 1900-03-01, before which Excel's calendar is wrong. */
const [EPOCH, FIRST_SERIAL] = [25_569, 61];

/** The table as a workbook, streamed: the library that reads workbooks can write only one that it holds whole. */
export function* xlsxPieces(table: RowTable, progress: Progress): Generator<Uint8Array> {
  requireAtMost(table.rowCount, 'rows');
  requireAtMost(table.columns.length, 'columns');
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    ready.push(piece);
  });
  const entry = (path: string): ZipDeflate => {
    const stream = new ZipDeflate(path, { level: 1 });
    zip.add(stream);
    return stream;
  };
  for (const [path, text] of Object.entries(FIXED_PARTS)) entry(path).push(Buffer.from(text), true);

  const sheet = entry(SHEET_PATH);
  let size = SHEET_CLOSING.length;
  for (const piece of sheetPieces(table, progress)) {
    size += piece.length;
    if (size > MOST.bytes) throw new Refusal(`These rows are too much for one workbook. ${USE_CSV}`);
    sheet.push(piece);
    yield* ready.splice(0);
  }
  sheet.push(Buffer.from(SHEET_CLOSING), true);
  zip.end();
  yield* ready;
}

function requireAtMost(count: number, what: 'rows' | 'columns'): void {
  if (count <= MOST[what]) return;
  throw new Refusal(
    `An Excel sheet holds at most ${formatCount(MOST[what])} ${what} of data, and there are ${formatCount(count)}. ${USE_CSV}`,
  );
}

function* sheetPieces({ rowCount, columns }: RowTable, progress: Progress): Generator<Buffer> {
  const letters = columns.map((_, position) => columnLetters(position));
  const rowXml = (number: number, cells: Cell[]): string =>
    `<row r="${number}">${cells.map((cell, position) => cellXml(letters[position] + number, cell)).join('')}</row>`;
  const names = columns.map(({ name }) => name);
  const cellsOf = (row: number): Cell[] => columns.map(({ cell }) => cell(row));
  yield Buffer.from(sheetOpening(`${letters.at(-1)}${rowCount + 1}`) + rowXml(1, names));
  yield* piecesOfRows(rowCount, (row) => rowXml(row + 2, cellsOf(row)), progress);
}

/** A to Z, then AA. */
function columnLetters(position: number): string {
  return (
    (position < 26 ? '' : columnLetters(Math.floor(position / 26) - 1)) + String.fromCharCode(65 + (position % 26))
  );
}

function cellXml(address: string, cell: Cell): string {
  if (cell === null) return '';
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  if (typeof cell === 'string') return textXml(address, cell);
  if (cell.kind === 'number') return cellXml(address, cell.value);
  const serial = cell.value + EPOCH;
  if (serial < FIRST_SERIAL) return textXml(address, cell.spelling);
  return `<c r="${address}" s="${Number.isInteger(serial) ? STYLES.date : STYLES.dateAndTime}"><v>${serial}</v></c>`;
}

/** A string cell is never a formula, and the style keeps it so when someone edits it. */
function textXml(address: string, text: string): string {
  if (text.length > MOST.characters) {
    throw new Refusal(
      `An Excel cell holds at most ${formatCount(MOST.characters)} characters, and cell ${address} would have ` +
        `${formatCount(text.length)}. ${USE_CSV}`,
    );
  }
  // XML cannot hold most control characters, so the format spells them _x0007_; text that looks so is escaped too.
  const escaped = text
    .replace(/_(?=x[\da-f]{4}_)|[^\P{Cc}\t\n\r]|[\ufffe\uffff]/giu, (mark) => `_x${hexadecimal(mark)}_`)
    .replace(/[&<>\r]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const style = startsLikeFormula(text) ? ` s="${STYLES.quoted}"` : '';
  const spacing = /\s/.test(text) ? ' xml:space="preserve"' : '';
  return `<c r="${address}"${style} t="inlineStr"><is><t${spacing}>${escaped}</t></is></c>`;
}

function hexadecimal(character: string): string {
  return character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
}
