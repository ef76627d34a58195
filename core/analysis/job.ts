import { Refusal, type Problem } from '../common/refusal';
import type { Dataset } from '../table/dataset';
import { examinePlan } from './check';
import type { Plan } from './plan';
import type { ResolvedPlan } from './resolve';

/** A checked plan with just the columns it needs. Plain data, so that another process can run it. */
export interface Job extends ResolvedPlan {
  rowsRead: number;
  /** Found by the checks. */
  warnings: string[];
  /** For a procedure, which makes plans of its own: the plan's columns and any others it names, over all rows. */
  dataset?: Dataset;
}

export function prepareJob(dataset: Dataset, plan: Plan, known?: Problem[]): Job {
  const { problems, resolved } = examinePlan(dataset, plan, known);
  const refusals = problems.filter((problem) => problem.severity === 'refusal');
  if (!resolved || refusals.length > 0) throw combine(refusals);
  const job = { ...resolved, rowsRead: dataset.rowCount, warnings: problems.map((problem) => problem.message) };
  return plan.procedure ? { ...job, dataset: narrow(dataset, resolved.plan) } : job;
}

function narrow({ source, rowCount, columns }: Dataset, { roles, procedure }: Plan): Dataset {
  const names = new Set(Object.values(roles).flat());
  if (procedure?.kind === 'sensitivity' && procedure.within) names.add(procedure.within.column);
  return { source, settings: {}, rowCount, columns: columns.filter(({ name }) => names.has(name)), warnings: [] };
}

function combine(refusals: Problem[]): Refusal {
  return new Refusal(
    refusals.map((problem) => problem.message).join(' '),
    refusals.flatMap((problem) => problem.columns),
  );
}
