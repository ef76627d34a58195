import { collectProblems, warning, type Problem } from '../common/refusal';
import { findMethod } from '../methods/registry';
import { refuseCodes } from '../models/regression/response';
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

/** `known` is what `checkPlan` gave for this plan and data. It spares the method's checks, which pass over every row. */
export function examinePlan(dataset: Dataset, plan: Plan, known?: Problem[]): Examined {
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
    if (known) return known;
    const condition = method.conditions?.[resolved.plan.mechanism];
    const { inputs, applicability } = resolved;
    // A method with a choice of model asks this itself, and naming an event answers it.
    const isSettled = 'family' in method.options || typeof inputs.options.event === 'string';
    const outcome = [inputs.columns.outcome].flat().at(0);
    if (outcome && !isSettled) refuseCodes(outcome, 'change its type to continuous');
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
