import { criticalValue } from '../../compute/distributions';
import { mean } from '../../compute/vector';
import type { CellFormat } from '../../models/exhibit';

/** What one method scored on one replicate. Its layout belongs to the design; NaN is a score that it does not give. */
export type Scores = Float64Array;

/** A performance measure (Morris, White and Crowther 2019). */
export interface Measure {
  /** Its name in `statistics`. */
  id: string;
  heading: string;
  /** For a chart's axis. */
  unit?: string;
  format: Extract<CellFormat, 'number' | 'percent'>;
  /** From the mean scores over `count` replicates. */
  of(means: Scores, count: number): number;
  /** Whether `of` gives the square of the figure to show. */
  isSquare?: boolean;
  /** For a measure that decides the ranking: turns what `of` gave into something of which less is better. */
  loss?(value: number): number;
}

export interface Figure {
  value: number;
  /** Monte Carlo standard error. */
  error: number;
}

/** By replicate; undefined where the method failed. */
export type Scorecard = (Scores | undefined)[];

const FEWEST_SUCCESSES = 3;

/** Leave-one-out values of a function of mean scores, after its value on all of them. */
function leavingOut(scores: Scores[], statistic: Measure['of']): { value: number; without: number[] } {
  const count = scores.length;
  const means = scores[0].map((_, k) => mean(scores.map((replicate) => replicate[k])));
  const without = scores.map((left) =>
    statistic(
      means.map((average, k) => (count * average - left[k]) / (count - 1)),
      count - 1,
    ),
  );
  return { value: statistic(means, count), without };
}

/** The jackknife's standard error, which for a plain mean is the usual one. */
function jackknifeError(without: number[]): number {
  const centre = mean(without);
  return Math.sqrt((without.length - 1) * mean(without.map((value) => (value - centre) ** 2)));
}

/** Undefined where there are too few successes, or the method gives no such score. */
export function figureOf(card: Scorecard, measure: Pick<Measure, 'of' | 'isSquare'>): Figure | undefined {
  const scores = card.filter((replicate) => replicate !== undefined);
  if (scores.length < FEWEST_SUCCESSES) return undefined;
  const { value, without } = leavingOut(scores, measure.of);
  const error = jackknifeError(without);
  if (!Number.isFinite(value + error)) return undefined;
  if (!measure.isSquare) return { value, error };
  // The delta method fails at zero, which is where an unbiased method lies.
  const square = Math.max(value, 0);
  return { value: Math.sqrt(square), error: Math.sqrt(square + error) - Math.sqrt(square) };
}

/** 1 if the first is better beyond Monte Carlo error, -1 if the second is, else 0. Paired on the replicates of both. */
function compare(first: Scorecard, second: Scorecard, measure: Measure, alpha: number): number {
  const shared = [...first.keys()].filter((replicate) => first[replicate] && second[replicate]);
  if (shared.length < FEWEST_SUCCESSES) return 0;
  const [own, other] = [first, second].map((card) =>
    leavingOut(
      shared.map((replicate) => card[replicate]!),
      (means, count) => measure.loss!(measure.of(means, count)),
    ),
  );
  // To give no interval is worse than to give one.
  if (Number.isNaN(own.value + other.value)) return Number(Number.isNaN(other.value)) - Number(Number.isNaN(own.value));
  const lead = other.value - own.value;
  const error = jackknifeError(own.without.map((value, k) => other.without[k] - value));
  return Math.abs(lead) > criticalValue(alpha, shared.length - 1) * error + 1e-12 ? Math.sign(lead) : 0;
}

export interface Standing {
  /** One more than the number of methods that beat it. */
  rank: number;
  /** The positions of those from which it differs on no ranking measure, beyond Monte Carlo error. */
  tiedWith: number[];
}

/** One method beats another if it is better on some measure and worse on none. Bonferroni guards each one's rank. */
export function rankScorecards(cards: Scorecard[], measures: Measure[]): Standing[] {
  const deciding = measures.filter(({ loss }) => loss);
  const alpha = 0.05 / (deciding.length * Math.max(cards.length - 1, 1));
  return cards.map((own, position) => {
    const verdicts = cards.map((other) => deciding.map((measure) => compare(own, other, measure, alpha)));
    return {
      rank: 1 + verdicts.filter((signs) => signs.includes(-1) && !signs.includes(1)).length,
      tiedWith: [...cards.keys()].filter((other) => other !== position && verdicts[other].every((sign) => !sign)),
    };
  });
}
