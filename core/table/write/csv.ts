import type { Progress } from '../../common/progress';
import { parseNumber } from '../numbers';
import { startsLikeFormula, type Cell } from './cell';
import { piecesOfRows } from './pieces';
import type { RowTable } from './row-table';

/** Without it, Excel reads UTF-8 in the computer's own code page. */
const BYTE_ORDER_MARK = '\ufeff';

/** The table as RFC 4180 text. A number has the shortest spelling that reads back as the same double. */
export function* csvPieces({ rowCount, columns, imputationCount }: RowTable, progress: Progress): Generator<Buffer> {
  // R reads an empty cell among text as a level, and mice would then find nothing imputed there.
  const gap = imputationCount > 0 ? 'NA' : '';
  const field = (cell: Cell): string => {
    if (cell === null) return gap;
    if (typeof cell === 'number') return String(cell);
    return typeof cell === 'string' ? textField(cell) : cell.spelling;
  };
  yield Buffer.from(`${BYTE_ORDER_MARK}${columns.map(({ name }) => textField(name)).join()}\r\n`);
  yield* piecesOfRows(rowCount, (row) => `${columns.map(({ cell }) => field(cell(row))).join()}\r\n`, progress);
}

/** Quotes do not stop a spreadsheet from running a formula; an apostrophe before it does. */
function textField(text: string): string {
  const isNegativeNumber = text[0] === '-' && !Number.isNaN(parseNumber(text));
  const safe = startsLikeFormula(text) && !isNegativeNumber ? `'${text}` : text;
  return /[",;|\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
