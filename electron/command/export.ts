import { applyModel, UnknownInputs } from '../../core/analysis/apply';
import { cannotApply, portableModel } from '../../core/analysis/apply-model';
import { rowsOfResult } from '../../core/analysis/export-rows';
import type { Result } from '../../core/analysis/result';
import { Refusal } from '../../core/common/refusal';
import { countOf, formatCount } from '../../core/common/words';
import { findMethod } from '../../core/methods/registry';
import { rowNotes } from '../../core/report/row-blocks';
import type { Dataset } from '../../core/table/dataset';
import { readSheet, type RawTable } from '../../core/table/read';
import type { RowTable } from '../../core/table/write/row-table';
import { writeRows, type RowFormat } from '../../core/table/write/write';
import { saveThrough } from '../../core/common/save-file';
import { finishingTidily } from '../pdf/interruption';
import type { Invocation } from './arguments';
import { outputPaths, type OutputPath } from './output-path';
import { settingsOfFile } from './read';
import { tell, withProgress } from './terminal';

export interface RowExport {
  files: OutputPath<RowFormat>[];
  /** Where present, these rows are exported in place of the study file's. */
  newPatients?: RawTable;
  unknownAsMissing: boolean;
}

/** Checks the flags and reads the new patients' file, before the run. */
export async function prepareExport(invocation: Invocation, methodId: string): Promise<RowExport> {
  const { flags } = invocation;
  const files = outputPaths(invocation, 'export', ['csv', 'xlsx']);
  const unknownAsMissing = flags.has('unknown-as-missing');
  const [path] = flags.get('apply') ?? [];
  if (path === undefined) {
    const stray = ['apply-sheet', 'unknown-as-missing'].find((flag) => flags.has(flag));
    if (stray) throw new Refusal(`--${stray} goes with --apply NEW_FILE. Add that, or remove it.`);
    return { files, unknownAsMissing };
  }
  if (files.length === 0) throw new Refusal('--apply needs a place for its rows. Add --export FILE.csv or FILE.xlsx.');
  const method = findMethod(methodId);
  if (!method.apply) throw cannotApply(method);
  const sheet = flags.get('apply-sheet')?.[0];
  const { dictionary } = await settingsOfFile(invocation);
  const newPatients = await withProgress((progress) => readSheet(path, { sheet, dictionary }, progress)).catch(
    (error) => {
      throw error instanceof Refusal ? new Refusal(`--apply: ${error.message}`) : error;
    },
  );
  return { files, newPatients, unknownAsMissing };
}

export async function exportRows(wanted: RowExport, raw: RawTable, dataset: Dataset, result: Result): Promise<void> {
  const { files, newPatients, unknownAsMissing } = wanted;
  const { table, notes } = newPatients
    ? scoreNewPatients(newPatients, dataset, result, unknownAsMissing)
    : { table: rowsOfResult(raw, dataset, result), notes: [] };
  await saveRows(files, table, result, notes);
}

export async function saveRows(
  files: OutputPath<RowFormat>[],
  table: RowTable,
  result: Result,
  notes: string[] = [],
): Promise<void> {
  for (const { path, format } of files) {
    await finishingTidily((interruption) =>
      withProgress((progress) =>
        saveThrough(path, (draft) => writeRows(table, { path: draft, format }, progress, interruption)),
      ),
    );
    tell(`Wrote ${path}, which holds patient data.`);
  }
  for (const note of [...notes, ...rowNotes(table, result.model)]) tell(note);
}

function scoreNewPatients(
  raw: RawTable,
  dataset: Dataset,
  result: Result,
  unknownAsMissing: boolean,
): { table: RowTable; notes: string[] } {
  try {
    const model = portableModel(result, dataset);
    const { table, rowsWithGaps, treatedAsMissing, warnings } = applyModel(model, raw, { unknownAsMissing });
    const notes = [
      `The model was applied to ${countOf(raw.rowCount, 'row')}, ${formatCount(rowsWithGaps)} with gaps in its columns.`,
      ...treatedAsMissing.map((finding) => `Treated as missing: ${finding}`),
      ...warnings.map((warning) => `Warning: ${warning}`),
    ];
    return { table, notes };
  } catch (error) {
    if (!(error instanceof UnknownInputs)) throw error;
    throw new Refusal(
      `${raw.source.fileName} does not match the model. ${error.message} Or add --unknown-as-missing to treat these as missing.`,
    );
  }
}
