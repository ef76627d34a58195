import * as z from 'zod';
import { Refusal } from '../common/refusal';
import { profileDataset } from '../profile/profile';
import type { Dataset, ReadSettings } from '../table/dataset';
import { RawColumnWriter, type RawColumn } from '../table/raw-table';
import { buildDataset, readSheet, type RawTable } from '../table/read';
import { READ_SETTINGS_SHAPE } from '../table/settings-shape';
import { checked, Handles } from './arguments';
import type * as Public from './public';

export interface HeldTable {
  raw: RawTable;
  dataset: Dataset;
}

export const tables = new Handles<Public.Table, HeldTable>('a table from readTable or tableFromColumns');

export function issueTable({ raw, dataset }: HeldTable): Public.Table {
  const table = {
    rows: dataset.rowCount,
    columns: dataset.columns.map(({ name, type, missingCount }) => ({ name, type, missing: missingCount })),
    warnings: dataset.warnings,
    queries: (dataset.queries ?? []).map(({ kind, message, columns, answers }) => ({
      kind,
      message,
      columns,
      answers: answers.map(({ label, change }) => ({ label, settings: change })),
    })),
  };
  return tables.issue(structuredClone(table), { raw, dataset });
}

function checkedSettings(given: unknown, fields: (keyof Public.ReadSettings)[]): ReadSettings {
  checked('settings', z.partialRecord(z.enum(fields), z.unknown()), given);
  return checked('settings', READ_SETTINGS_SHAPE, given);
}

export const readTable: typeof Public.readTable = async (path, given = {}) => {
  const settings = checkedSettings(given, ['sheet', 'layout', 'missingCodes', 'columns']);
  const raw = await readSheet(checked('path', z.string(), path), settings);
  return issueTable({ raw, dataset: buildDataset(raw, settings) });
};

export const tableFromColumns: typeof Public.tableFromColumns = (arrays, given = {}) => {
  const settings = checkedSettings(given, ['missingCodes', 'columns']);
  const columns = Object.entries(arrays ?? {}).map(([name, cells]) => rawColumn(name, cells));
  const rowCount = columns[0]?.numbers.length;
  if (!rowCount) throw new Refusal('The table is empty. Give an array of values for each column.');
  for (const { name, numbers } of columns) {
    if (numbers.length === rowCount) continue;
    throw new Refusal(`"${name}" has ${numbers.length} rows, but "${columns[0].name}" has ${rowCount}.`, [name]);
  }
  const source = { fileName: 'Untitled', sha256: '', byteCount: 0, format: 'Table in memory', sheets: [] };
  const raw = { source, rowCount, columns, warnings: [] };
  return issueTable({ raw, dataset: buildDataset(raw, settings) });
};

function rawColumn(name: string, cells: ArrayLike<unknown>): RawColumn {
  if (typeof cells !== 'object' || !Number.isInteger(cells?.length)) {
    throw new Refusal(`"${name}" is not an array. Give the table as { name: [values] }.`, [name]);
  }
  const writer = new RawColumnWriter(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const cell = Number.isNaN(cells[row]) ? '' : (cells[row] ?? '');
    if (typeof cell === 'number' && Number.isFinite(cell)) writer.setNumber(row, cell);
    else if (typeof cell === 'string' || typeof cell === 'boolean') writer.setText(row, writer.positionOf(`${cell}`));
    else throw new Refusal(`Row ${row + 1} of "${name}" must be a finite number, text, a boolean or null.`, [name]);
  }
  return { ...writer.finish(name, cells.length), declared: { numbersAreExact: true } };
}

export function readingWarnings({ warnings, queries = [] }: Dataset): string[] {
  return [...warnings, ...queries.map(({ message }) => message)];
}

export const profile: typeof Public.profile = (table) => {
  const { dataset } = tables.open(table);
  const { rows, completeRows, patternCount, columns, mcarTest: test, warnings } = profileDataset(dataset);
  return {
    rows,
    completeRows,
    patternCount,
    columns: columns.map(({ name, type, missing, mean }) => ({ name, type, missing, mean })),
    mcarTest: test && { statistic: test.statistic, df: test.df, pValue: test.pValue },
    warnings: [...new Set([...readingWarnings(dataset), ...warnings])],
  };
};
