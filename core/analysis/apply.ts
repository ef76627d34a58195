import { ignoreProgress } from '../common/progress';
import { Refusal } from '../common/refusal';
import { countOf, quotedList } from '../common/words';
import type { Backend } from '../compute/backend';
import { Random } from '../compute/random';
import { selectBackend } from '../compute/select-backend';
import { singleThread } from '../compute/threads';
import type { RunContext } from '../methods/method';
import { findMethod } from '../methods/registry';
import { outputColumn } from '../models/row-outputs';
import { buildDataset } from '../table/build-dataset';
import { completeRows, isNotApplicable, type Column } from '../table/column';
import type { Stage } from '../table/prepare/stage';
import type { RawTable } from '../table/raw-table';
import { rowTable, type RowTable } from '../table/write/row-table';
import { alignInput } from './apply-inputs';
import { cannotApply, type PortableModel } from './apply-model';
import { prepareInputs } from './apply-prepared';
import type { RunSettings } from './run';

/** The new file lacks a column or has a new level. The analyst may choose to treat these as missing. */
export class UnknownInputs extends Refusal {
  constructor(
    /** Each with its remedy. */
    readonly findings: string[],
    columns: string[],
  ) {
    super(findings.join(' '), columns);
  }
}

/** A model's outputs for the rows of another file. */
export interface Application {
  outputs: Column[];
  /** That file's rows, with the outputs added. */
  table: RowTable;
  /** Rows that lack one or more of the model's inputs. */
  rowsWithGaps: number;
  treatedAsMissing: string[];
  warnings: string[];
}

export interface ApplySettings extends RunSettings {
  unknownAsMissing?: boolean;
}

export function applyModel(model: PortableModel, raw: RawTable, settings: ApplySettings = {}): Application {
  const method = findMethod(model.method);
  if (!method.apply) throw cannotApply(method);
  const names = model.inputs.map(({ name }) => name);
  if (names.length > 0 && !raw.columns.some(({ name }) => names.includes(name))) {
    throw new Refusal(
      `${raw.source.fileName} has none of the model's columns: ${quotedList(names)}. ` +
        'Choose a file or sheet whose columns are named as in the study file.',
      names,
    );
  }
  const read = model.inputs.map((input) => alignInput(raw, input));
  const sources = read.map(({ column }) => column);
  const prepared = model.preparation ? prepareInputs(raw, sources, model.preparation) : [];
  const aligned = [...read, ...prepared];
  const unknowns = aligned.flatMap(({ column, unknown }) => (unknown ? [{ ...unknown, name: column.name }] : []));
  if (unknowns.length > 0 && !settings.unknownAsMissing) {
    throw new UnknownInputs(
      unknowns.map(({ finding, remedy }) => `${finding} ${remedy}`),
      unknowns.map(({ name }) => name),
    );
  }

  const columns = model.preparation ? prepared.map(({ column }) => column) : sources;
  const answers = method.apply(model.parameters as never, columns, contextOf(model, settings));
  const { outputs, warnings: unscored } = withoutInapplicable(answers, columns);
  const made = columns.filter(({ name }) => !names.includes(name));
  return {
    outputs,
    table: rowTable(raw, asWritten(raw, sources), { added: [...made, ...outputs], filled: [] }),
    rowsWithGaps: columns.length > 0 ? raw.rowCount - completeRows(columns).length : 0,
    treatedAsMissing: unknowns.map(({ finding }) => finding),
    warnings: [
      ...(unknowns.length > 0 && model.gapsAreEvidence ? [GAPS_AS_EVIDENCE] : []),
      ...raw.warnings,
      ...(raw.queries ?? []).flatMap(({ kind, message }) => (kind === 'question' ? [message] : [])),
      ...aligned.flatMap(({ warnings }) => warnings),
      ...unscored,
      ...emptyRowWarning(columns),
      ...(model.isFiltered ? [UNFILTERED] : []),
    ],
  };
}

const GAPS_AS_EVIDENCE =
  'These subgroups were found under MNAR, where a gap counts as evidence about a patient’s subgroup. What is treated ' +
  'as missing here was never a real gap, so it can push patients towards the subgroup that most often lacks it. ' +
  'Add it to the file, or run the analysis again without that column.';

const UNFILTERED =
  'The study’s filters are not applied to new patients. The model may not hold for those whom they would have left out.';

/** The other columns' types only say how a cell is written out again. */
function asWritten(raw: RawTable, sources: Column[]): Stage {
  const { rowCount, columns, queries } = buildDataset(raw);
  const settled = new Map(sources.map((column) => [column.name, column]));
  return {
    rowCount,
    columns: columns.map((column) => settled.get(column.name) ?? column),
    queries: queries?.map((query) => ({ ...query, columns: query.columns.filter((name) => !settled.has(name)) })),
  };
}

/** The method took every gap for an unknown value, which one that is not applicable is not. */
function withoutInapplicable(outputs: Column[], columns: Column[]): Pick<Application, 'outputs' | 'warnings'> {
  const partial = columns.filter((column) => column.values.some((_, row) => isNotApplicable(column, row)));
  if (partial.length === 0) return { outputs, warnings: [] };
  const isOut = partial[0].values.map((_, row) => Number(partial.some((column) => isNotApplicable(column, row))));
  const names = quotedList(
    partial.map(({ name }) => name),
    'or',
  );
  const rows = countOf(
    isOut.reduce((count, out) => count + out),
    'row',
  );
  return {
    outputs: outputs.map((output) => {
      const values = output.values.map((value, row) => (isOut[row] ? NaN : value));
      return { ...output, values, missingCount: outputColumn(output.name, values).missingCount };
    }),
    warnings: [`The model gives no answer for ${rows} in which ${names} is not applicable.`],
  };
}

function contextOf({ seed }: PortableModel, { backend, threads, progress }: RunSettings): RunContext {
  return {
    random: new Random(seed),
    threads: threads ?? singleThread,
    progress: progress ?? ignoreProgress,
    get backend(): Backend {
      return backend ?? selectBackend().backend;
    },
  };
}

function emptyRowWarning(columns: Column[]): string[] {
  const isEmpty = (row: number): boolean => columns.every(({ values }) => Number.isNaN(values[row]));
  const count = columns[0]?.values.filter((_, row) => isEmpty(row)).length;
  if (!count) return [];
  return [
    `Every column of the model is missing in ${countOf(count, 'row')}, so no measurement informs the answer there.`,
  ];
}
