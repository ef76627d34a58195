import { Refusal, type Problem } from '../common/refusal';
import type { AnyInputs } from '../methods/method';
import type { Dataset } from '../table/dataset';
import { examinePlan } from './check';
import type { FullPlan, Plan } from './plan';

/** A checked plan with just the columns it needs. Plain data, so that another process can run it. */
export interface Job {
  plan: FullPlan;
  inputs: AnyInputs;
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
