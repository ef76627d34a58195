import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, quotedList } from '../../common/words';
import { skewness, sum } from '../../compute/vector';
import { countTerms } from '../../models/design-matrix';
import { checkRegression } from '../../models/regression/checks';
import { distinctValues } from '../../models/regression/response';
import { completeSample } from '../../models/regression/sample';
import { checkLevelsAreSeen } from '../../models/weighting/complete-rows';
import { checkKnownProbabilities } from '../../models/weighting/known-probabilities';
import { checkPatients } from '../../models/weighting/patients';
import type { Options } from './options';
import { OTHER_METHOD, type Sample } from './sample';

const FEWEST_COMPLETE_ROWS = 30;
const STRONG_SKEW = 2;

export function checkSample(sample: Sample, options: Options): Problem[] {
  const { outcome, predictors, linear, seen, recorded, patient, patients, probability } = sample;
  // Each stage relies on those before it having passed.
  const stages = [
    (): Problem[] => checkSize(sample),
    (): Problem[] => checkLevelsAreSeen(linear, seen, recorded),
    (): Problem[] => checkRegression(completeSample({ family: 'linear', outcome, predictors }), 'complete row'),
    (): Problem[] => checkPlane(sample, options),
    (): Problem[] => (patient ? checkPatients(patient, countTerms(linear), seen) : []),
    (): Problem[] => (probability ? checkKnownProbabilities(probability, seen, recorded, patients) : []),
    (): Problem[] => [...checkVariance(sample), ...checkSkew(sample)],
  ];
  const problems: Problem[] = [];
  for (const stage of stages) {
    problems.push(...stage());
    if (problems.some(({ severity }) => severity === 'refusal')) break;
  }
  return problems;
}

function checkSize({ outcome, seen, recorded }: Sample): Problem[] {
  if (distinctValues(outcome.values, 3).length < 3) {
    const message = `The outcome "${outcome.name}" has under three different values, but must be a measurement: use ${OTHER_METHOD}.`;
    return [refusal(message, outcome.name)];
  }
  if (sum(seen) >= FEWEST_COMPLETE_ROWS) return [];
  return [
    refusal(
      `A curve needs ${FEWEST_COMPLETE_ROWS} rows with an outcome and ${recorded}, and there are only ` +
        `${formatCount(sum(seen))}: use ${OTHER_METHOD}.`,
    ),
  ];
}

/** A smoother in (Y, Z) has no room for further columns that are always recorded. */
function checkPlane({ linear, seen, probability }: Sample, { estimator, propensity }: Options): Problem[] {
  const names = linear.filter(({ missingCount }) => missingCount === 0).map(({ name }) => name);
  if (names.length === 0 || !seen.includes(0)) return [];
  const refuse = (what: string, remedy: string): Problem[] => [
    refusal(`${what} cannot allow for predictors without gaps (${quotedList(names)}). ${remedy}.`, ...names),
  ];
  if (estimator === 'published') return refuse('The published estimator', 'Choose the augmented one');
  if (propensity !== 'kernel' || probability) return [];
  return refuse('Kernel smoothing of the chance of being recorded', 'Choose logistic regression with curves');
}

function checkVariance({ variance }: Sample): Problem[] {
  const unusable = variance?.values.filter((value) => !(value > 0)).length;
  if (!variance || !unusable) return [];
  const message = `"${variance.name}" is missing or not above 0 in ${countOf(unusable, 'row')}. Give every row its variance, or leave the column out.`;
  return [refusal(message, variance.name)];
}

function checkSkew({ curve, positions }: Sample): Problem[] {
  if (Math.abs(skewness(positions)) <= STRONG_SKEW) return [];
  const message =
    `"${curve.name}" is very skewed, so one bandwidth is too wide where rows are many and too narrow where they are ` +
    'few. Put the curve on logarithms or ranks (under Advanced; option "curveScale").';
  return [warning(message, curve.name)];
}
