import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, listOf, quotedList } from '../../common/words';
import { isFactor, levelLabel, type Column } from '../../table/column';
import { countTerms, observedLevels } from '../design-matrix';
import { pairOverlaps } from '../pair-overlaps';
import { checkRegression } from '../regression/checks';
import { MOST_COPIES } from './copies';
import { findDerivation } from './derived-columns';
import { layoutOf, type Layout } from './layout';
import { isPositive, isSkewed, type Study } from './study';

/** The information matrix has the square of this many entries. */
export const MOST_PARAMETERS = 3000;
/** Copies times terms. A fit holds about ten arrays of this size. */
export const MOST_CELLS = 2e7;

/** What stops, or weakens, a joint model. */
export function checkStudy(study: Study): Problem[] {
  const { sample, predictors } = study;
  const terms = countTerms(predictors);
  if (sample.outcome.values.length <= terms && sample.family === 'linear') {
    const message =
      `The model has ${terms} terms but only ${countOf(sample.outcome.values.length, 'row')} with an outcome. ` +
      'Use fewer predictors, or choose among them with Robust Lasso-Zero.';
    return [refusal(message)];
  }
  const problems = checkRegression(sample, 'row with an outcome');
  if (problems.some(({ severity }) => severity === 'refusal')) return problems;

  const layout = layoutOf(predictors, sample.family === 'linear');
  const refusals = [checkLevels, checkObserved, checkDerived, checkSize].flatMap((check) => check(study, layout));
  if (refusals.length > 0) return refusals;
  return [...problems, ...checkOverlaps(study), ...checkSkew(study)];
}

function checkLevels({ predictors, sample }: Study): Problem[] {
  return predictors.flatMap((column, index) => {
    if (!isFactor(column)) return [];
    const seen = observedLevels(sample.predictors[index]);
    const lost = observedLevels(column).find((level) => !seen.includes(level));
    if (lost === undefined) return [];
    const message =
      `No row where "${column.name}" is "${levelLabel(column, lost)}" has an outcome, so that level's effect is ` +
      'unknown. Merge it with another level, or remove the column from the predictors.';
    return [refusal(message, column.name)];
  });
}

/** A number's regression on the others would fit exactly, and the likelihood would have no maximum. */
function checkObserved({ predictors }: Study, { terms }: Layout): Problem[] {
  return predictors.flatMap((column) => {
    const observed = column.values.length - column.missingCount;
    if (isFactor(column) || observed > terms.length) return [];
    const message =
      `"${column.name}" is observed in only ${countOf(observed, 'row')}, too few to relate it to the other ` +
      `predictors: at least ${terms.length + 1} are needed. Remove it from the predictors.`;
    return [refusal(message, column.name)];
  });
}

function checkDerived({ predictors }: Study): Problem[] {
  const derived = findDerivation(predictors);
  if (!derived) return [];
  const message =
    `"${derived.name}" can be calculated from ${quotedList(derived.from)}. This method cannot take a square, spline, ` +
    'logarithm or product of a column with gaps beside the column itself. Remove one of them from the predictors.';
  return [refusal(message, derived.name, ...derived.from)];
}

function checkSize({ predictors, rows }: Study, { parameterCount, factors, terms }: Layout): Problem[] {
  if (parameterCount > MOST_PARAMETERS) {
    const message =
      `A joint model of these predictors has ${formatCount(parameterCount)} parameters; the limit is ` +
      `${formatCount(MOST_PARAMETERS)}. Use fewer predictors with gaps, or Richardson-SGD.`;
    return [refusal(message)];
  }
  let extra = 0;
  for (let row = 0; factors.length > 0 && row < rows.length; row++) {
    let count = 1;
    for (const { column, levels } of factors) if (Number.isNaN(predictors[column].values[row])) count *= levels.length;
    extra += Math.min(count, MOST_COPIES) - 1;
  }
  if (extra * terms.length <= MOST_CELLS) return [];
  const names = factors.map(({ column }) => predictors[column].name);
  const message =
    `The gaps in ${quotedList(names)} can be filled in too many ways to hold in memory. ` +
    'Remove those with the most gaps or levels, or use Richardson-SGD.';
  return [refusal(message, ...names)];
}

function checkOverlaps({ predictors, outcome }: Study): Problem[] {
  const incomplete = [outcome, ...predictors].filter(({ missingCount }) => missingCount > 0);
  const apart = pairOverlaps(incomplete).filter(({ rows }) => rows === 0);
  const numbers = predictors.filter((column) => !isFactor(column) && column.missingCount > 0);
  const unseen = predictors.filter(isFactor).flatMap((factor) => numbers.flatMap((one) => levelWithout(factor, one)));
  const pairs = [...apart.map(({ names }) => ({ names, text: quotedList(names) })), ...unseen];
  if (pairs.length === 0) return [];
  const shown = listOf(
    pairs.map(({ text }) => text),
    'or',
    3,
  );
  const message =
    `Never observed together: ${shown}. The data say little or nothing about how they are related, so the fit may ` +
    'fail or be unreliable. Consider removing one, or merging rare levels.';
  return [warning(message, ...new Set(pairs.flatMap(({ names }) => names)))];
}

function levelWithout(factor: Column, number: Column): { names: string[]; text: string }[] {
  const seen = new Uint8Array(factor.levels.length);
  for (let row = 0; row < factor.values.length; row++) {
    if (!Number.isNaN(factor.values[row] + number.values[row])) seen[factor.values[row]] = 1;
  }
  const level = observedLevels(factor).find((one) => !seen[one]);
  if (level === undefined || !seen.includes(1)) return [];
  const text = `"${number.name}" and "${factor.name}" at "${levelLabel(factor, level)}"`;
  return [{ names: [number.name, factor.name], text }];
}

function checkSkew({ predictors, logged }: Study): Problem[] {
  const skewed = predictors.filter(isSkewed);
  if (skewed.length === 0) return [];
  const names = skewed.map(({ name }) => name);
  const canLog = skewed.some((column) => isPositive(column) && !logged.includes(column.name));
  const message =
    `${quotedList(names)} ${names.length > 1 ? 'have gaps and are' : 'has gaps and is'} strongly skewed, but this ` +
    'method takes a column with gaps to be normal. ' +
    (canLog
      ? 'Consider "Take logarithms of skewed predictors" (under Advanced; option "logSkewed").'
      : 'Consider a transformation, and compare with Richardson-SGD.');
  return [warning(message, ...names)];
}
