import { Refusal } from '../common/refusal';
import { countOf, formatCount, quotedList } from '../common/words';
import type { ModelInput } from '../models/findings';
import { buildColumn } from '../table/build-column';
import { isFactor, type Column, type Gaps } from '../table/column';
import type { ColumnSettings } from '../table/dataset';
import { findColumn } from '../table/find-column';
import { applyStep } from '../table/prepare/apply-steps';
import type { Stage } from '../table/prepare/stage';
import type { RawTable } from '../table/raw-table';
import type { Step } from '../table/steps';
import { conventionsOf } from '../table/typing/conventions';
import type { AlignedInput } from './apply-inputs';

/** How the study made the model's inputs from its file's columns. */
export interface InputPreparation {
  /** Without the filters: every new patient is scored. */
  steps: Step[];
  /** The dates, identifiers and free text that a rule reads, which no model takes as they are. */
  otherSources: ColumnSettings[];
  /** What the model takes, in its order. */
  inputs: ModelInput[];
}

/** The model's inputs, made from the new file's `sources` by the study's steps. */
export function prepareInputs(raw: RawTable, sources: Column[], preparation: InputPreparation): AlignedInput[] {
  const { steps, otherSources, inputs } = preparation;
  const others = otherSources.map((settings) => readOtherSource(raw, settings, steps));
  let stage: Stage = { rowCount: raw.rowCount, columns: [...sources, ...others] };
  try {
    for (const step of steps) stage = { ...stage, ...applyStep(stage, step).changes };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(`${raw.source.fileName} cannot be prepared as the study was. ${error.message}`, error.columns);
  }
  return inputs.map((input) => withModelLevels(findColumn(stage, input.name), input));
}

function readOtherSource(raw: RawTable, settings: ColumnSettings, steps: Step[]): Column {
  const { name } = settings;
  const own = raw.columns.find((column) => column.name === name);
  if (!own) {
    throw new Refusal(`A rule of the study needs the column "${name}". Add it to the file under that name.`, [name]);
  }
  const { column, queries } = buildColumn(own, settings, conventionsOf(raw));
  const question = queries.find(({ kind }) => kind === 'question');
  if (question) throw new Refusal(`${question.message} Put that right in ${raw.source.fileName}.`, [name]);
  if (column.type === 'date') return column;

  // A value that a rule names need not occur among the new patients.
  const named = steps
    .flatMap((step) => ('rule' in step ? step.rule.conditions : []))
    .filter((condition) => condition.column === name)
    .flatMap((condition) => ('values' in condition ? condition.values : 'value' in condition ? [condition.value] : []));
  return { ...column, levels: [...new Set([...column.levels, ...named])], levelLabels: undefined };
}

/** The study's filters may have taken away a level that the new file has. */
function withModelLevels(column: Column, input: ModelInput): AlignedInput {
  if (!isFactor(input)) return { column, warnings: [] };
  const { knownLevels, ...described } = input;
  const known = new Map(knownLevels.map((position) => [input.levels[position], position]));
  const positions = column.levels.map((level) => known.get(level) ?? NaN);
  const values = column.values.map((level) => positions[level] ?? NaN);
  const rows = [...values.keys()].filter((row) => Number.isNaN(values[row]) && !Number.isNaN(column.values[row]));
  const aligned = {
    column: {
      ...column,
      ...described,
      values,
      missingCount: column.missingCount + rows.length,
      gaps: withBlanks(column.gaps, rows),
    },
    warnings: [],
  };
  if (rows.length === 0) return aligned;

  const unseen = quotedList([...new Set(rows.map((row) => column.levels[column.values[row]]))]);
  const where = `${countOf(rows.length, 'row')}: ${unseen} (first in data row ${formatCount(rows[0] + 1)})`;
  const finding = `"${input.name}" has a level that the model never saw in ${where}.`;
  return { ...aligned, unknown: { finding, remedy: 'Take those rows out of the file.' } };
}

function withBlanks(gaps: Gaps | undefined, rows: number[]): Gaps | undefined {
  if (!gaps || rows.length === 0) return gaps;
  const kindOfRow = Uint32Array.from(gaps.kindOfRow);
  for (const row of rows) kindOfRow[row] = gaps.kinds.length;
  return { kinds: [...gaps.kinds, { code: '' }], kindOfRow };
}
