import { buildDataset } from '../../../../core/table/build-dataset';
import { RawColumnWriter } from '../../../../core/table/raw-table';
import { readSheet } from '../../../../core/table/read';
import { applyChange } from '../../../../core/table/settings';
import { fileWith } from '../files';

/** A text file with these columns, read but not typed. */
export function sheetOf(columns, delimiter = ',') {
  const entries = Object.entries<unknown[]>(columns);
  const rows = entries[0][1].map((_, row) => [row + 1, ...entries.map(([, cells]) => cells[row])]);
  const field = (cell) => (String(cell).includes(delimiter) ? `"${cell}"` : cell);
  const lines = [['id', ...entries.map(([name]) => name)], ...rows].map((row) => row.map(field).join(delimiter));
  return readSheet(fileWith(`${lines.join('\n')}\n`), { layout: { delimiter, headerRow: 1, lastRow: lines.length } });
}

/** The first of the columns, with all that is said about it, and a way to answer. */
export function view(raw, settings = {}) {
  const dataset = buildDataset(raw, settings);
  const column = dataset.columns[1];
  const queries = dataset.queries!.filter(({ columns }) => columns.includes(column.name));
  const choose = (label, query = queries[0]) =>
    view(raw, applyChange(settings, query.answers.find((answer) => answer.label.match(label))!.change));
  const questions = queries.filter(({ kind }) => kind === 'question');
  return {
    dataset,
    column,
    values: [...column.values],
    queries,
    questions,
    warnings: dataset.warnings.join(' '),
    choose,
  };
}

export const open = async (columns, delimiter = ',', settings = {}) =>
  view(await sheetOf(columns, delimiter), settings);

/** As the reader of a statistics file would hand it over. */
export async function declaredSheet(cells, declared, missingCodes: string[] = []) {
  const raw = await sheetOf({ x: cells });
  const writer = new RawColumnWriter(cells.length);
  cells.forEach((cell, row) =>
    typeof cell === 'number' ? writer.setNumber(row, cell) : writer.setText(row, writer.positionOf(cell)),
  );
  const column = {
    ...writer.finish('x', cells.length, missingCodes),
    declared: { numbersAreExact: true, ...declared },
  };
  return { ...raw, columns: [raw.columns[0], column] };
}
