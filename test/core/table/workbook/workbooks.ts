import * as xlsx from '@e965/xlsx';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';

/** Written by SheetJS. A sheet is its rows, or `{ rows, merges }`. */
export function workbook(sheets, bookType = 'xlsx', date1904 = false) {
  const book = xlsx.utils.book_new();
  for (const [name, content] of Object.entries(sheets)) {
    const sheet = xlsx.utils.aoa_to_sheet(content.rows ?? content);
    sheet['!merges'] = content.merges?.map(xlsx.utils.decode_range);
    xlsx.utils.book_append_sheet(book, sheet, name);
  }
  book.Workbook = { WBProps: { date1904 } };
  return xlsx.write(book, { type: 'buffer', bookType, compression: true, bookSST: true });
}

export function withPart(bytes, name, change) {
  const entries = unzipSync(bytes);
  entries[name] = strToU8(change(strFromU8(entries[name])));
  return zipSync(entries);
}

export const withSheetXml = (bytes, change) => withPart(bytes, 'xl/worksheets/sheet1.xml', change);

export const formatted = (v, z) => ({ t: 'n', v, z });

/** An OpenDocument spreadsheet of one table, from the XML of its rows. */
export function odsOf(rows) {
  const table = `<table:table table:name="Data">${rows.join('')}</table:table>`;
  return zipSync({
    mimetype: strToU8('application/vnd.oasis.opendocument.spreadsheet'),
    'content.xml': strToU8(
      `<office:document-content><office:body><office:spreadsheet>${table}</office:spreadsheet></office:body></office:document-content>`,
    ),
  });
}

export const odsRow = (cells, repeats = 1) =>
  `<table:table-row table:number-rows-repeated="${repeats}">${cells.join('')}</table:table-row>`;

export const odsCell = (attributes, shown = '') =>
  `<table:table-cell ${attributes}>${shown && `<text:p>${shown}</text:p>`}</table:table-cell>`;

export const odsText = (text) => odsCell('office:value-type="string"', text);

export const odsNumber = (value, shown = value, more = '') =>
  odsCell(`office:value-type="float" office:value="${value}" ${more}`, String(shown));
