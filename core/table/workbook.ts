import { ignoreProgress, partOf, type Progress } from '../common/progress';
import { Refusal } from '../common/refusal';
import { quotedList } from '../common/words';
import type { LayoutSettings, ReadSettings } from './dataset';
import type { FilePreview } from './preview';
import type { Grid } from './raw-table';
import { openBook } from './workbook/open-book';
import { placeTable, type TablePlace } from './workbook/place-table';
import type { Book, Sheet } from './workbook/sheet';
import { readCells } from './workbook/sheet-cells';

type Container = 'zip' | 'compound';

/** Reads one sheet of an Excel or OpenDocument workbook: the one named, or else the first with a table. */
export async function readWorkbook(
  bytes: Buffer,
  container: Container,
  settings: ReadSettings,
  progress: Progress,
): Promise<Grid> {
  progress(0, 'Opening the workbook');
  const reading = partOf(progress, 0, 0.9);
  const book = await openBook(bytes, container, reading);
  const { name, cells } = chooseSheet(book, settings.sheet, reading);
  const sheets = book.sheets.map(({ name }) => name);
  if (cells.rows.length === 0) {
    throw new Refusal(
      settings.sheet === undefined
        ? 'This workbook is empty. Export it again, or choose another file.'
        : `The sheet "${name}" is empty. Choose another sheet or file.`,
    );
  }

  progress(0.9, 'Reading rows');
  const place = placeTable(cells, settings.layout);
  const { columns, warnings } = readCells(cells, place);
  const others = settings.sheet === undefined ? sheets.filter((other) => other !== name) : [];
  const choice =
    others.length > 0 ? [`The sheet "${name}" was read. The workbook also has ${quotedList(others)}.`] : [];
  return {
    format: book.format,
    sheet: name,
    sheets,
    layout: layoutOf(place),
    columns,
    warnings: [...choice, ...place.warnings, ...warnings],
    queries: place.queries,
  };
}

/** The sheet's first rows as they stand, even where no table can be found in them. */
export async function previewWorkbook(
  bytes: Buffer,
  container: Container,
  settings: ReadSettings,
  rowCount: number,
): Promise<FilePreview> {
  const book = await openBook(bytes, container, ignoreProgress);
  const { name, cells } = chooseSheet(book, settings.sheet, ignoreProgress);
  let layout = settings.layout ?? {};
  try {
    if (cells.height > 0) layout = { ...layout, ...layoutOf(placeTable(cells, layout)) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  const shown = Math.max(rowCount, (layout.firstRow ?? 0) + 5);
  const rows = Array.from({ length: Math.min(shown, cells.height) }, (_, row) => cells.textsOf(row));
  return { format: book.format, sheets: book.sheets.map(({ name }) => name), sheet: name, layout, rows };
}

function layoutOf({ headerRow, firstRow, lastRow }: TablePlace): LayoutSettings {
  return { headerRow, firstRow, lastRow };
}

/** A table comes before a cover note, and a visible sheet before a hidden one. */
function chooseSheet({ sheets }: Book, wanted: string | undefined, progress: Progress): { name: string; cells: Sheet } {
  if (sheets.length === 0) throw new Refusal('This workbook has no sheet of cells. Choose another file.');
  if (wanted !== undefined) {
    const sheet = sheets.find(({ name }) => name === wanted);
    if (sheet) return { name: wanted, cells: sheet.read(progress) };
    const names = sheets.map(({ name }) => name);
    throw new Refusal(`This workbook has no sheet named "${wanted}". Choose ${quotedList(names, 'or')}.`);
  }
  const passedOver: { name: string; cells: Sheet }[] = [];
  for (const { name, read } of sheets.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden))) {
    const cells = read(progress);
    if (cells.hasTable) return { name, cells };
    passedOver.push({ name, cells });
  }
  return passedOver.reduce((best, next) => (next.cells.rows.length > best.cells.rows.length ? next : best));
}
