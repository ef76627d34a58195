import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, quotedList } from '../../common/words';
import { countTerms } from '../../models/design-matrix';
import { checkRegression } from '../../models/regression/checks';
import { completeSample } from '../../models/regression/sample';
import { checkLevelsAreSeen } from '../../models/weighting/complete-rows';
import { isFactor } from '../../table/column';
import type { ChosenInputs, Options } from './options';
import { prepareStudy, type ChosenModel, type Study } from './study';

const ROWS_PER_CONSTRAINT = 10;
export const MOST_WORKING_TERMS = 500;

export function checkInputs(inputs: ChosenInputs): Problem[] {
  const study = prepareStudy(inputs);
  const { sample, seen, recorded } = study;
  const gaps = checkGaps(study);
  if (gaps.length > 0) return gaps;
  if (sample.outcome.missingCount === 0) return checkRegression(sample, 'row');

  const unseenLevels = checkLevelsAreSeen(sample.predictors, seen, recorded);
  if (unseenLevels.length > 0) return unseenLevels;
  const problems = checkRegression(completeSample(sample), 'complete row');
  if (problems.some(({ severity }) => severity === 'refusal')) return problems;
  return [...checkWorkingModels(study, inputs.options), ...problems];
}

function checkGaps({ sample, auxiliary }: Study): Problem[] {
  const [predictors, auxiliaries] = [sample.predictors, auxiliary].map((columns) =>
    columns.filter(({ missingCount }) => missingCount > 0).map(({ name }) => name),
  );
  const names = predictors.length > 0 ? predictors : auxiliaries;
  if (names.length === 0) return [];
  const remedy =
    predictors.length > 0
      ? 'use Multiple imputation, Doubly robust weighting or the Multistage estimator'
      : `take ${names.length > 1 ? 'them' : 'it'} out of the auxiliary columns, or use Multiple imputation`;
  const message = `Only the outcome may have gaps, but ${quotedList(names)} ${names.length > 1 ? 'have' : 'has'} some: ${remedy}.`;
  return [refusal(message, ...names)];
}

function checkWorkingModels({ sample, workingModels, recorded }: Study, { intervals }: Options): Problem[] {
  if (workingModels.length === 0) {
    return [refusal('No working model has a column that varies. Choose the columns of at least one.')];
  }
  if (intervals === 'sandwich' && workingModels[0].kind !== 'propensity') {
    return [refusal('Sandwich intervals need a model for being recorded. Choose its columns, or use the bootstrap.')];
  }
  const seenCount = sample.outcome.values.length - sample.outcome.missingCount;
  const rows = `${countOf(seenCount, 'row')} with ${recorded}`;
  for (const chosen of workingModels) {
    const terms = countWorkingTerms(chosen);
    if (terms < seenCount && terms <= MOST_WORKING_TERMS) continue;
    const limit = terms < seenCount ? `the limit is ${MOST_WORKING_TERMS}` : `there are only ${rows}`;
    const message = `The ${chosen.label.toLowerCase()} has ${formatCount(terms)} terms, but ${limit}.`;
    return [refusal(`${message} Give it fewer columns or simpler terms.`)];
  }

  // J + pK, less the outcome models that only repeat the analysis and so constrain nothing.
  const repeatsAnalysis = ({ columns, flexibility }: ChosenModel): boolean =>
    flexibility === 'main' &&
    columns.length === sample.predictors.length &&
    columns.every((column) => sample.predictors.includes(column));
  const constraints = workingModels
    .map((chosen) => (chosen.kind === 'propensity' ? 1 : repeatsAnalysis(chosen) ? 0 : countTerms(sample.predictors)))
    .reduce((total, count) => total + count, 0);
  if (seenCount >= ROWS_PER_CONSTRAINT * constraints) return [];
  const load = `The weights of only ${rows} must meet ${countOf(constraints, 'constraint')}`;
  const remedy = 'Remove a model for the outcome, or use fewer predictors.';
  return seenCount <= constraints + 1
    ? [refusal(`${load}, which is too many. ${remedy}`)]
    : [warning(`${load}. With under ${ROWS_PER_CONSTRAINT} rows to each, they are unstable. ${remedy}`)];
}

/** Before any that repeat others are dropped. */
function countWorkingTerms({ columns, flexibility }: ChosenModel): number {
  const main = countTerms(columns);
  const numbers = columns.filter((column) => !isFactor(column)).length;
  if (flexibility !== 'interactions') return flexibility === 'main' ? main : main + 2 * numbers;
  const withinColumns = columns.reduce((total, column) => total + (countTerms([column]) - 1) ** 2, 0);
  return main + numbers + ((main - 1) ** 2 - withinColumns) / 2;
}
