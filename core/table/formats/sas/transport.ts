// The layouts are those of SAS's "Record Layout of a SAS Version 5 or 6 Data Set in SAS Transport (Xport) Format"
// (TS-140), and of its counterpart for version 8 or 9.
import { Refusal } from '../../../common/refusal';
import { countOf, formatCount, quotedList } from '../../../common/words';
import { ByteReader, roundUp } from '../byte-reader';
import type { Cell } from '../description';
import { unstatedRowsWarning, type StoredTable, type Variable } from '../stored-table';
import type { TextReader } from '../text-reader';
import { displayOf, formatWarnings, type SasFormat } from './displays';

interface Field {
  name: string;
  label: string;
  isNumeric: boolean;
  width: number;
  /** Its place in a row; always 0 from some writers. */
  statedOffset: number;
  format: SasFormat;
}

const RECORD = 80;
const HEADER = 'HEADER RECORD*******';
const SPACE = 32;
const UNREADABLE = 'its list of variables cannot be read';

export function openSasTransport(bytes: Buffer, text: TextReader, chosen?: string): StoredTable {
  const file = new ByteReader(bytes, 'SAS', false);
  const isVersion8 = readHeader(file, 'LIBRARY', 'LIBV8').kind === 'LIBV8';
  file.require(bytes.length % RECORD === 0, 'it ends in the middle of a record');
  const members = splitMembers(file);
  const names = members.map((member) => text.read(member.bytes(isVersion8 ? 32 : 8, 2 * RECORD + 8)));
  const index = chosen === undefined ? 0 : names.indexOf(chosen);
  if (index < 0) throw new Refusal(`This file has no data set "${chosen}". Choose ${quotedList(names, 'or')}.`);

  const table = readMember(members[index], isVersion8, text);
  if (members.length > 1 && chosen === undefined) {
    table.warnings.push(`The file holds the data sets ${quotedList(names)}. Lacuna opened the first.`);
  }
  return members.length > 1 || chosen !== undefined ? { ...table, sheet: names[index], sheets: names } : table;
}

function readHeader(file: ByteReader, ...kinds: string[]): { kind: string; numbers: string } {
  const record = file.ascii(RECORD);
  const kind = record.slice(HEADER.length, HEADER.length + 8).trim();
  file.require(record.startsWith(HEADER) && kinds.includes(kind), 'its parts are out of place');
  return { kind, numbers: record.slice(48) };
}

/** Nothing gives the length of a data set: it ends where the next begins. */
function splitMembers(file: ByteReader): ByteReader[] {
  const { buffer } = file;
  const starts = [3 * RECORD];
  for (let at = starts[0]; (at = buffer.indexOf(`${HEADER}MEMB`, at + 1, 'latin1')) >= 0;) {
    if (at % RECORD === 0) starts.push(at);
  }
  return starts.map((start, index) => file.over(buffer.subarray(start, starts[index + 1])));
}

