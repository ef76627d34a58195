import { countOf, formatCount, listOf } from '../../common/words';
import { sum } from '../../compute/vector';
import { describeResamples } from '../../models/bootstrap';
import { effectiveSampleSize } from '../../models/weighting/weight-findings';
import type { Alternatives } from './alternatives';
import { countRemoteRows } from './remote-rows';
import { nameRatio, type Told } from './words';

const REMOTE_BANDWIDTHS = 3;
const SMALL_SAMPLE = 500;
/** Of the responders or the non-responders, whichever are fewer. */
const LEAST_DONOR_SHARE = 0.2;

export function warningsOf(told: Told, alternatives?: Alternatives): string[] {
  const { study, fit } = told;
  const { seen } = study.rows;
  const remote = study.kernel ? countRemoteRows(seen, study.kernel, REMOTE_BANDWIDTHS) : 0;
  return [
    remote > 0 &&
      `${countOf(remote, 'row')} without an outcome ${remote === 1 ? 'lies' : 'lie'} over ${REMOTE_BANDWIDTHS} ` +
        'bandwidths from any responder (poor positivity). The nearest responders stand in, though they may be unlike.',
    study.kernel !== undefined &&
      study.kernel.axes.length > 0 &&
      seen.includes(0) &&
      'Kernel smoothing is biased where responders are sparse, and the intervals leave that out. In simulations of 500 ' +
        'rows with an odds ratio near 1/3, 95% intervals held the true slope only 73% to 81% of the time. Compare with ' +
        'the logistic model (option "missingnessModel").',
    fewDonors(told),
    alternatives !== undefined && bandwidthMatters(told, alternatives),
    seen.length < SMALL_SAMPLE &&
      seen.includes(0) &&
      `With under ${SMALL_SAMPLE} rows the intervals may be too narrow.` +
        (fit.intervals === 'bootstrap' || fit.failed === 'bootstrap'
          ? ''
          : ' Compare them with the bootstrap (option "intervals").'),
    fit.failed === 'bootstrap' &&
      'Too many bootstrap samples could not be fitted, as happens with rare levels or few rows. The intervals are ' +
        'Wald intervals, and may be too narrow.',
    fit.failed === 'likelihood' &&
      'Some likelihood intervals could not be found, as happens with rare levels or few rows. Wald intervals stand ' +
        'in for those, and may be too narrow.',
    ...(fit.resampled ? describeResamples(fit.resampled).warnings : []),
  ].filter((text) => text !== false);
}

/** exp(gamma y) favours a long tail, whose few rows then stand for all the non-responders. */
function fewDonors({ study, fit }: Told): string | false {
  const { seen } = study.rows;
  const missing = seen.length - sum(seen);
  const thinnest = fit.shownWeights
    .map(({ gamma, weights }) => ({
      gamma,
      donors: effectiveSampleSize(weights.map((weight, row) => weight - seen[row])),
    }))
    .reduce((least, other) => (other.donors < least.donors ? other : least));
  return (
    thinnest.donors < LEAST_DONOR_SHARE * Math.min(missing, sum(seen)) &&
    `At an odds ratio of ${nameRatio(thinnest.gamma)}, the equivalent of only ${countOf(Math.round(thinnest.donors), 'responder')} ` +
      `stands for the ${formatCount(missing)} non-responders, so the intervals may be too narrow. If the outcome is ` +
      'skewed, analyse its logarithm.'
  );
}

function bandwidthMatters({ fit, order }: Told, { bandwidths }: Alternatives): string | false {
  const main = bandwidths.at(1)?.estimates;
  const moved = order
    .slice(1)
    .filter((term) =>
      bandwidths.some(
        ({ estimates }) =>
          main && estimates && Math.abs(estimates[term].estimate - main[term].estimate) > (main[term].se ?? 0),
      ),
    );
  return (
    moved.length > 0 &&
    `Halving or doubling the bandwidth moves ${listOf(moved.map((term) => `“${fit.estimates[term].label}”`))} by more ` +
      'than a standard error, which the intervals leave out.'
  );
}
