import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, quotedList } from '../../common/words';
import { sum } from '../../compute/vector';
import { completeRows, isFactor, type Column } from '../../table/column';
import { countTerms } from '../../models/design-matrix';
import { isSkewed } from '../../models/joint-model/study';
import { checkRegression } from '../../models/regression/checks';
import { sampleAt } from '../../models/regression/sample';
import { checkLevelsAreSeen, seenIndicator } from '../../models/weighting/complete-rows';
import { checkOptions } from './check-options';
import type { MultistageInputs } from './options';
import { prepareStudy, type Study } from './study';

export const RECORDED = 'every predictor recorded';
const MOST_TERMS = 100;
const ROWS_PER_TERM = 10;

export function checkMultistage(inputs: MultistageInputs): Problem[] {
  const study = prepareStudy(inputs);
  const seen = seenIndicator(study.sample.predictors, study.sample.outcome.values.length);
  const warnings: Problem[] = [];
  // Each stage relies on those before it having passed.
  const stages = [
    (): Problem[] => checkSize(study, seen),
    (): Problem[] => checkGroups(study, seen),
    (): Problem[] => checkLevelsAreSeen(study.sample.predictors, seen, RECORDED),
    (): Problem[] => checkCompleteRows(study),
    (): Problem[] => checkOptions(study, inputs),
  ];
  for (const stage of stages) {
    const problems = stage();
    const refusals = problems.filter(({ severity }) => severity === 'refusal');
    if (refusals.length > 0) return refusals;
    warnings.push(...problems);
  }
  return [...warnings, ...checkSkewness(study.sample.predictors)];
}

function checkSize({ sample: { predictors } }: Study, seen: Float64Array): Problem[] {
  const terms = countTerms(predictors);
  if (!seen.includes(1)) {
    const { name } = predictors.reduce((most, column) => (column.missingCount > most.missingCount ? column : most));
    const message =
      `No rows have ${RECORDED}, and this method learns from those. Leave out predictors with many gaps, such as ` +
      `"${name}", or use Multiple imputation (MICE).`;
    return [refusal(message, name)];
  }
  if (terms <= MOST_TERMS) return [];
  return [refusal(`The model has ${terms} terms; this method takes ${MOST_TERMS}. Use fewer predictors or levels.`)];
}

/** Incomplete rows borrow from the complete rows of their own outcome group, so each needs some. */
function checkGroups({ sample: { family, outcome }, treatment }: Study, seen: Float64Array): Problem[] {
  const isYesNo = family === 'logistic' || family === 'cox';
  const groups = new Map<number, { row: number; size: number; complete: number }>();
  outcome.values.forEach((value, row) => {
    const key = (Number.isNaN(value) ? 2 : isYesNo ? value : 0) + 3 * (treatment?.column.values[row] ?? 0);
    if (!groups.has(key)) groups.set(key, { row, size: 0, complete: 0 });
    groups.get(key)!.size++;
    groups.get(key)!.complete += seen[row];
  });
  const empty = [...groups.values()].find(({ complete }) => complete === 0);
  if (!empty) return [];
  const value = outcome.values[empty.row];
  const state = Number.isNaN(value)
    ? 'without'
    : isYesNo
      ? value
        ? 'with the event in'
        : 'without the event in'
      : 'with';
  const arm = treatment?.column.values[empty.row] ? treatment.treated : treatment?.control;
  const message =
    `None of the ${countOf(empty.size, 'row')} ${state} "${outcome.name}"` +
    `${treatment ? ` at which "${treatment.column.name}" is "${arm}"` : ''} has ${RECORDED}, so nothing shows what ` +
    'they lack. Leave out the predictors that they lack, or use Multiple imputation (MICE) for a regression.';
  return [refusal(message, outcome.name)];
}

function checkCompleteRows({ target, sample, treatment }: Study): Problem[] {
  const complete = completeRows([sample.outcome, ...sample.predictors]);
  if (target === 'coefficients') {
    return checkRegression(sampleAt(sample, complete), 'complete row').map((problem) =>
      complete.length < sample.outcome.values.length
        ? { ...problem, message: problem.message.replace(/^Only/, 'Among the complete rows, only') }
        : problem,
    );
  }
  // These models are only a means to an end, and are penalised if separated: hence the checks of a linear one.
  const predictors = [...sample.predictors, ...(treatment ? [treatment.column] : [])];
  const own = sampleAt({ family: 'linear', outcome: sample.outcome, predictors } as const, complete);
  const events = sum(own.outcome.values);
  const support = sample.family === 'logistic' ? Math.min(events, complete.length - events) : complete.length;
  const terms = countTerms(predictors) - 1;
  const few =
    `Only ${formatCount(support)} complete rows${sample.family === 'logistic' ? ' with the rarer outcome' : ''} support ` +
    `${countOf(terms, 'term')}. With under ${ROWS_PER_TERM} per term the adjustment is unsteady. Consider fewer predictors.`;
  return [...checkRegression(own, 'complete row'), ...(support < ROWS_PER_TERM * terms ? [warning(few)] : [])];
}

function checkSkewness(predictors: readonly Column[]): Problem[] {
  const names = predictors.filter((column) => !isFactor(column) && isSkewed(column)).map(({ name }) => name);
  if (names.length === 0) return [];
  const message =
    `${quotedList(names)} ${names.length > 1 ? 'are' : 'is'} strongly skewed, but missing numbers are drawn from ` +
    'normal distributions, which can bias regression adjustment. Try a logarithm, and see whether the estimators agree.';
  return [warning(message, ...names)];
}
