import { midRanks } from '../../compute/order-statistics';
import type { Random } from '../../compute/random';
import { observedMoments, range } from '../../compute/vector';
import type { Mechanism } from '../../methods/vocabulary';
import { groupByPattern, splitColumns } from '../../models/patterns';
import { hideCells } from '../../models/recovery';
import type { Column } from '../../table/column';

/** The log odds of a lone gap rise by this much per standard deviation of what drives it. */
export const STRENGTH = Math.LN2;
const SWEEPS = 30;

/** For each row, the positions of the columns that it lacks. */
export function gapsByRow(columns: readonly Column[]): number[][] {
  const patterns = groupByPattern(columns.map(({ values }) => values));
  const missing = Array.from(range(patterns.count), (pattern) => splitColumns(patterns, pattern).missing);
  return Array.from(patterns.patternOfRow, (pattern) => missing[pattern]);
}

/** Standardised mid-ranks, so that no outlier takes all the gaps. A missing cell scores 0. */
export function rankScores(values: Float64Array): Float64Array {
  const ranks = midRanks(values);
  const { mean, standardDeviation } = observedMoments(ranks);
  return ranks.map((rank) => (rank - mean) / standardDeviation || 0);
}

/** One score from several variables, each with the same say. */
export function jointScores(variables: readonly Float64Array[]): Float64Array {
  const scores = variables.map(rankScores);
  return rankScores(scores[0].map((_, row) => scores.reduce((total, score) => total + score[row], 0)));
}

/**
 * Deals the rows' patterns of gaps out afresh, so that each is exactly as common as before. A deal has probability
 * proportional to exp(sum over rows of w), where for a row that is dealt k gaps
 *
 *   w = STRENGTH x (sum of its gaps' scores) / sqrt(k)
 *
 * and a gap's score is 0 (MCAR), the row's `driver`, made of values that are never hidden (MAR), or the rank of the
 * hidden value itself (MNAR). Metropolis swaps draw it. Unlike amputation by a chance of being incomplete (Schouten,
 * Lugtig and Vink 2018), this stays informative in a table where nearly every row has a gap.
 */
export function hideLikeTable(
  columns: readonly Column[],
  gaps: readonly number[][],
  { mechanism, driver }: { mechanism: Mechanism; driver: () => Float64Array },
  random: Random,
): Column[] {
  const dealt = Array.from(random.shuffle(range(gaps.length)), (row) => gaps[row]);
  if (mechanism !== 'mcar') {
    const shared = mechanism === 'mar' ? driver() : undefined;
    const scores = columns.map(({ values }) => shared ?? rankScores(values));
    const gain = (pattern: number[], from: number, to: number): number => {
      let total = 0;
      for (const column of pattern) total += scores[column][to] - scores[column][from];
      return (STRENGTH * total) / Math.sqrt(pattern.length || 1);
    };
    for (let step = 0; step < SWEEPS * dealt.length; step++) {
      const [row, other] = [step % dealt.length, random.integer(dealt.length)];
      if (Math.log(random.uniform()) < gain(dealt[row], row, other) + gain(dealt[other], other, row)) {
        [dealt[row], dealt[other]] = [dealt[other], dealt[row]];
      }
    }
  }
  const isHidden = columns.map(() => new Uint8Array(dealt.length));
  dealt.forEach((pattern, row) => pattern.forEach((column) => (isHidden[column][row] = 1)));
  return columns.map((column, position) => hideCells(column, (row) => isHidden[position][row] === 1));
}
