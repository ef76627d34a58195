import { createHash } from 'node:crypto';
import { canApply } from '../../core/analysis/apply-model';
import { hasRowOutputs } from '../../core/analysis/export-rows';
import type { FullPlan } from '../../core/analysis/plan';
import type { Result } from '../../core/analysis/result';
import { listOf, quotedList } from '../../core/common/words';
import type { Column } from '../../core/table/column';
import type { Dataset, Source } from '../../core/table/dataset';
import type { RunSummary } from '../bridge';

/** The data that a result was computed from. */
export interface Provenance {
  source: Source;
  columns: { name: string; digest: string }[];
}

export interface Run {
  id: number;
  result: Result;
  provenance: Provenance;
}

const digests = new WeakMap<Column, string>();

function digestOf(column: Column): string {
  const { type, levels, values } = column;
  const digest =
    digests.get(column) ??
    createHash('sha256')
      .update(JSON.stringify([type, levels]))
      .update(values)
      .digest('hex');
  digests.set(column, digest);
  return digest;
}

export function provenanceOf({ source, columns }: Dataset, plan: FullPlan): Provenance {
  const names = new Set(Object.values(plan.roles).flat());
  const used = columns.filter((column) => names.has(column.name));
  return { source, columns: used.map((column) => ({ name: column.name, digest: digestOf(column) })) };
}

/** Judged by content, so a change to another column does not count, and undoing a change makes the result current. */
export function whyOutdated({ provenance: { source, columns } }: Run, dataset: Dataset): string | undefined {
  if (source.sha256 !== dataset.source.sha256 || source.sheet !== dataset.source.sheet) {
    if (source.sha256 === dataset.source.sha256) return `It was run on the sheet "${source.sheet}".`;
    const version = source.fileName === dataset.source.fileName ? 'another version of ' : '';
    return `It was run on ${version}${source.fileName}.`;
  }
  const current = new Map(dataset.columns.map((column) => [column.name, column]));
  const changed = columns
    .filter(({ name, digest }) => {
      const column = current.get(name);
      return !column || digestOf(column) !== digest;
    })
    .map(({ name }) => name);
  return changed.length > 0
    ? `The type or the missing codes of ${quotedList(changed)} changed after it ran.`
    : undefined;
}

export function summariseRun(run: Run, dataset: Dataset): RunSummary {
  const { method, plan, model, rowsUsed, rowsRead } = run.result;
  return {
    id: run.id,
    methodTitle: method.title,
    plan,
    subject: model?.outcome ?? listOf(Object.values(plan.roles).flat(), 'and', 3),
    rowsUsed,
    rowsRead,
    canExport: hasRowOutputs(run.result),
    canApply: canApply(run.result),
    outdated: whyOutdated(run, dataset),
  };
}
