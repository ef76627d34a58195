import { Refusal } from '../../common/refusal';
import { quotedList } from '../../common/words';
import { observedMoments } from '../../compute/vector';
import { observedLevels } from '../../models/design-matrix';
import type { ModelDescription } from '../../models/findings';
import { chooseImputationCount, type ChainedSettings } from '../../models/imputation/chained';
import type { ImputationColumn } from '../../models/imputation/columns';
import { prepareImputation } from '../../models/imputation/problem';
import { distinctValues } from '../../models/regression/response';
import type { ModelSample } from '../../models/regression/sample';
import { columnLabel, isFactor, levelLabel, takeRows, type Column } from '../../table/column';
import type { Dataset } from '../../table/dataset';
import { gapRows } from '../../table/filled-gaps';
import { findColumn } from '../../table/find-column';
import type { Sensitivity } from '../plan';
import type { ResolvedPlan } from '../resolve';

/** What stays the same from one delta to the next. Rows are numbered as in `sample`. */
export interface ShiftSetup {
  sample: ModelSample;
  model: ModelDescription;
  columns: ImputationColumn[];
  settings: ChainedSettings;
  column: ImputationColumn;
  /** The gaps whose imputed values are shifted. */
  rows: Int32Array;
  /** "Arm is placebo". Absent where all gaps are shifted. */
  where?: string;
  /** Of a binary column: the level whose odds are multiplied, and what those odds are of. */
  odds?: { level: number; of: string };
  /** Over the observed values of a numeric column. */
  standardDeviation: number;
}

type Arguments = Parameters<typeof prepareImputation>;

/** `resolved` is a plan of `mice`, and its columns and settings are prepared as that method prepares them. */
export function setUpShift(
  dataset: Dataset,
  resolved: ResolvedPlan,
  { column: name, within }: Sensitivity,
): ShiftSetup {
  const options = resolved.inputs.options as unknown as Arguments[1] &
    Omit<ChainedSettings, 'm'> & { m: number | null };
  const problem = prepareImputation(resolved.inputs.columns as Arguments[0], options);
  const { columns, analysis } = problem;
  if (!analysis) throw new Error('a tipping point needs a model');
  const column = findColumn({ columns }, name);

  let rows = gapRows(column);
  let where: string | undefined;
  if (within) {
    const all = findColumn(dataset, within.column);
    const arm = [resolved.applicability?.rows, problem.rows].reduce(
      (taken, kept) => (kept ? takeRows(taken, kept) : taken),
      all,
    );
    if (rows.some((row) => Number.isNaN(arm.values[row]))) {
      throw new Refusal(
        `"${arm.name}" is missing in some rows that lack "${name}", so it cannot say which to shift. Choose a complete column.`,
        [arm.name],
      );
    }
    const value = findLevel(arm, within.level);
    rows = rows.filter((row) => arm.values[row] === value);
    where = `${columnLabel(arm)} is ${arm.levels.length > 0 ? levelLabel(arm, value) : value}`;
  }
  if (rows.length === 0) {
    throw new Refusal(
      `"${name}" has no gap in the rows used${where ? ` where ${where}` : ''}, so there is nothing to shift.`,
      [name],
    );
  }

  const { iterations, continuous } = options;
  const level = isFactor(column) ? observedLevels(column)[1] : undefined;
  const of = (later: number): string =>
    column.part === 'outcome' ? analysis.model.outcome : `${columnLabel(column)}: ${levelLabel(column, later)}`;
  return {
    ...analysis,
    columns,
    settings: { m: options.m ?? chooseImputationCount(columns), iterations, continuous },
    column,
    rows,
    where,
    odds: level === undefined ? undefined : { level, of: of(level) },
    standardDeviation: observedMoments(column.values).standardDeviation,
  };
}

function findLevel(arm: Column, level: string): number {
  const named = arm.levels.length > 0;
  const value = named ? arm.levels.indexOf(level) : level.trim() === '' ? NaN : Number(level);
  if (!Number.isNaN(value) && arm.values.includes(value)) return value;
  const known = distinctValues(arm.values, 50).map((one) => (named ? arm.levels[one] : String(one)));
  throw new Refusal(`"${arm.name}" never has the value "${level}". Choose ${quotedList(known, 'or')}.`, [arm.name]);
}
