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
}

export function prepareJob(dataset: Dataset, plan: Plan): Job {
  const { problems, resolved } = examinePlan(dataset, plan);
  const refusals = problems.filter((problem) => problem.severity === 'refusal');
  if (!resolved || refusals.length > 0) throw combine(refusals);
  return { ...resolved, rowsRead: dataset.rowCount, warnings: problems.map((problem) => problem.message) };
}

function combine(refusals: Problem[]): Refusal {
  return new Refusal(
    refusals.map((problem) => problem.message).join(' '),
    refusals.flatMap((problem) => problem.columns),
  );
}
