import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { applyModel } from '../analysis/apply';
import { portableModel } from '../analysis/apply-model';
import { rowsOfResult } from '../analysis/export-rows';
import { Refusal } from '../common/refusal';
import { profileDataset } from '../profile/profile';
import { LARGEST_THRESHOLD } from '../report/settings';
import type { ReadSettings } from '../table/dataset';
import { applyDictionary } from '../table/redcap/dictionary';
import { settingsOfColumn } from '../table/settings';
import { computedCells, type Cell, type CellReader } from '../table/write/cell';
import { results, type HeldResult } from './analyses';
import { checked } from './arguments';
import type * as Public from './public';
import { tables } from './tables';

const APPLY_SETTINGS = z.strictObject({ unknownAsMissing: z.boolean().optional() });
const REPORT_SETTINGS = z.strictObject({
  title: z.string().default(''),
  hideCountsUnder: z.int().min(0).max(LARGEST_THRESHOLD).default(0),
});

function current(handle: Public.Result): HeldResult {
  const held = results.open(handle);
  if (held.stale) throw new Refusal(`This result is stale. ${held.stale} Use the one that replayStudy gives.`);
  return held;
}

function plainCell(cell: Cell): number | string | null {
  if (cell === null || typeof cell !== 'object') return cell;
  return cell.kind === 'date' ? cell.spelling : cell.value;
}

function valuesOf(name: string, length: number, cell: CellReader): Public.Values {
  return { name, values: Array.from({ length }, (_, row) => plainCell(cell(row))) };
}

export const rowsOf: typeof Public.rowsOf = (handle) => {
  const { result, table } = current(handle);
  const { rowCount, columns } = rowsOfResult(table.raw, table.dataset, result);
  return columns.map(({ name, cell }) => valuesOf(name, rowCount, cell));
};

export const apply: typeof Public.apply = (handle, newPatients, settings = {}) => {
  const { result, table } = current(handle);
  const { raw, dataset } = tables.open(newPatients);
  const model = portableModel(result, table.dataset);
  for (const { name } of model.inputs) requireSameReading(name, dataset.settings, table.dataset.settings);

  const cells = dataset.settings.dictionary ? raw : applyDictionary(raw, model.dictionary);
  const { outputs, treatedAsMissing, warnings } = applyModel(
    model,
    cells,
    checked('settings', APPLY_SETTINGS, settings),
  );
  return {
    columns: outputs.map((output) => valuesOf(output.name, raw.rowCount, computedCells(output))),
    warnings: [...treatedAsMissing, ...warnings],
  };
};

/** The model reads new cells as it read the old, so a missing code given only for the new ones would count as a value. */
function requireSameReading(name: string, given: ReadSettings, analysed: ReadSettings): void {
  const [own, ...allowed] = [given, analysed, {}].map((settings) => settingsOfColumn(settings, name));
  if (allowed.some((settings) => isDeepStrictEqual(own, settings))) return;
  throw new Refusal(
    `The new patients' "${name}" has other settings than the analysed table's. Give it the same settings, or none.`,
    [name],
  );
}

export const renderReport: typeof Public.renderReport = async (table, handles = [], given = {}) => {
  const { dataset } = tables.open(table);
  const settings = checked('settings', REPORT_SETTINGS, given);
  const held = checked('results', z.array(z.custom<Public.Result>()), handles).map(current);
  if (held.some(({ table }) => table.dataset !== dataset)) {
    throw new Refusal('A result is of another table. Pass the table that it was run on.');
  }
  const input = { dataset, profile: profileDataset(dataset), results: held.map(({ result }) => result) };
  // The charts' libraries are slow to load, and most callers need none.
  return (await import('../report/html')).renderReport({ ...input, settings, date: new Date() });
};
