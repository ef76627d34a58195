import { collectProblems, refusal, Refusal } from '../../common/refusal';
import { gatherFacts, type Facts } from '../../methods/facts';
import type { AnyInputs, Method } from '../../methods/method';
import { findMethod, METHODS } from '../../methods/registry';
import type { Mechanism, Question } from '../../methods/vocabulary';
import type { Dataset } from '../../table/dataset';
import { declaredIn, definingOptions } from '../enquiry';
import type { Job } from '../job';
import type { FullPlan, Plan } from '../plan';
import { resolvePlan, type ResolvedPlan } from '../resolve';
import { MOST_ROWS } from './design';
import { rowsToCopy } from './population';
import { REPLICATES } from './replicates';

export interface LineUp {
  /** The plan's own method first. */
  entrants: { method: Method; plan: Plan }[];
  leftOut: { title: string; reason: string }[];
  /** Whether one of the entrants says that it is slow. */
  isSlow: boolean;
}

const SLOW = 'It would be slow. Include the slow methods, or try methods from its own result.';

/** Every method of the registry that could be run on the real table, whatever mechanism it assumes. */
export function lineUp(
  dataset: Dataset,
  { plan, inputs }: ResolvedPlan,
  question: Question,
  hiding: Mechanism,
  includeSlow = false,
): LineUp {
  const own = findMethod(plan.method);
  const effect = question === 'imputation' ? undefined : rowsToCopy(inputs).model.effect;
  const found: LineUp = {
    entrants: [{ method: own, plan: { ...plan, procedure: undefined } }],
    leftOut: [],
    isSlow: own.isSlow?.(replicateFacts(question, inputs)) ?? false,
  };

  for (const method of METHODS.filter((other) => other !== own && other.questions.includes(question))) {
    const candidate = planOf(method, plan, hiding);
    const [obstacle] = collectProblems(() => {
      const { inputs: real } = checkedJob(dataset, method, candidate);
      if (method.untried) return [refusal(method.untried)];
      if (effect && rowsToCopy(real).model.effect !== effect) return [refusal('It fits another kind of model.')];
      if (!method.isSlow?.(replicateFacts(question, real))) return [];
      found.isSlow ||= includeSlow;
      return includeSlow ? [] : [refusal(SLOW)];
    });
    if (obstacle) found.leftOut.push({ title: method.title, reason: obstacle.message });
    else found.entrants.push({ method, plan: candidate });
  }
  return found;
}

/** As if the rows of the shortest trial were one table, since a method that is quick once may not be ten times over. */
function replicateFacts(question: Question, inputs: AnyInputs): Facts {
  const facts = gatherFacts(question, inputs);
  const share = REPLICATES.fewest * Math.min(MOST_ROWS / facts.rows, 1);
  const [rows, incompleteRows] = [facts.rows, facts.incompleteRows].map((count) => Math.round(count * share));
  return { ...facts, rows, incompleteRows, rowsWithoutOutcome: 0, long: false };
}

function planOf(method: Method, plan: FullPlan, hiding: Mechanism): Plan {
  return {
    method: method.id,
    mechanism: method.mechanisms.includes(hiding) ? hiding : undefined,
    roles: declaredIn(method.roles, plan.roles),
    options: declaredIn(method.options, definingOptions(plan)),
  };
}

/** Throws the method's first refusal. Its warnings are of no use in a trial. */
export function checkedJob(dataset: Dataset, method: Method, plan: Plan): Job {
  const resolved = resolvePlan(dataset, plan, method);
  const refused = method.check(resolved.inputs).find(({ severity }) => severity === 'refusal');
  if (refused) throw new Refusal(refused.message, refused.columns);
  return { ...resolved, rowsRead: dataset.rowCount, warnings: [] };
}
