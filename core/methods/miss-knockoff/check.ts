import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, quotedList } from '../../common/words';
import { sum } from '../../compute/vector';
import { checkMeasuredOutcome, checkSample, checkVarying } from '../../models/selection/checks';
import { isFarFromNormal } from '../../models/selection/standardise';
import { formatRate } from '../../models/selection/words';
import type { Candidate } from '../../models/selection/sample';
import { rowOf } from '../../compute/matrix';
import type { Column } from '../../table/column';
import type { Mechanism } from '../vocabulary';
import type { Options } from './options';
import { isBinary, prepareContest, type Contest } from './problem';

/** Each draw may need all the eigenvalues of a matrix of this order. */
const MOST_TERMS = 500;
/** Three in each fold of the lasso's cross-validation. */
const FEWEST_EVENTS = 15;
export const ROWS_PER_TERM = { em: 5, likelihood: 10, outcomeAware: 50 };

export function hasRowsFor(use: keyof typeof ROWS_PER_TERM, { sample }: Contest): boolean {
  return sample.rows.length >= ROWS_PER_TERM[use] * sample.terms.length;
}

export const hasGaps = ({ competitors }: Contest): boolean => competitors.some(({ column }) => column.missingCount > 0);

const namesOf = (candidates: Candidate[]): string[] => candidates.map(({ column }) => column.name);

export function checkKnockoff(
  columns: { outcome: Column; predictors: Column[] },
  options: Options,
  mechanism: Mechanism,
): Problem[] {
  const unusable = isBinary(columns.outcome, options) ? [] : checkMeasuredOutcome(columns.outcome);
  if (unusable.length > 0) return unusable;
  const contest = prepareContest(columns, options);
  const refusals = [
    ...checkEvents(contest),
    ...checkVarying(contest.sample, columns.predictors),
    ...checkColumns(contest),
    ...checkFilling(contest, options),
  ];
  if (refusals.length > 0) return refusals;
  return [...checkSample(contest.sample, columns.predictors), ...cautions(contest, options, mechanism)];
}

function checkEvents({ binary, sample: { outcome, rows } }: Contest): Problem[] {
  const events = sum(outcome.values);
  const fewer = Math.min(events, rows.length - events);
  if (!binary || fewer >= FEWEST_EVENTS) return [];
  const message =
    `The rarer value of "${outcome.name}" is in only ${countOf(fewer, 'row')}; this method needs at least ` +
    `${FEWEST_EVENTS} rows of each. Choose another outcome.`;
  return [refusal(message, outcome.name)];
}

function checkColumns({ sample, competitors, adjusters }: Contest): Problem[] {
  const incomplete = namesOf(adjusters.filter(({ column }) => column.missingCount > 0));
  if (incomplete.length > 0) {
    const message =
      `Knockoffs cannot take a categorical predictor with gaps: ${quotedList(incomplete)}. Remove it from the ` +
      'predictors, or use another method.';
    return [refusal(message, ...incomplete)];
  }
  if (competitors.length === 0)
    return [refusal('Knockoffs select only among numeric predictors. Add some, or use another method.')];
  if (sample.terms.length > MOST_TERMS) {
    return [
      refusal(
        `This method takes at most ${MOST_TERMS} terms, and there are ${formatCount(sample.terms.length)}. Use ` +
          'fewer predictors, or Robust Lasso-Zero.',
      ),
    ];
  }
  const given = sample.terms.length - competitors.length;
  if (2 * given <= sample.rows.length) return [];
  const message =
    `The ${given} terms of ${quotedList(namesOf(adjusters))} are too many to adjust for in ` +
    `${countOf(sample.rows.length, 'row')}. Remove some, or merge levels.`;
  return [refusal(message, ...namesOf(adjusters))];
}

function checkFilling(contest: Contest, { filling }: Options): Problem[] {
  if (filling === 'published') return [];
  const remedy = 'Draw them without the outcome (under Advanced; option "filling").';
  if (contest.binary) return [refusal(`Only a measured outcome can be used to draw the missing values. ${remedy}`)];
  if (hasRowsFor('outcomeAware', contest)) return [];
  const { terms, rows } = contest.sample;
  const message =
    `Using the outcome to draw the missing values needs ${formatCount(ROWS_PER_TERM.outcomeAware * terms.length)} rows for ` +
    `${countOf(terms.length, 'term')}, and there are ${formatCount(rows.length)}. With fewer, many selections are false. ${remedy}`;
  return [refusal(message)];
}

function cautions(contest: Contest, { fdr, filling }: Options, mechanism: Mechanism): Problem[] {
  const { sample, competitors, binary } = contest;
  const problems: Problem[] = [];
  const lead = `The true false discovery rate can exceed the target of ${formatRate(fdr)}.`;
  if (filling === 'published' && hasGaps(contest)) {
    const better = !binary && hasRowsFor('outcomeAware', contest);
    problems.push(
      warning(
        `${lead} The published guarantee fails for correlated predictors: where one that matters is missing, its ` +
          'neighbour stands in for it. In a simulation with 2,000 rows and 30% missing, about a third of the selections ' +
          'were false, against a target of a tenth.' +
          (better
            ? ' This table has enough rows to draw the missing values using the outcome, which does better ' +
              '(under Advanced; option "filling").'
            : ''),
      ),
    );
  } else {
    problems.push(
      warning(`${lead} The predictors' distribution is estimated, and control after combining draws is not proved.`),
    );
  }
  if (competitors.length < 2 / fdr) {
    problems.push(
      warning(
        `With only ${countOf(competitors.length, 'numeric predictor')}, the estimated false discovery rate is ` +
          'coarse, and nothing may be selected even where effects are strong.',
      ),
    );
  }
  if (mechanism === 'mar' && filling === 'published' && hasGaps(contest) && !hasRowsFor('em', contest)) {
    problems.push(
      warning(
        `With under ${ROWS_PER_TERM.em} rows to a term, the predictors' covariance is estimated in a way that needs MCAR, not just MAR.`,
      ),
    );
  }
  const odd = namesOf(competitors.filter(({ positions }) => isFarFromNormal(rowOf(sample.predictors, positions[0]))));
  if (odd.length > 0) {
    problems.push(
      warning(
        `The decoys are normal, which makes them poor copies of the skewed or long-tailed ${quotedList(odd)}. Consider a transformation.`,
        ...odd,
      ),
    );
  }
  return problems;
}
