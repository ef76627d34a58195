import type { Progress } from '../../common/progress';
import type { Archive } from './archive';
import { clockTime, isoDate } from './number-formats';
import { damaged, passwordProtected } from './refusals';
import { Sheet, type Book, type CellValue } from './sheet';
import { XmlCursor } from './xml-cursor';

const ERROR = /^(?:#[A-Z/0]+[!?]|#N\/A|Err:\d+)$/;
const DURATION = /^(-)?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/;
const ROWS_BETWEEN_REPORTS = 5_000;
/** The most characters that a cell holds in Excel. */
const MOST_SPACES = 32_767;

interface Cell {
  value: CellValue;
  isError?: boolean;
  isUnsaved?: boolean;
}

/** An OpenDocument spreadsheet (ODF 1.3 part 3, section 9), whose sheets are all in one part. */
export function openOds(archive: Archive, progress: Progress): Book {
  const manifest = 'META-INF/manifest.xml';
  if (archive.has(manifest) && archive.unpack(manifest).includes('encryption-data')) throw passwordProtected();
  const xml = new XmlCursor(archive.unpack('content.xml'));
  const hiddenStyles = new Set<string | undefined>();
  const sheets: Book['sheets'] = [];

  const readStyle = (): void => {
    const name = xml.attribute('name');
    xml.each('table-properties', () => xml.attribute('display') === 'false' && hiddenStyles.add(name));
  };
  const readTable = (): void => {
    if (!xml.is('table')) return;
    const name = xml.attribute('name') ?? `Sheet${sheets.length + 1}`;
    const isHidden = hiddenStyles.has(xml.attribute('style-name'));
    const sheet = readSheet(xml, progress);
    sheets.push({ name, isHidden, read: () => sheet });
  };
  xml.children(() => {
    if (xml.is('automatic-styles')) xml.each('style', readStyle);
    else if (xml.is('body')) xml.each('spreadsheet', () => xml.children(readTable));
  });
  return { format: 'OpenDocument spreadsheet', sheets };
}

function readSheet(xml: XmlCursor, progress: Progress): Sheet {
  const sheet = new Sheet();
  let row = 0;
  xml.each('table-row', () => {
    if (row % ROWS_BETWEEN_REPORTS === 0) progress(xml.fractionRead, 'Reading rows');
    const end = row + countIn(xml, 'number-rows-repeated');
    const runs = readRow(xml, sheet, row);
    sheet.expect((end - row) * runs.reduce((sum, { from, to }) => sum + to - from, 0));
    // Blank rows are stepped over in one move, however often they repeat.
    for (; runs.length > 0 && row < end; row++) {
      for (const { cell, from, to } of runs) {
        if (cell.isUnsaved) sheet.unsaved.push({ row, column: from });
        for (let column = from; column < to; column++) sheet.add(row, column, cell.value, cell.isError);
      }
    }
    row = end;
  });
  return sheet;
}

/** The row's runs of equal filled cells. Its merges go to the sheet. */
function readRow(xml: XmlCursor, sheet: Sheet, row: number): { cell: Cell; from: number; to: number }[] {
  const runs: ReturnType<typeof readRow> = [];
  let to = 0;
  xml.children(() => {
    const isCovered = xml.is('covered-table-cell');
    if (!isCovered && !xml.is('table-cell')) return;
    const from = to;
    to += countIn(xml, 'number-columns-repeated');
    if (isCovered) return;
    const [height, width] = [countIn(xml, 'number-rows-spanned'), countIn(xml, 'number-columns-spanned')];
    if (height * width > 1)
      sheet.merges.push({ top: row, left: from, bottom: row + height - 1, right: from + width - 1 });
    const cell = readCell(xml);
    if (cell.value !== '') runs.push({ cell, from, to });
  });
  return runs;
}

function countIn(xml: XmlCursor, attribute: string): number {
  const count = Number(xml.attribute(attribute) ?? 1);
  if (!Number.isSafeInteger(count) || count < 0) throw damaged();
  return Math.max(1, count);
}

function readCell(xml: XmlCursor): Cell {
  const type = xml.attribute('office:value-type') ?? xml.attribute('value-type');
  const isNumber = type === 'float' || type === 'percentage' || type === 'currency';
  const stored = xml.attribute(isNumber ? 'value' : `${type}-value`);
  const isFormula = xml.attribute('formula') !== undefined;
  const isMarkedError = type === 'error' || xml.attribute('calcext:value-type') === 'error';
  const paragraphs: string[] = [];
  xml.children(() => xml.is('p') && paragraphs.push(paragraphText(xml)));
  const shown = paragraphs.join('\n').trim();

  // An error may come with a stored value of 0.
  if (isMarkedError || (isFormula && ERROR.test(shown))) return { value: shown || '#ERROR', isError: true };
  if (isFormula && !stored && type !== 'string' && paragraphs.length === 0) return { value: '=', isUnsaved: true };
  if (!stored) return { value: shown };
  if (isNumber) return { value: isCode(shown, Number(stored)) ? shown : Number(stored) };
  if (type === 'boolean') return { value: /^(?:true|1)$/i.test(stored) ? 'TRUE' : 'FALSE' };
  if (type === 'date') return { value: isoDate(stored) };
  return { value: type === 'time' ? timeOf(stored, shown) : stored };
}

/** Whether a whole number is shown with leading zeros, as 007 or P-007. */
function isCode(shown: string, value: number): boolean {
  return /^(?:[A-Za-z]+-?\d|0)[\d -]*\d$/.test(shown) && Number(shown.replace(/\D/g, '')) === value;
}

function paragraphText(xml: XmlCursor, nesting = 0): string {
  if (nesting > 100) throw damaged();
  return xml.text(() => {
    if (xml.is('s')) return ' '.repeat(Math.min(countIn(xml, 'c'), MOST_SPACES));
    if (xml.is('tab')) return '\t';
    if (xml.is('line-break')) return '\n';
    return xml.is('annotation') ? '' : paragraphText(xml, nesting + 1);
  });
}

function timeOf(duration: string, shown: string): string {
  const match = DURATION.exec(duration);
  if (!match) return shown || duration;
  const [days, hours, minutes, seconds] = match.slice(2).map((part) => Number(part ?? 0));
  const total = ((days * 24 + hours) * 60 + minutes) * 60 + seconds;
  return clockTime(match[1] ? -total : total, /:\d\d[.,](\d+)/.exec(shown)?.[1].length);
}
