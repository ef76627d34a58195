import { refusal, warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, formatPercent, listOf, quotedList } from '../../common/words';
import { dot } from '../../compute/vector';
import { distinctValues } from '../../models/regression/response';
import { completeRows, isFactor, takeRows, type Column } from '../../table/column';
import { settle, thresholdRank, type Options, type Settings } from './options';
import { prepareSample, type Sample } from './sample';
import { standardise } from './solvers/program';

const FEWEST_ROWS = 20;
/** A stored dictionary has n x n entries, and Woodbury's identity inverts a p x p matrix. */
const MOST_DENSE_ROWS = 1000;
const MOST_COSINE_TERMS = 2000;
/** Whole numbers with no more distinct values than this are as likely to be codes as counts. */
const MOST_CODES = 4;
const FEWEST_SHARED_ROWS = 10;
const FOLLOW_UP = /(^|[^a-z])((fu|surv|os|pfs|dfs)?time|survival|follow.?up)([^a-z]|$)/i;

export function checkSelection(columns: { outcome: Column; predictors: Column[] }, options: Options): Problem[] {
  const unusable = checkOutcome(columns.outcome);
  if (unusable.length > 0) return unusable;
  const sample = prepareSample(columns);
  if (sample.candidates.length === 0) {
    const names = columns.predictors.map(({ name }) => name);
    return [
      refusal(
        `No predictor varies enough among the rows with an outcome: ${quotedList(names)}. Choose others.`,
        ...names,
      ),
    ];
  }
  const settings = settle(options, sample.y);
  return [
    ...checkThreshold(settings),
    ...checkSolver(sample, settings),
    ...sample.candidates.flatMap(({ column }) => checkCopy(sample.outcome, column)),
    ...checkFollowUp(columns.outcome),
    ...checkGaps(sample),
    ...(settings.confirm ? [] : [warning(UNCONFIRMED)]),
  ];
}

const UNCONFIRMED =
  'The confirmation step is off. Where predictors are correlated, those next to a true one stand in for its missing ' +
  'values, and most selections can then be false.';

function checkOutcome({ name, type, values, missingCount }: Column): Problem[] {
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

function checkThreshold(settings: Settings): Problem[] {
  const { threshold, keep, variant, alpha, nullDraws, outliers } = settings;
  const choices = 'a fixed threshold or the number of variables to keep (under Advanced; option "threshold" or "keep")';
  if (variant === 'plain' && outliers) {
    return [
      refusal(
        'Plain Lasso-Zero discounts no row, so it cannot allow for outlying outcomes. Choose the robust variant, or turn that off.',
      ),
    ];
  }
  if (threshold !== null && keep !== null) return [refusal(`Set either ${choices}, not both.`)];
  if (nullDraws === 0) return [];
  if (variant === 'justice-pursuit') return [refusal(`Justice Pursuit cannot find its own threshold. Set ${choices}.`)];
  if (thresholdRank(settings) >= 1) return [];
  return [
    refusal(
      `A false alarm rate of ${alpha} needs at least ${Math.ceil(1 / alpha - 1 - 1e-9)} noise outcomes, not ${nullDraws}. ` +
        'Raise either (under Advanced; option "alpha" or "nullDraws").',
    ),
  ];
}

function checkSolver({ rows, terms }: Sample, { solver, variant }: Settings): Problem[] {
  const where = '(under Advanced; option "solver")';
  if (variant === 'justice-pursuit') {
    return solver === 'simplex'
      ? []
      : [refusal(`Justice Pursuit is always solved exactly. Choose the simplex ${where}.`)];
  }
  if (solver !== 'admm-cosine' && rows.length > MOST_DENSE_ROWS) {
    return [
      refusal(
        `This solver takes at most ${formatCount(MOST_DENSE_ROWS)} rows, and there are ${formatCount(rows.length)}. ` +
          `Choose ADMM with cosine dictionaries ${where}.`,
      ),
    ];
  }
  if (solver !== 'admm-cosine' || terms.length <= MOST_COSINE_TERMS) return [];
  return [
    refusal(
      `Cosine dictionaries take at most ${formatCount(MOST_COSINE_TERMS)} terms, and there are ${formatCount(terms.length)}. ` +
        `Use fewer predictors${rows.length > MOST_DENSE_ROWS ? '' : `, or ADMM with Gaussian dictionaries ${where}`}.`,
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
