import type { CellObject, WorkBook, WorkSheet } from '@e965/xlsx';
import { Refusal } from '../../common/refusal';
import type { Archive } from './archive';
import { numberReader, type NumberReader } from './number-formats';
import { damaged } from './refusals';
import { Sheet, type Book, type CellValue } from './sheet';
import { countValues } from './xls-records';

/** By the code that the file format gives each. */
const ERRORS = new Map([
  [0x00, '#NULL!'],
  [0x07, '#DIV/0!'],
  [0x0f, '#VALUE!'],
  [0x17, '#REF!'],
  [0x1d, '#NAME?'],
  [0x24, '#NUM!'],
  [0x2a, '#N/A'],
]);

/** The workbook stream of an xls file. SheetJS passes over what it cannot parse, so its cells are counted. */
export async function openXls(stream: Buffer): Promise<Book> {
  const counts = orDamaged(() => countValues(stream));
  const workbook = await parse(stream);
  if (workbook.SheetNames.length !== counts.length) throw damaged();
  return bookOf(workbook, counts);
}

export async function openXlsb(bytes: Buffer, archive: Archive): Promise<Book> {
  // SheetJS checks neither sizes nor checksums.
  for (const name of archive.names) archive.unpack(name);
  return bookOf(await parse(bytes), []);
}

async function parse(bytes: Buffer): Promise<WorkBook> {
  const { read } = await import('@e965/xlsx');
  const cells = { dense: true, cellNF: true, cellText: false, cellHTML: false, cellFormula: false };
  return orDamaged(() => read(bytes, { type: 'buffer', ...cells }));
}

function orDamaged<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof Refusal ? error : damaged();
  }
}

function bookOf({ SheetNames, Sheets, Workbook }: WorkBook, valueCounts: number[]): Book {
  const uses1904 = Boolean(Workbook?.WBProps?.date1904);
  const sheets = SheetNames.map((name, index) => ({
    name,
    isHidden: Boolean(Workbook?.Sheets?.[index]?.Hidden),
    read: (): Sheet => readSheet(Sheets[name], uses1904, valueCounts[index] ?? 0),
  }));
  return { format: 'Excel workbook', sheets };
}

function readSheet(source: WorkSheet | undefined, uses1904: boolean, valueCount: number): Sheet {
  if (!source) throw damaged();
  const sheet = new Sheet();
  if (source['!type'] === 'chart') return sheet;
  const readers = new Map<string, NumberReader>();
  const valueOf = ({ t: type, v: value, z: format = '' }: CellObject): CellValue => {
    if (type === 'e') return ERRORS.get(value as number) ?? '#ERROR';
    if (type === 'b') return value ? 'TRUE' : 'FALSE';
    if (type !== 'n') return String(value ?? '');
    if (!Number.isFinite(value)) throw damaged();
    if (!readers.has(String(format))) readers.set(String(format), numberReader(String(format), uses1904));
    return readers.get(String(format))!(value as number);
  };

  let found = 0;
  (source['!data'] as CellObject[][] | undefined)?.forEach((cells, row) =>
    cells?.forEach((cell, column) => {
      if (!cell || cell.t === 'z') return;
      sheet.add(row, column, valueOf(cell), cell.t === 'e');
      found++;
    }),
  );
  if (found < valueCount) throw damaged();
  for (const { s, e } of source['!merges'] ?? []) sheet.merges.push({ top: s.r, left: s.c, bottom: e.r, right: e.c });
  return sheet;
}
