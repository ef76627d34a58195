import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, listOf, quotedList } from '../../common/words';
import { sum } from '../../compute/vector';
import { isFactor, levelLabel, type Column } from '../../table/column';
import { countTerms, observedLevels } from '../design-matrix';
import { findCollinearColumns, isConstant } from './collinearity';
import { distinctValues } from './response';
import type { ModelSample } from './sample';
import { checkSeparation } from './separation';

const MOST_TERMS = 1000;
/** Peduzzi and others (1996). */
const EVENTS_PER_TERM = 10;
const LARGE_SAMPLE = { rows: 50, rowsPerTerm: 10 };
const MOST_CODES = 5;

/**
 * What stops, or weakens, a regression on `sample`. `rowsName` says which rows these are, as in "complete row".
 * `intervals` is `t` where they allow for a small sample.
 */
export function checkRegression(
  sample: ModelSample,
  rowsName: string,
  intervals: 't' | 'large sample' = 'large sample',
): Problem[] {
  const rows = countOf(sample.outcome.values.length, rowsName, rowsName.replace('row', 'rows'));
  // Each stage relies on those before it having passed.
  const stages = [
    (): Problem[] => checkSize(sample, rows),
    (): Problem[] => checkVariation(sample, rows),
    (): Problem[] => checkCollinearity(sample.predictors),
    (): Problem[] => sample.predictors.flatMap((predictor) => checkSeparation(sample, predictor)),
  ];
  for (const stage of stages) {
    const refusals = stage();
    if (refusals.length > 0) return refusals;
  }
  return [
    ...checkEvents(sample),
    ...(intervals === 't' ? [] : checkLargeSample(sample, rows)),
    ...sample.predictors.flatMap(checkCodes),
  ];
}

function checkSize({ outcome, predictors }: ModelSample, rows: string): Problem[] {
  const terms = Math.max(countTerms(predictors), predictors.length + 1);
  if (terms > MOST_TERMS) {
    const widest = predictors.reduce((best, column) => (column.levels.length > best.levels.length ? column : best));
    const hint = widest.levels.length > 50 ? ` "${widest.name}" alone has ${widest.levels.length} levels.` : '';
    return [
      refusal(`The model has ${terms} terms; the limit is ${MOST_TERMS}.${hint} Use fewer predictors or levels.`),
    ];
  }
  if (outcome.values.length > terms) return [];
  return [
    refusal(
      `The model has ${terms} terms but only ${rows} to estimate them from. ` +
        'Use fewer predictors, leaving out first those with the most gaps.',
    ),
  ];
}

function checkVariation({ family, outcome, predictors }: ModelSample, rows: string): Problem[] {
  if (family === 'cox' ? !outcome.values.includes(1) : isConstant(outcome)) {
    const message = `The outcome "${outcome.name}" is the same in all ${rows}. Choose an outcome that varies.`;
    return [refusal(message, outcome.name)];
  }
  return predictors
    .filter(isConstant)
    .map(({ name }) =>
      refusal(`"${name}" is constant: it does not vary among the ${rows}. Remove it from the predictors.`, name),
    );
}

function checkCollinearity(predictors: Column[]): Problem[] {
  const names = findCollinearColumns(predictors);
  if (names.length === 0) return [];
  const message =
    `${quotedList(names)} are collinear: one can be worked out from the ${names.length > 2 ? 'others' : 'other'}, ` +
    'so their effects cannot be told apart. Remove one of them from the predictors.';
  return [refusal(message, ...names)];
}

function checkEvents({ family, outcome, predictors }: ModelSample): Problem[] {
  if (family !== 'logistic' && family !== 'cox') return [];
  const events = sum(outcome.values);
  const rarer = family === 'cox' ? events : Math.min(events, outcome.values.length - events);
  const slopes = countTerms(predictors) - 1;
  if (rarer >= EVENTS_PER_TERM * slopes) return [];
  const message =
    `Only ${countOf(rarer, 'row')} ${rarer === events ? 'with' : 'without'} the event support ${countOf(slopes, 'term')}. ` +
    `With under ${EVENTS_PER_TERM} per term, ratios tend to be exaggerated. Consider fewer predictors.`;
  return [warning(message, outcome.name)];
}

/** Sandwich, bootstrap and likelihood intervals. Logistic and Cox models are judged by their events instead. */
function checkLargeSample({ family, outcome, predictors }: ModelSample, rows: string): Problem[] {
  const terms = countTerms(predictors);
  const needed = Math.max(LARGE_SAMPLE.rows, LARGE_SAMPLE.rowsPerTerm * terms);
  if (family === 'logistic' || family === 'cox' || outcome.values.length >= needed) return [];
  return [
    warning(
      `This method’s intervals are made for large samples, and with ${rows} for ${countOf(terms, 'term')} they can be ` +
        'much too narrow. Those of multiple imputation allow for a small sample.',
    ),
  ];
}

function checkCodes({ name, type, values }: Column): Problem[] {
  const distinct = type === 'count' ? distinctValues(values, MOST_CODES + 1) : [];
  if (distinct.length < 3 || distinct.length > MOST_CODES) return [];
  const message =
    `"${name}" takes only the values ${listOf(distinct.map(String))} and enters as a number, with one effect per step. ` +
    'If these are codes for groups, change its type to categorical.';
  return [warning(message, name)];
}

/** A sentence for each factor that has lost levels, and so terms, in going from `all` rows to those `used`. */
export function describeLostLevels(all: readonly Column[], used: readonly Column[]): string[] {
  return all.flatMap((column, index) => {
    if (!isFactor(column)) return [];
    const kept = observedLevels(used[index]);
    const lost = observedLevels(column).filter((level) => !kept.includes(level));
    if (lost.length === 0) return [];
    return [
      `No row used has "${column.name}" at ${quotedList(
        lost.map((level) => levelLabel(column, level)),
        'or',
      )}, so the model has no term for it. The reference level is "${levelLabel(column, kept[0])}".`,
    ];
  });
}
