import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, quotedList } from '../../common/words';
import { countTerms } from '../../models/design-matrix';
import { checkRegression } from '../../models/regression/checks';
import { completeSample, responseColumns, type ModelSample } from '../../models/regression/sample';
import { checkLevelsAreSeen, seenIndicator } from '../../models/weighting/complete-rows';
import { isFactor, levelCounts, levelLabel, type Column } from '../../table/column';
import type { Options } from './options';

const MOST_LEVELS = 12;
const FEW_GAPS = 10;
/** With more, the pairs number thousands. */
const MOST_TERMS_FOR_INTERACTIONS = 30;
const IMPUTATION = 'Multiple imputation (MICE)';

export function checkSample(sample: ModelSample, options: Options): Problem[] {
  const incomplete = sample.predictors.filter(({ missingCount }) => missingCount > 0);
  const refusals = checkResponse(sample);
  if (refusals.length > 0) return refusals;
  if (incomplete.length === 0) return checkRegression(sample, 'row');
  if (incomplete.length > 1) {
    const names = incomplete.map(({ name }) => name);
    const message =
      `This method allows gaps in one predictor only, but ${quotedList(names)} have them. ` +
      `Use the Multistage estimator or ${IMPUTATION}.`;
    return [refusal(message, ...names)];
  }

  const [z] = incomplete;
  const others = sample.predictors.filter((column) => column !== z);
  const stages = [
    (): Problem[] => (isFactor(z) ? checkLevels(z) : checkRange(z, options)),
    (): Problem[] => checkLevelsAreSeen(others, seenIndicator([z], z.values.length), `"${z.name}" recorded`),
    (): Problem[] => checkInteractions(others, options),
  ];
  for (const stage of stages) {
    const problems = stage();
    if (problems.length > 0) return problems;
  }
  return [...checkRegression(completeSample(sample), 'complete row'), ...checkGapCount(z, options)];
}

function checkResponse(sample: ModelSample): Problem[] {
  const lacking = responseColumns(sample).find(({ missingCount }) => missingCount > 0);
  if (lacking) {
    const message =
      `This method needs the outcome in every row, but "${lacking.name}" is missing in ` +
      `${countOf(lacking.missingCount, 'row')}. Filter those rows out, or use ${IMPUTATION}.`;
    return [refusal(message, lacking.name)];
  }
  if (sample.family !== 'cox' || !sample.time.values.includes(0)) return [];
  const { name } = sample.time;
  const message = `An exponential model needs times above zero, but "${name}" has zeros. Correct them, or use ${IMPUTATION}.`;
  return [refusal(message, name)];
}

function checkLevels(z: Column): Problem[] {
  if (z.levels.length > MOST_LEVELS) {
    const message =
      `The incomplete predictor "${z.name}" has ${z.levels.length} levels; the limit is ${MOST_LEVELS}. ` +
      `Merge levels, or use ${IMPUTATION}.`;
    return [refusal(message, z.name)];
  }
  const unseen = levelCounts(z).indexOf(0);
  if (unseen < 0) return [];
  const message =
    `"${z.name}" is never recorded as "${levelLabel(z, unseen)}", so how many of its gaps hide that level cannot be ` +
    'estimated. Merge that level with another.';
  return [refusal(message, z.name)];
}

function checkRange(z: Column, { distribution }: Options): Problem[] {
  if (distribution === 'normal' || !z.values.some((value) => value <= 0)) return [];
  const message =
    `${distribution === 'logNormal' ? 'A log-normal' : 'An exponential'} distribution needs values above zero, but ` +
    `"${z.name}" has others. Choose the normal distribution (option "distribution").`;
  return [refusal(message, z.name)];
}

function checkInteractions(others: Column[], { stepwise, propensityTerms, predictorTerms }: Options): Problem[] {
  const terms = countTerms(others) - 1;
  const interacts = stepwise || [propensityTerms, predictorTerms].includes('interactions');
  if (!interacts || terms <= MOST_TERMS_FOR_INTERACTIONS) return [];
  const message =
    `The complete predictors have ${terms} terms; with interactions the limit is ${MOST_TERMS_FOR_INTERACTIONS}. ` +
    'Use fewer predictors, or do without interactions.';
  return [refusal(message)];
}

function checkGapCount({ name, missingCount }: Column, { estimator }: Options): Problem[] {
  if (missingCount >= FEW_GAPS || estimator === 'likelihood') return [];
  const message =
    `"${name}" is missing in only ${countOf(missingCount, 'row')}, too few to model the chance of being recorded well. ` +
    'Prefer maximum likelihood (option "estimator").';
  return [warning(message, name)];
}
