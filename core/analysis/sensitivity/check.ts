import { Refusal, warning } from '../../common/refusal';
import { quotedList } from '../../common/words';
import { findMethod } from '../../methods/registry';
import { datasetFromColumns, type Dataset } from '../../table/dataset';
import { findColumn } from '../../table/find-column';
import { examinePlan, type Examined } from '../check';
import { definingOptions, planFor } from '../enquiry';
import type { Plan, Sensitivity } from '../plan';
import { questionOf } from '../question';
import { describeIgnoredPatient, ignoredPatient } from '../repeated-rows';
import { defaultTerm, sensitivityChoices, type SensitivityChoices, type ShiftableColumn } from './choices';
import { setUpShift } from './setup';

export const NOTHING_TO_SHIFT =
  'A tipping point needs a regression or Cox model whose outcome, or a numeric or binary predictor, has gaps.';

/** Odds multiplied by more than e^20 are 0 or infinite for every purpose. */
const LARGEST_LOG_ODDS = 20;
const MOST_STANDARD_DEVIATIONS = 1000;

/** Whatever the plan's method, the resolved plan is one of `mice` under MNAR, with the procedure's defaults filled in. */
export function examineSensitivity(dataset: Dataset, plan: Plan, asked: Sensitivity): Examined {
  const { problems, resolved } = examinePlan(dataset, asImputation(plan));
  if (!resolved || problems.some(({ severity }) => severity === 'refusal')) return { problems };

  const choices = sensitivityChoices(datasetFromColumns(Object.values(resolved.inputs.columns).flat()), resolved.plan);
  const column = findShiftable(dataset, resolved.plan, choices, asked.column);
  const { from = column.from, to = column.to, term = defaultTerm(choices, asked) } = asked;
  checkRange(column, from, to);
  if (!choices.terms.some((choice) => choice.term === term)) {
    throw new Refusal(
      `The model has no term "${term}". Choose ${quotedList(
        choices.terms.map((choice) => choice.term),
        'or',
      )}.`,
    );
  }

  const procedure = { ...asked, term, from, to };
  const full = { ...resolved, plan: { ...resolved.plan, mechanism: 'mnar' as const, procedure } };
  setUpShift(dataset, full, procedure);
  const arm = asked.within?.column;
  if (arm !== undefined && !Object.values(full.plan.roles).flat().includes(arm)) {
    const message =
      `"${arm}" is not in the analysis, so the imputations ignore it before they are shifted. Add it as a ` +
      'predictor or an auxiliary column.';
    problems.push(warning(message, arm));
  }
  if (plan.method !== full.plan.method) {
    const { title } = findMethod(plan.method);
    problems.push(
      warning(`Only imputed values can be shifted, so this starts from multiple imputation and not from ${title}.`),
    );
  }
  const patient = ignoredPatient(plan, findMethod(full.plan.method));
  if (patient !== undefined) problems.push(warning(describeIgnoredPatient(['The tipping point'], patient), patient));
  return { problems, resolved: full };
}

function asImputation(plan: Plan): Plan {
  const question = questionOf(plan);
  if (question !== 'regression' && question !== 'survival') throw new Refusal(NOTHING_TO_SHIFT);
  const [mice, own] = [findMethod('mice'), findMethod(plan.method)];
  if (own === mice) return { ...plan, mechanism: 'mar', procedure: undefined };
  // Left to itself, mice would fit a Poisson model to a count.
  const onlyLinear = own.roles.outcome?.types.includes('binary') === false;
  const options = { ...(onlyLinear && { family: 'linear' }), ...definingOptions(plan) };
  return { ...planFor(mice, { question, roles: plan.roles, mechanism: 'mar', options }), seed: plan.seed };
}

function findShiftable(
  dataset: Dataset,
  { roles }: Plan,
  { columns }: SensitivityChoices,
  name: string,
): ShiftableColumn {
  const found = columns.find((column) => column.name === name);
  if (found) return found;
  const { missingCount, type } = findColumn(dataset, name);
  const reason = ![...(roles.outcome ?? []), ...(roles.predictors ?? [])].includes(name)
    ? 'is not a predictor or an imputed outcome of this model'
    : missingCount > 0 && (type === 'categorical' || type === 'ordinal')
      ? 'has more than two levels'
      : 'has no gap to impute';
  const remedy =
    columns.length > 0
      ? `Choose ${quotedList(
          columns.map((column) => column.name),
          'or',
        )}.`
      : NOTHING_TO_SHIFT;
  throw new Refusal(`"${name}" ${reason}, so it cannot be shifted. ${remedy}`, [name]);
}

function checkRange({ name, binary, standardDeviation = 1 }: ShiftableColumn, from: number, to: number): void {
  if (!(from < to)) throw new Refusal(`The range of delta must start below its end; got ${from} to ${to}.`);
  const reach = Math.max(-from, to);
  if (binary && reach > LARGEST_LOG_ODDS) {
    throw new Refusal(
      `For the binary "${name}", delta is in log odds: 0.69 doubles them. Keep it within ±${LARGEST_LOG_ODDS}.`,
      [name],
    );
  }
  if (reach > MOST_STANDARD_DEVIATIONS * standardDeviation) {
    throw new Refusal(
      `A delta of ${reach} is over ${MOST_STANDARD_DEVIATIONS} standard deviations of "${name}". Give it in that column's units.`,
      [name],
    );
  }
}
