import { collectProblems, warning, type Problem } from '../common/refusal';
import { findMethod } from '../methods/registry';
import type { Dataset } from '../table/dataset';
import { describeApplicability } from './applicable-rows';
import { affordableThreads } from './memory';
import type { Plan } from './plan';
import { examineProcedure } from './procedures';
import { resolvePlan, type ResolvedPlan } from './resolve';

export interface Examined {
  problems: Problem[];
  /** Absent when the plan does not match the method's declaration. */
  resolved?: ResolvedPlan;
}

export function examinePlan(dataset: Dataset, plan: Plan): Examined {
  let resolved: ResolvedPlan | undefined;
  const problems = collectProblems(() => {
    if (plan.procedure) {
      const examined = examineProcedure(dataset, plan, plan.procedure);
      resolved = examined.resolved;
      return examined.problems;
    }
    const method = findMethod(plan.method);
    resolved = resolvePlan(dataset, plan, method);
    // The method's own checks may build its design, so this comes first.
    resolved.mostThreads = affordableThreads(method, resolved.inputs);
    const condition = method.conditions?.[resolved.plan.mechanism];
    const { inputs, applicability } = resolved;
    return [
      ...(applicability ? [warning(describeApplicability(applicability), ...applicability.names)] : []),
      ...(condition ? [warning(condition)] : []),
      ...method.check(inputs),
    ];
  });
  return { problems, resolved };
}

/** Everything that can be known before the run. */
export function checkPlan(dataset: Dataset, plan: Plan): Problem[] {
  return examinePlan(dataset, plan).problems;
}
