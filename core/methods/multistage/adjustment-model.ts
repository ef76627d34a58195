import { quotedList } from '../../common/words';
import { columnOf } from '../../compute/matrix';
import { extent, sum } from '../../compute/vector';
import type { Estimate } from '../../models/findings';
import { featuresOf } from '../../models/weighting/working-model';
import type { Options } from './options';
import type { Study } from './study';
import { positionsOf, type Subjects } from './subjects';

export type AdjustmentModel = Exclude<Options['adjustmentModel'], 'auto'>;

const ROWS_PER_TERM = 10;
/** Five numbers with their squares and products. */
const MOST_DEFAULT_TERMS = 21;

/** Interactions, if they are few, the smallest outcome group can support them, and no one row would decide them. */
export function defaultAdjustmentModel(subjects: Subjects): AdjustmentModel {
  return hasRowsForInteractions(subjects) && withLoneExtreme(subjects).length === 0 ? 'interactions' : 'main';
}

function hasRowsForInteractions({ design, factors, groups, groupCount }: Subjects): boolean {
  const terms = featuresOf(design, [...factors.keys()], 'interactions').length;
  const sizes = new Array<number>(groupCount).fill(0);
  for (const group of groups) sizes[group]++;
  return terms <= MOST_DEFAULT_TERMS && Math.min(...sizes) >= ROWS_PER_TERM * terms;
}

/**
 * The numeric predictors in which one row holds over half the sum of squares of x^2. A parabola puts such a row's
 * chance of treatment at 0 or 1, and its inverse weight then has no bound.
 */
function withLoneExtreme(subjects: Subjects): number[] {
  const { design, factors } = subjects;
  return [...factors.keys()].filter((source) => {
    if (factors[source]) return false;
    const fourthPowers = columnOf(design.x, positionsOf(subjects, [source])[0]).map((value) => value ** 4 || 0);
    return extent(fourthPowers)[1] > sum(fourthPowers) / 2;
  });
}

/** Of a mean or an effect: why the models are plainer than they could be, and whether the figures are possible. */
export function adjustmentWarnings(
  { sample }: Study,
  subjects: Subjects,
  estimates: readonly Estimate[],
  { adjustmentModel }: Options,
): string[] {
  if (!subjects.arms?.includes(0)) return [];
  const extreme = adjustmentModel === 'auto' && hasRowsForInteractions(subjects) ? withLoneExtreme(subjects) : [];
  // An effect's first estimate is a difference; the others are means.
  const figures = estimates
    .slice(subjects.target === 'effect' ? 1 : 0)
    .flatMap(({ estimate, lower = estimate, upper = estimate }) => [estimate, lower, upper]);
  const { values, name } = sample.outcome;
  const [least, most] = extent(values.filter((value) => !Number.isNaN(value)));
  // Where events are rare, a sound doubly robust limit can fall just under zero.
  const margin = (most - least) / 100;
  const isBeyond = (figure: number): boolean => figure < least - margin || figure > most + margin;
  return [
    extreme.length > 0 &&
      `One value of ${quotedList(extreme.map((source) => sample.predictors[source].name))} lies so far from the rest ` +
        'that it alone would decide a curve, so the adjustment has main effects only. That can bias it if the true ' +
        'relations are curved. Check the column for errors, or use its logarithm.',
    figures.some(isBeyond) &&
      `An estimated mean of "${name}", or one of its limits, lies outside every recorded value, so do not report it. ` +
        'A few rows with extreme weights or predictors cause this. Check the predictors for errors, or choose plainer ' +
        'models for the adjustment (option "adjustmentModel").',
  ].filter((text) => text !== false);
}
