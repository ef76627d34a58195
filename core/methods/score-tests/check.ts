import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, quotedList } from '../../common/words';
import { sum } from '../../compute/vector';
import { countTerms } from '../../models/design-matrix';
import { groupRows } from '../../models/groups';
import { checkRegression } from '../../models/regression/checks';
import { completeSample } from '../../models/regression/sample';
import { checkLevelsAreSeen } from '../../models/weighting/complete-rows';
import { checkKnownProbabilities } from '../../models/weighting/known-probabilities';
import { isFactor, type Column } from '../../table/column';
import type { ChosenInputs } from './options';
import { prepareStudy, splitExplainers, type Study } from './study';

export const ROWS_PER_TERM = 5;
const FEWEST_ROWS_TO_SMOOTH = 500;

export function checkInputs(inputs: ChosenInputs): Problem[] {
  const study = prepareStudy(inputs);
  const stages = [
    checkEmpty,
    checkModel,
    checkNullValue,
    ...(study.block.length > 0 ? [checkChances, checkAugmented] : []),
  ];
  const problems: Problem[] = [];
  for (const stage of stages) {
    problems.push(...stage(study));
    if (problems.some(({ severity }) => severity === 'refusal')) break;
  }
  return problems;
}

const namesOf = (columns: readonly Column[]): string[] => columns.map(({ name }) => name);

function checkEmpty({ block }: Study): Problem[] {
  return block
    .filter(({ values, missingCount }) => missingCount === values.length)
    .map(({ name }) => refusal(`"${name}" is missing in every row that has an outcome. Remove it.`, name));
}

function checkModel({ sample, seen, recorded, explainers, probability }: Study): Problem[] {
  const terms = countTerms(sample.predictors);
  if (sum(seen) < ROWS_PER_TERM * terms) {
    return [
      refusal(
        `The tests need ${ROWS_PER_TERM} complete rows for each of the ${terms} terms, but there are ` +
          `${formatCount(sum(seen))}. Use fewer predictors, leaving out first those with the most gaps.`,
      ),
    ];
  }
  const needed = new Set([...sample.predictors, ...(probability ? [] : explainers)]);
  const unseen = checkLevelsAreSeen([...needed], seen, recorded);
  return unseen.length > 0 ? unseen : checkRegression(completeSample(sample), 'complete row');
}

function checkNullValue({ sample, block, options }: Study): Problem[] {
  if (options.nullValue === 0) return [];
  const tested = sample.predictors.filter(({ name }) => options.tested?.includes(name));
  if (countTerms(tested) !== 2) {
    return [refusal('A null value other than 0 is for one term. Choose one numeric or yes/no predictor to test.')];
  }
  if (!options.augmented || !block.includes(tested[0])) return [];
  const { name } = tested[0];
  return [
    refusal(`With the incomplete rows in use, "${name}" can only be tested against 0. Turn that option off.`, name),
  ];
}

function checkChances(study: Study): Problem[] {
  const { probability, explainers, seen, recorded, options } = study;
  if (probability) return checkKnownProbabilities(probability, seen, recorded);
  const incomplete = namesOf(explainers.filter(({ missingCount }) => missingCount > 0));
  if (incomplete.length > 0) {
    const message =
      `A column that explains the gaps must itself be complete, unlike ${quotedList(incomplete)}. ` +
      'Leave that out of the auxiliary columns and of those that explain the gaps, or use Multiple imputation.';
    return [refusal(message, ...incomplete)];
  }
  if (options.propensity === 'logistic') return [];

  const { categories, numbers } = splitExplainers(study);
  if (numbers.length > 1) {
    const message =
      `Shares can be smoothed over one numeric column, but ${quotedList(namesOf(numbers))} are all numeric. ` +
      'Choose the columns that explain the gaps, or use logistic regression with curves.';
    return [refusal(message)];
  }
  const empty = groupRows(categories, seen.length).filter((rows) => rows.every((row) => seen[row] === 0));
  if (empty.length > 0) {
    const message =
      `In ${countOf(empty.length, 'combination')} of ${quotedList(namesOf(categories))}, no row has ${recorded}. ` +
      'Merge rare levels, or use logistic regression for the chance of being recorded.';
    return [refusal(message, ...namesOf(categories))];
  }
  return numbers.length > 0 && seen.length < FEWEST_ROWS_TO_SMOOTH
    ? [warning(`With under ${FEWEST_ROWS_TO_SMOOTH} rows, tests on smoothed shares reject a true model too often.`)]
    : [];
}

function checkAugmented({ block, probability, options }: Study): Problem[] {
  if (!options.augmented) return [];
  if (!probability && options.propensity === 'shares') {
    return [refusal('Shares already draw on the incomplete rows. Turn that option off, or use logistic regression.')];
  }
  if (block.length === 1 || (block.length === 2 && !block.some(isFactor))) return [];
  const message =
    'The incomplete rows can be used with gaps in one categorical predictor, or in one or two numeric ones, but ' +
    `${quotedList(namesOf(block))} have gaps. Turn that option off.`;
  return [refusal(message, ...namesOf(block))];
}
