import type { WorkBook, WorkSheet } from '@e965/xlsx';
import type { Progress } from '../common/progress';
import { Refusal } from '../common/refusal';
import { quotedList } from '../common/words';
import { OPEN_A_TABLE } from './file-kind';
import type { Grid } from './raw-table';
import { hasData, hasTable, readCells, type SheetLibrary } from './sheet-cells';

const DAMAGED =
  'This workbook is damaged or was cut short. Copy or export it again, or open it in Excel and save a new copy.';

/** Reads one sheet of an xlsx or xls file: the one named, or else the first with data. */
export async function readWorkbook(
  bytes: Buffer,
  container: 'zip' | 'compound',
  wanted: string | undefined,
  progress: Progress,
): Promise<Grid> {
  progress(0, 'Opening the workbook');
  if (container === 'zip') await checkArchive(bytes);
  else checkCompoundFile(bytes);
  const library = await import('@e965/xlsx');
  const workbook = parse(library, bytes, wanted);
  const sheets = workbook.SheetNames;
  const sheet = wanted ?? defaultSheet(workbook);
  if (!sheets.includes(sheet)) {
    throw new Refusal(`This workbook has no sheet named "${sheet}". Choose ${quotedList(sheets, 'or')}.`);
  }
  if (!hasData(sheetNamed(workbook, sheet))) {
    throw new Refusal(`The sheet "${sheet}" is empty. Choose another sheet or file.`);
  }

  progress(0.8, 'Reading rows');
  const uses1904 = Boolean(workbook.Workbook?.WBProps?.date1904);
  const { columns, warnings } = readCells(library, sheetNamed(workbook, sheet), uses1904);
  if (wanted === undefined && sheets.length > 1) {
    const others = sheets.filter((name) => name !== sheet);
    warnings.unshift(`The sheet "${sheet}" was read. The workbook also has ${quotedList(others)}.`);
  }
  return { format: 'Excel workbook', sheet, sheets, columns, warnings };
}

function parse(library: SheetLibrary, bytes: Buffer, sheet: string | undefined): WorkBook {
  try {
    const cells = { dense: true, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true };
    return library.read(bytes, { type: 'buffer', sheets: sheet, ...cells });
  } catch (error) {
    if (/password|encrypt/i.test(String(error))) {
      throw new Refusal('This workbook is protected by a password. Save a copy without one, and open that.');
    }
    throw new Refusal(`This file is not an Excel workbook, or is damaged. ${OPEN_A_TABLE}`);
  }
}

/** The library leaves out, without a word, a sheet that it cannot parse. */
function sheetNamed(workbook: WorkBook, name: string): WorkSheet {
  const sheet = workbook.Sheets[name];
  if (!sheet) throw new Refusal(DAMAGED);
  return sheet;
}

/** A table comes before a cover note, and a visible sheet before a hidden one. */
function defaultSheet(workbook: WorkBook): string {
  const filled = workbook.SheetNames.filter((name) => hasData(sheetNamed(workbook, name)));
  if (filled.length === 0) throw new Refusal('This workbook is empty. Export it again, or choose another file.');
  const tables = filled.filter((name) => hasTable(sheetNamed(workbook, name)));
  const isHidden = (name: string): boolean =>
    Boolean(workbook.Workbook?.Sheets?.[workbook.SheetNames.indexOf(name)]?.Hidden);
  return tables.find((name) => !isHidden(name)) ?? tables[0] ?? filled[0];
}

async function checkArchive(bytes: Buffer): Promise<void> {
  const { unzipSync } = await import('fflate');
  const entries: string[] = [];
  try {
    unzipSync(bytes, { filter: ({ name }) => entries.push(name) < 0 });
  } catch {
    throw new Refusal(DAMAGED);
  }
  if (entries.includes('content.xml')) {
    throw new Refusal('This is an OpenDocument file, which Lacuna cannot open. Save it as .xlsx or CSV.');
  }
  if (!entries.some((name) => /^\/?xl[/\\]/i.test(name))) {
    throw new Refusal(`This file is a zip archive or a document, not a workbook. ${OPEN_A_TABLE}`);
  }
}

/** A compound file is made of 512-byte sectors; the library would read a cut one as a shorter table. */
function checkCompoundFile(bytes: Buffer): void {
  const [sectorShift, tableLength, tableSectors] = [30, 44, 76];
  if (bytes.length < 512) throw new Refusal(DAMAGED);
  const sectorSize = 2 ** bytes.readUInt16LE(sectorShift);
  const present = Math.floor(bytes.length / sectorSize) - 1;
  const perSector = sectorSize / 4;
  // The header lists the first 109 sectors of the allocation table, in which -1 marks a sector that is not in use.
  for (let part = 0; part < Math.min(109, bytes.readUInt32LE(tableLength)); part++) {
    const offset = (bytes.readUInt32LE(tableSectors + 4 * part) + 1) * sectorSize;
    if (offset + sectorSize > bytes.length) throw new Refusal(DAMAGED);
    for (let entry = Math.max(0, present - part * perSector); entry < perSector; entry++) {
      if (bytes.readInt32LE(offset + 4 * entry) >= 0) throw new Refusal(DAMAGED);
    }
  }
}
