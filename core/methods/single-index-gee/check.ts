import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount } from '../../common/words';
import { skewness, sum } from '../../compute/vector';
import { countTerms, observedLevels } from '../../models/design-matrix';
import { checkRegression } from '../../models/regression/checks';
import { isConstant } from '../../models/regression/collinearity';
import { distinctValues } from '../../models/regression/response';
import { completeSample } from '../../models/regression/sample';
import { checkLevelsAreSeen } from '../../models/weighting/complete-rows';
import { checkPatients } from '../../models/weighting/patients';
import { isFactor } from '../../table/column';
import type { Options } from './options';
import { recordedWords, type Study } from './study';

const FEWEST_ROWS = 20;
const ROWS_PER_TERM = 5;
/** With 40% missing, the sandwich covered as little as 87% at 90 recorded rows, and 92% at 300. */
const FEW_FOR_A_SANDWICH = 300;
const MANY_GAPS = 0.3;
/** A skewness of 0.9 took 6% off a coefficient in simulation. */
const NOTABLE_SKEWNESS = 0.75;

export function checkStudy(study: Study, options: Options): Problem[] {
  const { sample, incomplete, seen, patient } = study;
  const others = sample.predictors.filter((column) => column !== incomplete);
  // Each stage relies on those before it having passed.
  const stages = [
    (): Problem[] => checkKinds(study),
    (): Problem[] => checkVisits(study, options),
    (): Problem[] => checkSize(study),
    (): Problem[] => (incomplete ? checkLevelsAreSeen(others, seen, recordedWords(incomplete)) : []),
    (): Problem[] => checkRegression(completeSample(sample), 'complete row'),
    (): Problem[] => (patient ? checkPatients(patient, countTerms(sample.predictors), seen) : []),
    (): Problem[] => [...checkSkewness(study), ...checkSandwich(study, options)],
  ];
  const warnings: Problem[] = [];
  for (const stage of stages) {
    const problems = stage();
    const refusals = problems.filter(({ severity }) => severity === 'refusal');
    if (refusals.length > 0) return refusals;
    warnings.push(...problems);
  }
  return warnings;
}

function checkKinds({ sample: { outcome }, incomplete }: Study): Problem[] {
  if (distinctValues(outcome.values, 3).length === 2) {
    const message = `The outcome "${outcome.name}" has only two values, and this method is for a measurement. Use Multiple imputation.`;
    return [refusal(message, outcome.name)];
  }
  if (incomplete && isFactor(incomplete) && observedLevels(incomplete).length > 2) {
    const message =
      `"${incomplete.name}" has gaps and more than two levels, but this method models only a number or a yes/no ` +
      'column. Use Multiple imputation.';
    return [refusal(message, incomplete.name)];
  }
  return [];
}

function checkVisits({ patients, visit }: Study, { variance }: Options): Problem[] {
  if (!visit) {
    const message = 'A spread that changes with time needs "Patient" and "Time of visit". Choose a column for each.';
    return variance === 'by-time' ? [refusal(message)] : [];
  }
  const { name, values } = visit;
  if (!patients) return [refusal(`With "${name}" as the time of visit, choose a column for "Patient" too.`, name)];
  if (isConstant(visit)) {
    return [refusal(`"${name}" has fewer than two different times. Choose another time of visit.`, name)];
  }
  const tied = patients.filter((rows) => rows.some((row, k) => k > 0 && values[row] === values[rows[k - 1]])).length;
  const message =
    `For ${countOf(tied, 'patient')}, two rows have the same "${name}". They count as separate visits, in the order ` +
    'of the file. Check that they are not duplicates.';
  return tied > 0 ? [warning(message, name)] : [];
}

function checkSize({ sample, incomplete, seen }: Study): Problem[] {
  const terms = countTerms(sample.predictors);
  const needed = Math.max(FEWEST_ROWS, ROWS_PER_TERM * terms);
  if (sum(seen) >= needed) return [];
  const message =
    `The model’s ${countOf(terms, 'term')} need at least ${formatCount(needed)} rows with ` +
    `${incomplete ? recordedWords(incomplete) : 'every column recorded'}, but there are ${formatCount(sum(seen))}. ` +
    'Use fewer predictors, or Multiple imputation.';
  return [incomplete ? refusal(message, incomplete.name) : refusal(message)];
}

function checkSkewness({ incomplete }: Study): Problem[] {
  if (!incomplete || distinctValues(incomplete.values, 3).length < 3) return [];
  if (Math.abs(skewness(incomplete.values)) < NOTABLE_SKEWNESS) return [];
  const message =
    `"${incomplete.name}" is skewed, so one index describes it only roughly and its coefficient may be biased. ` +
    'Consider its logarithm.';
  return [warning(message, incomplete.name)];
}

function checkSandwich({ incomplete, seen }: Study, { intervals }: Options): Problem[] {
  if (!incomplete || intervals !== 'sandwich') return [];
  if (sum(seen) >= FEW_FOR_A_SANDWICH || incomplete.missingCount < MANY_GAPS * seen.length) return [];
  const message =
    `With many gaps and only ${countOf(sum(seen), 'row')} with ${recordedWords(incomplete)}, the intervals may be too ` +
    'narrow. The bootstrap is safer (option "intervals").';
  return [warning(message, incomplete.name)];
}
