import { refusal, warning, type Problem } from '../../common/refusal';
import { formatCount } from '../../common/words';
import { checkMeasuredOutcome, checkSample } from '../../models/selection/checks';
import { prepareSample, type Sample } from '../../models/selection/sample';
import type { Column } from '../../table/column';
import { settle, thresholdRank, type Options, type Settings } from './options';

/** A stored dictionary has n x n entries, and Woodbury's identity inverts a p x p matrix. */
const MOST_DENSE_ROWS = 1000;
const MOST_COSINE_TERMS = 2000;

export function checkSelection(columns: { outcome: Column; predictors: Column[] }, options: Options): Problem[] {
  const unusable = checkMeasuredOutcome(columns.outcome);
  if (unusable.length > 0) return unusable;
  const sample = prepareSample(columns);
  const shared = checkSample(sample, columns.predictors);
  if (sample.candidates.length === 0) return shared;
  const settings = settle(options, sample.y);
  return [
    ...checkThreshold(settings),
    ...checkSolver(sample, settings),
    ...shared,
    ...(settings.confirm ? [] : [warning(UNCONFIRMED)]),
  ];
}

const UNCONFIRMED =
  'The confirmation step is off. Where predictors are correlated, those next to a true one stand in for its missing ' +
  'values, and most selections can then be false.';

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
