import { Refusal } from '../common/refusal';
import { listOf } from '../common/words';
import { buildColumn, type BuiltColumn } from './build-column';
import { COLUMN_TYPES } from './column';
import type { Dataset, ReadSettings } from './dataset';
import { findColumn } from './find-column';
import { applySteps } from './prepare/apply-steps';
import type { Query } from './query';
import type { RawColumn, RawTable } from './raw-table';
import { settingsOfColumn } from './settings';
import { conventionsOf, type Conventions } from './typing/conventions';
import { withSharedAnswers } from './typing/shared-answers';

/** The last build of each raw column, so that a change to one column redoes only that one. */
const lastBuilds = new WeakMap<RawColumn, BuiltColumn & { settings: string; file: Conventions }>();

/** Applies types, codes and steps. The raw table is left as it is, so any change of settings can be taken back. */
export function buildDataset(raw: RawTable, settings: ReadSettings = {}): Dataset {
  checkColumns(raw, settings);
  const file = conventionsOf(raw);
  const built = raw.columns.map((column) => {
    const own = settingsOfColumn(settings, column.name);
    const key = JSON.stringify(own);
    const last = lastBuilds.get(column);
    if (last?.settings !== key || last.file !== file)
      lastBuilds.set(column, { ...buildColumn(column, own, file), settings: key, file });
    return lastBuilds.get(column)!;
  });
  const queries = [...(raw.queries ?? []), ...withSharedAnswers(built.flatMap((column) => column.queries))];
  const ofKind = (kind: Query['kind']): Query[] => queries.filter((query) => query.kind === kind);
  const dataset: Dataset = {
    source: raw.source,
    settings,
    rowCount: raw.rowCount,
    columns: built.map(({ column }) => column),
    warnings: [...raw.warnings, ...built.flatMap(({ warnings }) => warnings)],
    queries: [...ofKind('question'), ...ofKind('suggestion')],
  };
  return applySteps(dataset, settings.steps);
}

function checkColumns(raw: RawTable, { columns = [] }: ReadSettings): void {
  for (const { name, type } of columns) {
    findColumn(raw, name);
    if (type !== undefined && !COLUMN_TYPES.includes(type)) {
      throw new Refusal(`"${type}" is not a column type. Choose ${listOf(COLUMN_TYPES, 'or')}.`, [name]);
    }
  }
}
