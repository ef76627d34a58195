import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatPercent, quotedList } from '../../common/words';
import { columnOf } from '../../compute/matrix';
import { largestMagnitude } from '../../compute/vector';
import { checkRegression } from '../../models/regression/checks';
import type { Column } from '../../table/column';
import type { IncompleteDesign } from './incomplete-design';
import type { Missingness } from './missingness';
import { prepareSample, type RichardsonInputs } from './sample';

const FEWEST_OBSERVED = 10;
/** A cell with missing probability lambda is weighted by lambda / (1 - lambda), which explodes near 1. */
const REFUSED_RATE = 0.9;
const WARNED_RATE = 0.5;
/** Under MAR, one extreme patient should not stop the analysis; this share of rows does. */
const TOLERATED_SHARE = 0.01;

export function checkInputs(inputs: RichardsonInputs): Problem[] {
  const { sample } = prepareSample(inputs);
  const rates = sample.predictors.flatMap(checkRate);
  const auxiliary = checkAuxiliary(inputs, sample.causes);
  if (rates.some((problem) => problem.severity === 'refusal')) return rates;
  return [...checkRegression(sample, 'row with an outcome'), ...rates, ...auxiliary];
}

function checkRate({ name, values, missingCount }: Column): Problem[] {
  const observed = values.length - missingCount;
  const rate = missingCount / values.length;
  if (observed < FEWEST_OBSERVED || rate > REFUSED_RATE) {
    const message =
      `"${name}" has only ${countOf(observed, 'observed value')} (${formatPercent(rate)} missing). The correction needs ` +
      `at least ${FEWEST_OBSERVED}, and at most ${formatPercent(REFUSED_RATE)} missing. Remove it from the predictors.`;
    return [refusal(message, name)];
  }
  if (rate <= WARNED_RATE) return [];
  return [warning(`"${name}" is ${formatPercent(rate)} missing, which makes the correction large and noisy.`, name)];
}

function checkAuxiliary({ columns, mechanism }: RichardsonInputs, causes: Column[]): Problem[] {
  const names = columns.auxiliary.map((column) => column.name);
  if (mechanism === 'mcar') {
    return names.length > 0
      ? [warning(`Under MCAR, auxiliary columns (${quotedList(names)}) are not used.`, ...names)]
      : [];
  }
  if (causes.length === 0) {
    const message =
      'Under MAR this method needs something fully observed to explain the gaps. Let them depend on the outcome, ' +
      'add an auxiliary column, or choose MCAR.';
    return [refusal(message)];
  }
  return causes
    .filter((column) => column.missingCount > 0)
    .map(({ name, missingCount }) =>
      refusal(
        `The auxiliary column "${name}" has ${countOf(missingCount, 'gap')}, but this method can explain gaps only by ` +
          'fully observed columns. Remove it.',
        name,
      ),
    );
}

/** Under MAR, the fitted chances of being missing can be extreme for some patients though the overall rate is not. */
export function checkProbabilities({ units }: IncompleteDesign, { probabilities }: Missingness): Problem[] {
  const doubtful: string[] = [];
  for (const [unit, { names, missingCount }] of units.entries()) {
    const chances = columnOf(probabilities, unit);
    if (largestMagnitude(chances) <= WARNED_RATE) continue;
    const extreme = chances.filter((chance) => chance > REFUSED_RATE).length;
    if (extreme > TOLERATED_SHARE * chances.length) {
      const message =
        `For ${countOf(extreme, 'row')}, the fully observed columns give ${quotedList(names)} more than a ` +
        `${formatPercent(REFUSED_RATE)} chance of being missing: it is hardly ever recorded for such patients, so no ` +
        'correction is possible. Remove it from the predictors, or analyse only the patients in whom it can be recorded.';
      return [refusal(message, ...names)];
    }
    // A high overall rate has its own warning.
    if (missingCount <= WARNED_RATE * chances.length) doubtful.push(...names);
  }
  if (doubtful.length === 0) return [];
  const message =
    `Some patients have more than a ${formatPercent(WARNED_RATE)} chance of lacking ${quotedList(doubtful, 'or')}. ` +
    'Those among them who do have the value weigh heavily in the correction.';
  return [warning(message, ...doubtful)];
}
