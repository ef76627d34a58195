import { createHash } from 'node:crypto';
import type { FullPlan } from '../analysis/plan';
import { formatCount, quotedList } from '../common/words';
import { isNotApplicable, type Column } from '../table/column';
import type { Dataset, Source } from '../table/dataset';

/** What can change about a column. Only the first difference is told, since the later ones may follow from it. */
const ASPECTS = {
  type: (names: string) => `The type of ${names} changed after it ran.`,
  levels: (names: string) => `The levels of ${names}, or their order, changed after it ran.`,
  gaps: (names: string) => `The missing codes of ${names} changed after it ran.`,
  values: (names: string) => `The values of ${names} changed after it ran.`,
  event: (names: string) => `The event level of ${names} changed after it ran.`,
  labels: (names: string) => `The labels of ${names} changed after it ran.`,
};

type Aspect = keyof typeof ASPECTS;
type Fingerprint = Record<Aspect, string>;

/** The data that a result was computed from. It is saved in studies, so a change to any digest needs a new format. */
export interface Provenance {
  source: Source;
  rowCount: number;
  /** A digest of which of the file's rows these are. */
  rows: string;
  columns: { name: string; fingerprint: Fingerprint }[];
}

const fingerprints = new WeakMap<Column, Fingerprint>();

function digest(content: string | Uint8Array | Int32Array | Float64Array): string {
  return createHash('sha256').update(content).digest('hex');
}

function fingerprintOf(column: Column): Fingerprint {
  const known = fingerprints.get(column);
  if (known) return known;
  const { type, levels, values, eventLevel, label, levelLabels } = column;
  const gaps = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) gaps[row] = isNotApplicable(column, row) ? 2 : 1;
  }
  const fingerprint = {
    type,
    levels: digest(JSON.stringify(levels)),
    gaps: digest(gaps),
    // A NaN's bits differ between processors, and a study moves between them.
    values: digest(values.map((value) => (Number.isNaN(value) ? 0 : value))),
    event: JSON.stringify([eventLevel]),
    labels: digest(JSON.stringify([label, levelLabels])),
  };
  fingerprints.set(column, fingerprint);
  return fingerprint;
}

function rowsOf({ sourceRows, rowCount }: Dataset): string {
  // A filter that keeps every row changes nothing.
  return !sourceRows || sourceRows.at(-1) === rowCount - 1 ? '' : digest(sourceRows);
}

type Columns = Pick<FullPlan, 'roles' | 'procedure'>;

export function columnsOfPlan({ roles, procedure }: Columns): string[] {
  const arm = procedure?.kind === 'sensitivity' ? procedure.within?.column : undefined;
  return [...Object.values(roles).flat(), ...(arm === undefined ? [] : [arm])];
}

export function provenanceOf(dataset: Dataset, plan: Columns): Provenance {
  const names = new Set(columnsOfPlan(plan));
  const columns = dataset.columns
    .filter(({ name }) => names.has(name))
    .map((column) => ({ name: column.name, fingerprint: fingerprintOf(column) }));
  return { source: dataset.source, rowCount: dataset.rowCount, rows: rowsOf(dataset), columns };
}

/** Judged by content, so a change to another column does not count, and undoing a change makes the result current. */
export function whyOutdated(provenance: Provenance, dataset: Dataset): string | undefined {
  return (
    otherSource(provenance.source, dataset.source) ??
    otherRows(provenance, dataset) ??
    otherColumns(provenance, dataset) ??
    reopenedQuestion(provenance, dataset)
  );
}

function otherSource(then: Source, now: Source): string | undefined {
  if (then.sha256 === now.sha256) {
    return then.sheet === now.sheet ? undefined : `It was run on the sheet "${then.sheet}".`;
  }
  return `It was run on ${then.fileName === now.fileName ? 'another version of ' : ''}${then.fileName}.`;
}

function otherRows({ rowCount, rows }: Provenance, dataset: Dataset): string | undefined {
  if (rowCount !== dataset.rowCount) {
    return `The rows changed after it ran, from ${formatCount(rowCount)} to ${formatCount(dataset.rowCount)}.`;
  }
  return rows === rowsOf(dataset) ? undefined : 'The filters now keep other rows than when it ran.';
}

function otherColumns({ columns }: Provenance, dataset: Dataset): string | undefined {
  const current = new Map(dataset.columns.map((column) => [column.name, column]));
  const gone = columns.filter(({ name }) => !current.has(name)).map(({ name }) => name);
  if (gone.length > 0) return `The data no longer have ${quotedList(gone, 'or')}.`;

  const aspects = Object.keys(ASPECTS) as Aspect[];
  const differences = columns.map(({ name, fingerprint }) => {
    const now = fingerprintOf(current.get(name)!);
    return aspects.find((aspect) => now[aspect] !== fingerprint[aspect]);
  });
  const sentences = aspects.flatMap((aspect) => {
    const names = columns.filter((_, position) => differences[position] === aspect).map(({ name }) => name);
    return names.length > 0 ? [ASPECTS[aspect](quotedList(names))] : [];
  });
  return sentences.length > 0 ? sentences.join(' ') : undefined;
}

function reopenedQuestion({ columns }: Provenance, { queries = [] }: Dataset): string | undefined {
  const questions = queries.filter(({ kind }) => kind === 'question');
  const names = columns
    .map(({ name }) => name)
    .filter((name) => questions.some((question) => question.columns.length === 0 || question.columns.includes(name)));
  return names.length > 0 ? `A question about how to read ${quotedList(names)} is open.` : undefined;
}
