import { posix } from 'node:path';
import type { Progress } from '../../common/progress';
import type { Archive } from './archive';
import { builtInFormat, isoDate, numberReader, type NumberReader } from './number-formats';
import { damaged } from './refusals';
import { placeOf, Sheet, type Book, type Place } from './sheet';
import { XmlCursor } from './xml-cursor';

const ROWS_BETWEEN_REPORTS = 5_000;

interface Link {
  id: string;
  /** The last word of the relationship's type, such as "worksheet". */
  kind: string;
  part: string;
}

/** What every sheet of the workbook refers to. */
interface Shared {
  strings: string[];
  /** By the cell's style. */
  readers: NumberReader[];
  /** The writer asks for every formula to be calculated on opening. */
  awaitsCalculation: boolean;
}

/** The part that lists the sheets, if the archive is an Office Open XML workbook. */
export function workbookPart(archive: Archive): string | undefined {
  const usual = ['xl/workbook.xml', 'xl/workbook.bin'].find((name) => archive.has(name));
  return usual ?? archive.names.find((name) => /(?:^|\/)workbook\d*\.xml$/.test(name));
}

/** An xlsx or xlsm file (ECMA-376 part 1, section 18). A sheet is unpacked only when it is read. */
export function openXlsx(archive: Archive, part: string): Book {
  const links = readLinks(archive, part);
  const open = (kind: string): XmlCursor | undefined => {
    const link = links.find((link) => link.kind === kind);
    // Some writers link to a table of strings that they never wrote. A cell that needs it is refused.
    if (!link || (kind === 'sharedStrings' && !archive.has(link.part))) return undefined;
    return new XmlCursor(archive.unpack(link.part));
  };
  const xml = new XmlCursor(archive.unpack(part));
  const isSet = (name: string): boolean => ['1', 'true'].includes(xml.attribute(name) ?? '');
  const sheets: Book['sheets'] = [];
  let [uses1904, awaitsCalculation] = [false, false];

  xml.children(() => {
    if (xml.is('workbookPr')) uses1904 = isSet('date1904');
    if (xml.is('calcPr')) awaitsCalculation = isSet('fullCalcOnLoad');
    if (!xml.is('sheets')) return;
    xml.each('sheet', () => {
      const link = links.find(({ id }) => id === xml.attribute('id'));
      const isHidden = (xml.attribute('state') ?? 'visible') !== 'visible';
      // Old macro modules are listed as hidden sheets with no part.
      if (!link && !isHidden) throw damaged();
      if (link?.kind !== 'worksheet') return;
      const read = (progress: Progress): Sheet => readSheet(new XmlCursor(archive.unpack(link.part)), shared, progress);
      sheets.push({ name: restore(xml.attribute('name') ?? ''), isHidden, read });
    });
  });
  const strings = readStrings(open('sharedStrings'));
  const shared: Shared = { strings, readers: readStyles(open('styles'), uses1904), awaitsCalculation };
  return { format: 'Excel workbook', sheets };
}

function readLinks(archive: Archive, part: string): Link[] {
  const { dir, base } = posix.parse(part);
  const xml = new XmlCursor(archive.unpack(posix.join(dir, '_rels', `${base}.rels`)));
  const links: Link[] = [];
  xml.each('Relationship', () => {
    const [id, type, target] = ['Id', 'Type', 'Target'].map((name) => xml.attribute(name) ?? '');
    links.push({ id, kind: posix.basename(type), part: posix.resolve('/', dir, target.replaceAll('\\', '/')) });
  });
  return links;
}

function readStrings(xml: XmlCursor | undefined): string[] {
  const strings: string[] = [];
  xml?.each('si', () => strings.push(richText(xml)));
  return strings;
}

/** Joins the runs of a text, leaving out its phonetic guide. */
function richText(xml: XmlCursor): string {
  let text = '';
  xml.children(() => {
    if (xml.is('t')) text += restore(xml.text());
    else if (xml.is('r')) xml.each('t', () => (text += restore(xml.text())));
  });
  return text;
}

/** Excel writes a control character as _x000D_. */
function restore(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function readStyles(xml: XmlCursor | undefined, uses1904: boolean): NumberReader[] {
  const formats = new Map<number, string | undefined>();
  const formatIds: number[] = [];
  xml?.children(() => {
    const id = (): number => Number(xml.attribute('numFmtId') ?? 0);
    if (xml.is('numFmts')) xml.each('numFmt', () => formats.set(id(), xml.attribute('formatCode')));
    else if (xml.is('cellXfs')) xml.each('xf', () => formatIds.push(id()));
  });
  return formatIds.map((id) => numberReader(formats.get(id) ?? builtInFormat(id), uses1904));
}

function readSheet(xml: XmlCursor, shared: Shared, progress: Progress): Sheet {
  const sheet = new Sheet();
  const zeroResults: Place[] = [];
  let hasOtherResults = false;
  let [row, column] = [-1, -1];
  let [stored, isFormula] = ['', false];

  const readContent = (): void => {
    if (xml.is('v')) stored = xml.text();
    else if (xml.is('is')) stored = richText(xml);
    else if (xml.is('f')) isFormula = true;
  };
  const readCell = (): void => {
    const [address, type, style] = [xml.attribute('r'), xml.attribute('t') ?? 'n', xml.attribute('s') ?? 0];
    if (address) ({ row, column } = placeOf(address));
    else column++;
    [stored, isFormula] = ['', false];
    xml.children(readContent);
    if (isFormula && stored === '' && type !== 'str') {
      sheet.unsaved.push({ row, column });
      sheet.add(row, column, '=');
    } else if (isFormula && shared.awaitsCalculation) {
      if (stored === '0') zeroResults.push({ row, column });
      else hasOtherResults = true;
    }
    if (stored.trim() !== '') sheet.add(row, column, cellValue(stored, type, Number(style), shared), type === 'e');
  };
  const readRow = (): void => {
    [row, column] = [Number(xml.attribute('r') ?? row + 2) - 1, -1];
    if (row % ROWS_BETWEEN_REPORTS === 0) progress(xml.fractionRead, 'Reading rows');
    xml.each('c', readCell);
  };
  const readMerge = (): void => {
    const [first, last = first] = (xml.attribute('ref') ?? '').replaceAll('$', '').split(':').map(placeOf);
    sheet.merges.push({ top: first.row, left: first.column, bottom: last.row, right: last.column });
  };

  xml.children(() => {
    if (xml.is('sheetData')) xml.each('row', readRow);
    else if (xml.is('mergeCells')) xml.each('mergeCell', readMerge);
  });
  // Some libraries store 0 as the result of every formula, and leave the work to Excel.
  if (!hasOtherResults) for (const place of zeroResults) sheet.unsaved.push(place);
  return sheet;
}

function cellValue(stored: string, type: string, style: number, { strings, readers }: Shared): number | string {
  switch (type) {
    case 'n': {
      const value = Number(stored);
      return Number.isFinite(value) ? (readers[style]?.(value) ?? value) : stored;
    }
    case 's':
      if (strings[Number(stored)] === undefined) throw damaged();
      return strings[Number(stored)];
    case 'b':
      return stored === '1' || stored === 'true' ? 'TRUE' : 'FALSE';
    case 'd':
      return isoDate(stored);
    case 'str':
      return restore(stored);
    default:
      return stored;
  }
}
