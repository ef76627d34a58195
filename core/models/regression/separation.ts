import { refusal, Refusal, type Problem } from '../../common/refusal';
import { quotedList } from '../../common/words';
import { largestMagnitude } from '../../compute/vector';
import { isFactor, levelCounts, levelLabel, type Column } from '../../table/column';
import type { Term } from '../design-matrix';
import type { Root } from '../estimating-equation';
import { FAMILIES } from '../family';
import type { ModelSample } from './sample';

/** Separation by one predictor alone (Albert and Anderson 1984), which needs no fit to be seen. */
export function checkSeparation(sample: ModelSample, predictor: Column): Problem[] {
  if (sample.family === 'linear') return [];
  if (isFactor(predictor)) return checkLevels(sample, predictor);
  if (sample.family !== 'logistic') return [];

  const lowest = [Infinity, Infinity];
  const highest = [-Infinity, -Infinity];
  const outcomes = sample.outcome.values;
  for (let row = 0; row < outcomes.length; row++) {
    const value = predictor.values[row];
    if (value < lowest[outcomes[row]]) lowest[outcomes[row]] = value;
    if (value > highest[outcomes[row]]) highest[outcomes[row]] = value;
  }
  if (highest[0] > lowest[1] && highest[1] > lowest[0]) return [];
  const message =
    `"${predictor.name}" separates the outcome perfectly: its values in rows with and without the event do not overlap, ` +
    'so its odds ratio has no finite estimate (separation). Remove it from the predictors.';
  return [refusal(message, predictor.name)];
}

function checkLevels({ family, outcome }: ModelSample, predictor: Column): Problem[] {
  const counts = levelCounts(predictor);
  const totals = new Float64Array(counts.length);
  predictor.values.forEach((level, row) => {
    if (!Number.isNaN(level)) totals[level] += outcome.values[row];
  });
  const level = counts.findIndex(
    (count, index) => count > 0 && (totals[index] === 0 || (family === 'logistic' && totals[index] === count)),
  );
  if (level < 0) return [];
  const message =
    `Where "${predictor.name}" is "${levelLabel(predictor, level)}", ` +
    `${totals[level] === 0 ? 'no row' : 'every row'} (of ${counts[level]}) has an event, ` +
    `so its ${family === 'cox' ? 'hazard ratio' : FAMILIES[family].effect} has no finite estimate (separation). ` +
    'Merge that level with another, or remove the column from the predictors.';
  return [refusal(message, predictor.name)];
}

/** The columns along which a fit's coefficients ran away. `sources` has the columns of each, none for the intercept. */
export function runawayColumns(sources: readonly (readonly string[])[], { lastStep }: Root): string[] {
  const largest = largestMagnitude(lastStep.filter((_, position) => sources[position].length > 0));
  return [...new Set(sources.filter((_, position) => !(Math.abs(lastStep[position]) < 0.1 * largest)).flat())];
}

export function separationRefusal(terms: readonly Term[], root: Root): Refusal {
  const names = runawayColumns(
    terms.map(({ column }) => (column === undefined ? [] : [column])),
    root,
  );
  return new Refusal(
    `The model has no finite estimates: ${quotedList(names)} ${names.length > 1 ? 'together predict' : 'predicts'} ` +
      'the outcome perfectly in some or all rows (separation). Remove a predictor, or merge rare levels.',
    names,
  );
}
