import { Random } from '../../compute/random';
import type { ESTIMATORS } from './options';
import type { CompletedRows, Departure, RowTable } from './row-table';
import type { StageOne } from './stage-one';
import { positionsOf, type Subjects } from './subjects';

export type Variant = keyof typeof ESTIMATORS | 'completeCases';

export interface StageTwoSettings {
  variant: Variant;
  departure: Departure;
  /** False gives equation 21 as printed: no N, and x measured from its own zero. */
  isNormalised: boolean;
  /** Half the draws of a missing number. */
  pairs: number;
  /** The same seed gives the same draws at every tilt. */
  seed: number;
}

/** With more patterns, a complete row is completed under a sample of them, of about this size. */
export const MOST_PATTERNS_PER_ROW = 25;

/**
 * The weighted completed rows of one variant, in the subjects' `order`. With L = 1 + the sum of Q_r:
 *
 *                     complete subject                                    subject with pattern r
 *   weighting         own row, L                                          none
 *   imputation        own row, 1                                          completions, f_k
 *   multiplyRobust    own row, L; under each r, completions at -Q_r f_k   completions, f_k         (Lemma 6)
 */
export function completeRowsOf(
  subjects: Subjects,
  { counts, odds, completers }: StageOne,
  { variant, departure, isNormalised, pairs, seed }: StageTwoSettings,
  table: RowTable,
): CompletedRows {
  const { design, patterns, patternOfRow, complete } = subjects;
  const { tilts } = departure;
  const random = new Random(seed);
  const indexOf = new Int32Array(subjects.count);
  complete.forEach((row, index) => (indexOf[row] = index));
  const tilted = patterns.map(({ missing }) => positionsOf(subjects, missing).filter((at) => tilts[at] !== 0));

  // Odds under `least` are raised to it in that share of the rows, taken systematically, and dropped in the rest.
  const isThinned = variant === 'multiplyRobust' && patterns.length > MOST_PATTERNS_PER_ROW;
  const least = isThinned ? (subjects.count / complete.length - 1) / MOST_PATTERNS_PER_ROW : 0;
  const owed = Float64Array.from(patterns, () => least * random.uniform());

  /** The subject's tilted Q_r. The multiply robust variant keeps the completions that it subtracts. */
  function lend(subject: number, pattern: number): number {
    let share = odds[pattern].of(indexOf[subject]);
    if (share < least) {
      if ((owed[pattern] += share) < least) return 0;
      owed[pattern] -= share = least;
    }
    if (variant === 'weighting' && tilted[pattern].length === 0) return share;
    let exponent = 0;
    for (const at of tilted[pattern]) {
      const { centre, scale } = design.terms[at];
      exponent += tilts[at] * (design.x.data[subject * design.x.columns + at] + (isNormalised ? 0 : centre / scale));
    }
    if (!isNormalised) return share * Math.exp(exponent);

    // Draws in proportion to the weight. The margin keeps rounding from adding one to a whole number.
    const drawn = variant === 'weighting' ? 1 : Math.ceil(pairs * counts[subject] * Math.min(share, 1) - 1e-6);
    const first = table.count;
    share *= Math.exp(exponent) / completers[pattern](table, subject, Math.max(drawn, 1), departure, random);
    if (variant === 'weighting') table.count = first;
    else table.scale(first, -share * counts[subject]);
    return share;
  }

  const isWeighted = variant === 'weighting' || variant === 'multiplyRobust';
  const isImputed = variant === 'imputation' || variant === 'multiplyRobust';
  table.count = 0;
  for (const subject of subjects.order) {
    const count = counts[subject];
    if (count === 0) continue;
    if (patternOfRow[subject] < 0) {
      let weight = 1;
      for (let pattern = 0; isWeighted && pattern < patterns.length; pattern++) weight += lend(subject, pattern);
      table.append(subject, count * weight);
    } else if (isImputed) {
      const first = table.count;
      completers[patternOfRow[subject]](table, subject, Math.ceil(pairs * count), departure, random);
      table.scale(first, count);
    }
  }
  return table.rows();
}
