import { damaged, passwordProtected } from './refusals';

const [BEGIN, END, FILE_PASSWORD, SHEET_ENTRY, DIMENSIONS, SEVERAL_NUMBERS] = [0x809, 0x0a, 0x2f, 0x85, 0x200, 0xbd];
/** The records that hold one value: Formula, RString, LabelSst, Number, Label, BoolErr and RK. */
const VALUES = new Set([0x06, 0xd6, 0xfd, 0x203, 0x204, 0x205, 0x27e]);
/** What else may lie between two cells: blanks, rows, row indexes, and the parts of formulas and long texts. */
const AMONG_CELLS = new Set([0x201, 0xbe, 0x208, 0xd7, 0x207, 0x221, 0x236, 0x4bc, 0x3c, 0x5e]);
const BIFF8 = 0x600;
const SHEET_WIDTH = 256;

interface BiffRecord {
  type: number;
  data: Buffer;
}

/**
 * How many values each sheet of an xls stream holds ([MS-XLS]). The format has no checksum, so its structure is the only
 * witness: every sheet is whole, no stray record lies among the cells, and each cell has a place of its own.
 */
export function countValues(stream: Buffer): number[] {
  const starts: number[] = [];
  for (const { type, data } of records(stream, 0)) {
    if (type === FILE_PASSWORD) throw passwordProtected();
    if (type === SHEET_ENTRY) starts.push(data.readUInt32LE(0));
  }
  if (starts.length === 0 || new Set(starts).size < starts.length) throw damaged();
  return starts.map((start) => countInSheet(stream, start));
}

function countInSheet(stream: Buffer, start: number): number {
  const isTaken = new Uint8Array(65_536 * SHEET_WIDTH);
  let [count, height, width, metOther] = [0, Infinity, SHEET_WIDTH, false];
  for (const { type, data } of records(stream, start)) {
    if (type === DIMENSIONS && stream.readUInt16LE(start + 4) === BIFF8) {
      // Some writers leave these at 0, and some give the last position in place of the count.
      height = 1 + (data.readUInt32LE(4) || Infinity);
      width = Math.min(SHEET_WIDTH, 1 + (data.readUInt16LE(10) || Infinity));
    }
    if (!VALUES.has(type) && type !== SEVERAL_NUMBERS) {
      metOther ||= count > 0 && !AMONG_CELLS.has(type);
      continue;
    }
    const [row, first] = [data.readUInt16LE(0), data.readUInt16LE(2)];
    const end = first + (type === SEVERAL_NUMBERS ? (data.length - 6) / 6 : 1);
    if (metOther || row >= height || end > width || !Number.isInteger(end)) throw damaged();
    for (let column = first; column < end; column++, count++) {
      if (isTaken[row * SHEET_WIDTH + column]++) throw damaged();
    }
  }
  return count;
}

/** The records from a beginning to its end, without those of any chart in between. */
function* records(stream: Buffer, start: number): Generator<BiffRecord> {
  if (stream.readUInt16LE(start) !== BEGIN) throw damaged();
  let [position, depth] = [start, 0];
  do {
    const [type, end] = [stream.readUInt16LE(position), position + 4 + stream.readUInt16LE(position + 2)];
    if (end > stream.length || (type === END && end > position + 4)) throw damaged();
    if (type === BEGIN) depth++;
    else if (type === END) depth--;
    else if (depth === 1) yield { type, data: stream.subarray(position + 4, end) };
    position = end;
  } while (depth > 0);
}
