import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { pageOfCells } from '../../../core/table/page';
import { readDataset } from '../../../core/table/read';

export const folder = mkdtempSync(join(tmpdir(), 'lacuna-table-'));
afterAll(() => rmSync(folder, { recursive: true }));

let written = 0;

export function fileWith(content, extension = 'csv') {
  const path = join(folder, `${written++}.${extension}`);
  writeFileSync(path, content);
  return path;
}

export const read = (content, settings?) => readDataset(fileWith(content), settings);

/** A file in which column "x" has these cells. */
export const columnFile = (cells, name = 'x') =>
  `${name},other\n${cells.map((cell, row) => `"${cell}",${row}.5`).join('\n')}\n`;

const textOf = (cell) => (typeof cell === 'string' ? cell : cell.unread ? cell.code : null);

/** A block of cells as text alone; null is missing. */
export const pageOfRows = (...block) => pageOfCells(...block).map((row) => row.map(textOf));

export const cellsOf = (dataset) => pageOfRows(dataset, 0, dataset.rowCount);

export const namesOf = (dataset) => dataset.columns.map(({ name }) => name);

export const refusalOf = (pattern) => ({ name: 'Refusal', message: expect.stringMatching(pattern) });
