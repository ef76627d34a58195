import { partOf } from '../../common/progress';
import { plainBackend } from '../../compute/plain-backend';
import { pairwiseCorrelations } from '../../models/selection/correlations';
import type { Column } from '../../table/column';
import type { RunContext } from '../method';
import type { Mechanism } from '../vocabulary';
import { aggregate, type Verdict } from './aggregate';
import { hasGaps, hasRowsFor } from './check';
import { outcomeAwareDraws, publishedDraw, type Draw } from './draws';
import { likelihoodOpinion, type SecondOpinion } from './likelihood';
import type { Options } from './options';
import { poseProblem, type Contest } from './problem';

export interface Variable {
  column: Column;
  /** Its place among the competitors. */
  index: number;
  median: number;
  selected: boolean;
  /** If it is selected: the selected columns with gaps that it may be standing in for. */
  standsInFor: Column[];
}

export interface Run {
  contest: Contest;
  /** With the aggregation that was used. */
  options: Options;
  byEm: boolean;
  draws: Draw[];
  verdict: Verdict;
  /** Those selected first, and then by falling median W. */
  variables: Variable[];
  nearDuplicates: Column[];
  opinion?: SecondOpinion;
}

export const NEIGHBOUR_CORRELATION = 0.3;

export async function runKnockoffs(
  contest: Contest,
  given: Options,
  mechanism: Mechanism,
  context: RunContext,
): Promise<Run> {
  const { random, threads, progress } = context;
  const aware = given.filling === 'outcome-aware';
  const options: Options = aware && given.aggregation === 'average' ? { ...given, aggregation: 'strict' } : given;
  const compares = options.likelihood && hasRowsFor('likelihood', contest);
  const byEm = !aware && mechanism === 'mar' && hasGaps(contest) && hasRowsFor('em', contest);
  const onProgress = (done: number): void => progress((compares ? 0.8 : 1) * done, 'Drawing gaps and decoys');

  onProgress(0);
  const problem = poseProblem(contest);
  const seeds = Array.from({ length: options.draws }, () => random.nextSeed());
  const draws = aware
    ? outcomeAwareDraws(problem, options.draws, random, onProgress)
    : await threads.map(publishedDraw, { problem, byEm }, seeds, onProgress);
  const verdict = aggregate(
    draws.map(({ w }) => w),
    options,
  );

  const columns = contest.competitors.map(({ column }) => column);
  const { columns: size, data: correlations } = pairwiseCorrelations(plainBackend, problem.table);
  const place = (index: number): number => problem.adjusterTerms + index;
  const standsIn = (j: number, k: number): boolean =>
    j !== k &&
    verdict.selected[j] &&
    verdict.selected[k] &&
    columns[k].missingCount > 0 &&
    Math.abs(correlations[place(j) * size + place(k)]) > NEIGHBOUR_CORRELATION;
  const variables = columns.map((column, index) => ({
    column,
    index,
    median: verdict.medians[index],
    selected: verdict.selected[index],
    standsInFor: columns.filter((_, other) => standsIn(index, other)),
  }));
  return {
    contest,
    options,
    byEm,
    draws,
    verdict,
    variables: variables.sort(
      (first, second) => Number(second.selected) - Number(first.selected) || second.median - first.median,
    ),
    nearDuplicates: columns.filter(
      (_, index) => 2 * draws.filter((draw) => draw.nearDuplicates.includes(place(index))).length >= draws.length,
    ),
    ...(compares && {
      opinion: likelihoodOpinion(contest, problem, { ...context, progress: partOf(progress, 0.8, 1) }),
    }),
  };
}
