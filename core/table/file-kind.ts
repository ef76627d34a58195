import { Refusal } from '../common/refusal';

export const OPEN_A_TABLE = 'Open a CSV, Excel, OpenDocument, SPSS, Stata or SAS file.';
export const EMPTY_FILE = 'This file is empty. Export it again, or choose another file.';

/** What a file's first bytes, read as Latin-1, give away. */
const NOT_TABLES: [RegExp, string][] = [
  [/^%PDF-/, 'a PDF document'],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP)/s, 'an image'],
  [/^\{\\rtf/, 'a word-processor document'],
  [/^\s*(?:\{\s*(?:"|\}\s*$)|\[\s*(?:[[{"]|\]\s*$|-?\d[\d.]*\s*,))/, 'JSON'],
  [/^\s*<(?:[?!]|(?:html|table|head|body|meta|div|svg|style)\b)/i, 'a web page or XML'],
];

/** An xlsx file is a zip archive and an xls file a compound document, whatever their names say. */
export function workbookContainer(bytes: Buffer): 'zip' | 'compound' | undefined {
  const signature = bytes.toString('hex', 0, 4);
  if (signature === '504b0304') return 'zip';
  return signature === 'd0cf11e0' ? 'compound' : undefined;
}

/** Refuses a file whose first bytes show it to be something else than a table. */
export function refuseOtherKinds(bytes: Buffer): void {
  const opening = bytes.toString('latin1', 0, 4096);
  if (bytes.length <= opening.length && /^[\s,;]*$/.test(opening)) throw new Refusal(EMPTY_FILE);
  for (const [signature, what] of NOT_TABLES) {
    if (signature.test(opening)) throw new Refusal(`This file is ${what}, not a table. ${OPEN_A_TABLE}`);
  }
  if (/^(?:1f8b|425a683.314159|fd377a585a|377abcaf|526172211a)/.test(bytes.toString('hex', 0, 8))) {
    throw new Refusal('This file is compressed, not a table. Unpack it, and open the file inside.');
  }
}
