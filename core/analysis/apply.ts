import { ignoreProgress } from '../common/progress';
import { Refusal } from '../common/refusal';
import { countOf, quotedList } from '../common/words';
import type { Backend } from '../compute/backend';
import { Random } from '../compute/random';
import { selectBackend } from '../compute/select-backend';
import { singleThread } from '../compute/threads';
import type { RunContext } from '../methods/method';
import { findMethod } from '../methods/registry';
import { buildColumn } from '../table/build-column';
import { completeRows, type Column } from '../table/column';
import type { RawTable } from '../table/raw-table';
import { rowTable, type RowTable } from '../table/write/row-table';
import { alignInput } from './apply-inputs';
import { cannotApply, type PortableModel } from './apply-model';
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
  const aligned = model.inputs.map((input) => alignInput(raw, input));
  const unknowns = aligned.flatMap(({ column, unknown }) => (unknown ? [{ ...unknown, name: column.name }] : []));
  if (unknowns.length > 0 && !settings.unknownAsMissing) {
    throw new UnknownInputs(
      unknowns.map(({ finding, remedy }) => `${finding} ${remedy}`),
      unknowns.map(({ name }) => name),
    );
  }

  const columns = aligned.map(({ column }) => column);
  const outputs = method.apply(model.parameters as never, columns, contextOf(model, settings));
  // These types only say how a cell is written out again.
  const typed = raw.columns.map(
    (column) => columns.find(({ name }) => name === column.name) ?? buildColumn(column, { name: column.name }).column,
  );
  return {
    outputs,
    table: rowTable(raw, typed, { added: outputs, filled: [] }),
    rowsWithGaps: columns.length > 0 ? raw.rowCount - completeRows(columns).length : 0,
    treatedAsMissing: unknowns.map(({ finding }) => finding),
    warnings: [...raw.warnings, ...aligned.flatMap(({ warnings }) => warnings), ...emptyRowWarning(columns)],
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
