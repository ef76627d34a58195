import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatPercent, listOf, quotedList } from '../../common/words';
import { dot } from '../../compute/vector';
import { completeRows, isFactor, takeRows, type Column } from '../../table/column';
import { isConstant } from '../regression/collinearity';
import { distinctValues } from '../regression/response';
import type { Sample } from './sample';
import { standardise } from './standardise';

const FEWEST_ROWS = 20;
/** Whole numbers with no more distinct values than this are as likely to be codes as counts. */
const MOST_CODES = 4;
const FEWEST_SHARED_ROWS = 10;
const FOLLOW_UP = /(^|[^a-z])((fu|surv|os|pfs|dfs)?time|survival|follow.?up)([^a-z]|$)/i;

export function checkMeasuredOutcome({ name, type, values, missingCount }: Column): Problem[] {
  const rows = values.length - missingCount;
  if (rows < FEWEST_ROWS) {
    return [
      refusal(
        `"${name}" is observed in only ${countOf(rows, 'row')}; selection needs at least ${FEWEST_ROWS} rows.`,
        name,
      ),
    ];
  }
  const distinct = distinctValues(values, MOST_CODES + 1);
  if (distinct.length === 1) {
    return [refusal(`The outcome "${name}" has the same value in every row. Choose an outcome that varies.`, name)];
  }
  if (distinct.length > (type === 'count' ? MOST_CODES : 2)) return [];
  const message =
    `The outcome "${name}" takes only the values ${listOf(distinct.map(String))}. This method needs a measurement, ` +
    `not a yes/no outcome or codes. Choose another outcome${distinct.length > 2 ? ', or make it continuous if it is a score' : ''}.`;
  return [refusal(message, name)];
}

/** What every selection asks of its sample. */
export function checkSample(sample: Sample, predictors: readonly Column[]): Problem[] {
  if (sample.candidates.length === 0) {
    const names = predictors.map(({ name }) => name);
    return [
      refusal(
        `No predictor varies enough among the rows with an outcome: ${quotedList(names)}. Choose others.`,
        ...names,
      ),
    ];
  }
  return [
    ...sample.candidates.flatMap(({ column }) => checkCopy(sample.outcome, column)),
    ...checkFollowUp(sample.outcome),
    ...checkGaps(sample),
  ];
}

/** For a method that models the predictors, which it cannot do for a column without variance. */
export function checkVarying({ rows, candidates }: Sample, predictors: readonly Column[]): Problem[] {
  const searched = new Set(candidates.map(({ source }) => source));
  const names = predictors
    .filter((column) => !searched.has(column) && isConstant(takeRows(column, rows)))
    .map(({ name }) => name);
  if (names.length === 0) return [];
  return [
    refusal(
      `Empty or constant in the rows with an outcome: ${quotedList(names)}. Remove from the predictors.`,
      ...names,
    ),
  ];
}

function checkCopy(outcome: Column, predictor: Column): Problem[] {
  if (isFactor(predictor)) return [];
  const shared = completeRows([predictor]);
  if (shared.length < FEWEST_SHARED_ROWS) return [];
  const [x, y] = [predictor, outcome].map((column) => standardise(takeRows(column, shared).values));
  if (!(Math.abs(dot(x, y)) > shared.length * (1 - 1e-11))) return [];
  const message = `"${predictor.name}" is a copy of the outcome "${outcome.name}", perhaps in other units. Remove it from the predictors.`;
  return [refusal(message, predictor.name)];
}

/** Nothing in a file marks a survival time, so the name is all there is to go on. */
function checkFollowUp({ name }: Column): Problem[] {
  if (!FOLLOW_UP.test(name)) return [];
  const message =
    `If "${name}" is a time to an event that some patients have not yet had, do not use this method: ` +
    'it would treat their follow-up as complete.';
  return [warning(message, name)];
}

function checkGaps({ candidates, rows }: Sample): Problem[] {
  const sparse = candidates.map(({ column }) => column).filter(({ missingCount }) => missingCount > rows.length / 2);
  if (sparse.length === 0) return [];
  const listed = listOf(
    sparse.map(({ name, missingCount }) => `"${name}" (${formatPercent(missingCount / rows.length)})`),
  );
  const message = `Over half the values are missing in ${listed}. So few values can hide an effect that is there.`;
  return [warning(message, ...sparse.map(({ name }) => name))];
}
