import { isUtf8 } from 'node:buffer';
import { Refusal } from '../common/refusal';

export const OPEN_A_TABLE = 'Open a CSV, TSV or Excel file (.xlsx or .xls).';
const SAVE_AS_UTF8 = 'Save it again as "CSV UTF-8" or as an Excel workbook.';

/** What a file's first bytes, read as Latin-1, give away. */
const NOT_TABLES: [RegExp, string][] = [
  [/^%PDF-/, 'a PDF document'],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP)/s, 'an image'],
  [/^\{\\rtf/, 'a word-processor document'],
  [/^\s*(?:\{\s*(?:"|\}\s*$)|\[\s*(?:[[{"]|\]\s*$|-?\d[\d.]*\s*,))/, 'JSON'],
  [/^\s*<(?:[?!]|(?:html|table|head|body|meta|div|svg|style)\b)/i, 'a web page or XML'],
];
const OTHER_PROGRAMS: [RegExp, string][] = [
  [/^\$FL[23]/, 'an SPSS'],
  [/^<stata_dta>/, 'a Stata'],
  [/^HEADER RECORD\*{7}|^.{84}SAS FILE/s, 'a SAS'],
];

/** An xlsx file is a zip archive and an xls file a compound document, whatever their names say. */
export function workbookContainer(bytes: Buffer): 'zip' | 'compound' | undefined {
  const signature = bytes.toString('hex', 0, 4);
  if (signature === '504b0304') return 'zip';
  return signature === 'd0cf11e0' ? 'compound' : undefined;
}

/** The file as UTF-8 without a byte-order mark. Refuses whatever cannot be delimited text. */
export function textBytes(file: Buffer): Buffer {
  const bytes = file.toString('hex', 0, 3) === 'efbbbf' ? file.subarray(3) : file;
  const opening = bytes.toString('latin1', 0, 4096);
  if (bytes.length <= opening.length && opening.trim() === '') {
    throw new Refusal('This file is empty. Export it again, or choose another file.');
  }
  for (const [signature, what] of NOT_TABLES) {
    if (signature.test(opening)) throw new Refusal(`This file is ${what}, not a table. ${OPEN_A_TABLE}`);
  }
  for (const [signature, program] of OTHER_PROGRAMS) {
    if (signature.test(opening)) {
      throw new Refusal(`This is ${program} file, which Lacuna cannot open. Export it as CSV or Excel.`);
    }
  }
  if (/^(?:\xff\xfe|\xfe\xff|(?:[ -~]\0){4}|(?:\0[ -~]){4})/.test(opening)) {
    throw new Refusal(`This file is "Unicode text" (UTF-16), which Lacuna cannot open. ${SAVE_AS_UTF8}`);
  }
  if (bytes.includes(0) || bytes.subarray(0, 4096).some((byte) => byte < 9)) {
    throw new Refusal(`This file is not a table of text, or is damaged. ${OPEN_A_TABLE}`);
  }
  if (!isUtf8(bytes)) {
    throw new Refusal(`This file is not in UTF-8, so accented letters and symbols could be misread. ${SAVE_AS_UTF8}`);
  }
  return bytes;
}