function readMember(member: ByteReader, isVersion8: boolean, text: TextReader): StoredTable {
  member.position = 0;
  const fieldLength = Number(readHeader(member, 'MEMBER', 'MEMBV8').numbers.slice(26));
  readHeader(member, 'DSCRPTR', 'DSCPTV8');
  member.skip(2 * RECORD);
  const count = Number(readHeader(member, 'NAMESTR', 'NAMSTV8').numbers.slice(0, 10));
  member.require(fieldLength === 140 || fieldLength === 136, UNREADABLE);
  const fields = member.list(count, () => readField(member.over(member.bytes(fieldLength)), isVersion8, text));
  const nextHeader = (...kinds: string[]): ReturnType<typeof readHeader> => {
    member.position = roundUp(member.position, RECORD);
    return readHeader(member, ...kinds);
  };
  let header = nextHeader('OBS', 'OBSV8', 'LABELV8', 'LABELV9');
  if (header.kind.startsWith('LABEL')) {
    member.list(parseInt(header.numbers, 10), () => readLongLabel(member, fields, header.kind === 'LABELV9', text));
    header = nextHeader('OBS', 'OBSV8');
  }

  let rowLength = 0;
  const variables = fields.map(({ name, label, isNumeric, width, statedOffset, format }): Variable => {
    const offset = rowLength;
    member.require(statedOffset === offset || statedOffset === 0, UNREADABLE);
    rowLength += width;
    if (!isNumeric)
      return { name, label, isNumeric, read: ({ buffer }, start) => text.read(buffer, start + offset, width) };
    const display = displayOf(format);
    return { name, label, isNumeric, display, read: ({ buffer }, start) => ibmNumber(buffer, start + offset, width) };
  });
  const data = member.over(member.bytes(member.remaining));
  // Only version 8 has a place for the count, and not every writer fills it in.
  const statedRows = isVersion8 ? Number(header.numbers.slice(0, 15)) : 0;
  const rowCount = rowLength > 0 ? countRows(data, rowLength, statedRows) : 0;
  // Without a count or padding, a whole file looks just like one cut short after a row.
  const mayBeCut = !(statedRows > 0) && rowCount * rowLength === data.buffer.length;
  return {
    format: 'SAS transport file',
    variables,
    rowCount,
    locateRow: (row) => ({ bytes: data, start: row * rowLength }),
    warnings: [...formatWarnings(fields), ...(mayBeCut ? [unstatedRowsWarning(rowCount)] : [])],
  };
}

function readField(entry: ByteReader, isVersion8: boolean, text: TextReader): Field {
  const [type, width] = [entry.unsigned(2, 0), entry.unsigned(2, 4)];
  entry.require(type === 1 ? width >= 2 && width <= 8 : type === 2 && width > 0, UNREADABLE);
  return {
    name: (isVersion8 && text.read(entry.bytes(32, 88))) || text.read(entry.bytes(8, 8)),
    label: text.read(entry.bytes(40, 16)),
    isNumeric: type === 1,
    width,
    statedOffset: entry.int32(84),
    format: { name: text.read(entry.bytes(8, 56)), width: entry.unsigned(2), decimals: entry.unsigned(2) },
  };
}

function readLongLabel(member: ByteReader, fields: Field[], hasFormats: boolean, text: TextReader): void {
  const field = fields[member.unsigned(2) - 1];
  member.require(field !== undefined, UNREADABLE);
  const lengths = member.list(hasFormats ? 4 : 2, () => member.unsigned(2));
  const [, label, format] = lengths.map((length) => text.read(member.bytes(length)));
  field.label = label || field.label;
  field.format.name = format || field.format.name;
}

/** The last record is padded with spaces, which can look like rows of blank text. */
function countRows(data: ByteReader, rowLength: number, statedRows: number): number {
  const { buffer } = data;
  let end = buffer.length;
  while (end > 0 && end > buffer.length - RECORD + 1 && buffer[end - 1] === SPACE) end--;
  const [fewest, most] = [Math.ceil(end / rowLength), Math.floor(buffer.length / rowLength)];
  data.require(fewest <= most, 'it ends in the middle of a row');
  if (!(statedRows > 0)) return fewest;
  data.require(
    statedRows >= fewest && statedRows <= most,
    `it should have ${countOf(statedRows, 'row')}, but has ${formatCount(fewest)}`,
  );
  return statedRows;
}

const SCALES = Float64Array.from({ length: 128 }, (_, exponent) => 2 ** (4 * (exponent - 64) - 56));

/** A sign, a power of 16 and a 56-bit fraction. A missing value has its tag where the power would be, and no fraction. */
function ibmNumber(bytes: Buffer, start: number, width: number): Cell {
  let fraction = 0;
  for (let index = 1; index < 8; index++) fraction = 256 * fraction + (index < width ? bytes[start + index] : 0);
  const first = bytes[start];
  if (fraction !== 0) return (first < 128 ? fraction : -fraction) * SCALES[first & 127];
  const tag = String.fromCharCode(first);
  if (tag === '.') return '';
  return /[A-Z_]/.test(tag) ? `.${tag}` : 0;
}
