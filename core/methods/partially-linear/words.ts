import { countOf, formatCount, formatSignificant, quotedList } from '../../common/words';
import { sum } from '../../compute/vector';
import { describeResamples } from '../../models/bootstrap';
import type { Findings } from '../../models/findings';
import { FLEXIBILITIES } from '../../models/weighting/working-model';
import { columnLabel } from '../../table/column';
import type { PartiallyLinearFit } from './fit';
import { ESTIMATORS, MOST_ROWS_TO_RESAMPLE, type Options } from './options';
import { MOST_VALUES_COUNTED, type Sample } from './sample';
import { planeBandwidth } from './standardise';

const FEWEST_ROWS_FOR_SANDWICH = 1000;
const SCALES = { original: '', log: ' on a log scale', rank: ' on a scale of ranks' };
const AUGMENTATIONS = {
  weighted: 'not augmented',
  augmented: 'augmented by a linear working model for the incomplete predictors',
  published: 'augmented by local planes for the incomplete predictors',
};

type Words = Pick<Findings, 'account' | 'details' | 'warnings' | 'adjustments' | 'notes'>;

export function describeInWords(fit: PartiallyLinearFit, sample: Sample, options: Options): Words {
  const { data, own, resampled } = fit;
  const { curve, seen, recorded, patients, variance } = sample;
  const hasGaps = seen.includes(0);
  const bandwidth = formatSignificant(data.bandwidth * data.curveSpread) + SCALES[options.curveScale];
  const source = chanceSource(sample, options);
  const intervals = resampled
    ? `a bootstrap of ${patients ? 'patients' : 'rows'} (${describeResamples(resampled).text})`
    : `a sandwich estimator${patients ? ' clustered by patient' : ''}`;
  const plane = own.widenedInPlane !== undefined && formatSignificant(planeBandwidth(data.bandwidth, seen.length));
  const details = {
    Curve: columnLabel(curve),
    Estimator: hasGaps && ESTIMATORS[options.estimator],
    Patients: patients !== undefined && formatCount(patients.length),
    'Chance of being recorded': hasGaps && `From ${source}`,
    Bandwidth: `${bandwidth}; ${countOf(own.widened, 'window')} widened`,
    'Bandwidth of the planes':
      plane && `${plane} SD on each axis; ${countOf(own.widenedInPlane ?? 0, 'window')} widened`,
    Intervals: `95%, from ${intervals}${resampled ? '; those of the comparisons are from a sandwich' : ''}`,
  };
  return {
    account:
      `A partially linear model was fitted to ${countOf(seen.length, 'row')}, adjusting for “${columnLabel(curve)}” by ` +
      `a local linear curve (biweight kernel, bandwidth ${bandwidth}). ` +
      (hasGaps
        ? `The ${countOf(sum(seen), 'row')} with ${recorded} were weighted by the inverse of the chance of being recorded, from ` +
          `${source}, and the estimating equation was ${AUGMENTATIONS[options.estimator]}. `
        : '') +
      (variance ? `Each row counted in inverse proportion to “${columnLabel(variance)}”. ` : '') +
      `Standard errors come from ${intervals}.`,
    details: Object.entries(details).flatMap(([label, value]) => (value ? [{ label, value }] : [])),
    warnings: warningsOf(fit, sample, options),
    adjustments: adjustmentsOf(fit, sample, options, bandwidth),
    notes: notesOf(sample, options),
  };
}

function chanceSource({ probability }: Sample, { propensity, propensityTerms }: Options): string {
  if (probability) return `the design (“${columnLabel(probability)}”)`;
  if (propensity === 'kernel') return 'kernel smoothing on the outcome and the curve’s column';
  return `${propensity} regression on the outcome and the complete predictors (${FLEXIBILITIES[propensityTerms].toLowerCase()})`;
}

function warningsOf({ absorbed, resampled }: PartiallyLinearFit, { curve, seen }: Sample, options: Options): string[] {
  return [
    absorbed.length > 0 &&
      `The curve in "${curve.name}" explains over 98% of ${quotedList(absorbed)}, so little is left to estimate an ` +
        'effect from, and the estimate can be badly biased. Remove any predictor that was calculated from that column.',
    options.estimator === 'published' &&
      seen.includes(0) &&
      'The published estimator’s intervals can be far too narrow where few rows are recorded. Prefer the default.',
    !resampled &&
      seen.length < FEWEST_ROWS_FOR_SANDWICH &&
      'With under 1,000 rows, sandwich intervals are a little too narrow. Prefer the bootstrap.',
    ...(resampled ? describeResamples(resampled).warnings : []),
  ].filter((text) => text !== false);
}

function adjustmentsOf(
  { resampled }: PartiallyLinearFit,
  sample: Sample,
  options: Options,
  bandwidth: string,
): string[] {
  const { curve, linear, seen } = sample;
  const incomplete = linear.filter(({ missingCount }) => missingCount > 0);
  const partial = seen.filter(
    (isSeen, row) => !isSeen && incomplete.some(({ values }) => !Number.isNaN(values[row])),
  ).length;
  return [
    !options.curve?.length &&
      `"${curve.name}" was taken as the curve, so it has no coefficient: of the numbers without gaps it has the most ` +
        `different values (counted up to ${formatCount(MOST_VALUES_COUNTED)}; ties go by name). Option "curve" chooses another.`,
    options.bandwidth === null &&
      `The bandwidth, ${bandwidth}, was set ` +
        (options.bandwidthRule === 'spread'
          ? 'from that column’s spread and the number of rows.'
          : 'by the plug-in rule.'),
    partial > 0 &&
      `${quotedList(incomplete.map(({ name }) => name))} count as recorded only together, so the values in ` +
        `${countOf(partial, 'row')} with just some of them went unused.`,
    options.intervals === 'auto' &&
      !resampled &&
      `With over ${formatCount(MOST_ROWS_TO_RESAMPLE)} rows, the sandwich took the place of the bootstrap.`,
  ].filter((text) => text !== false);
}

function notesOf({ curve, patients }: Sample, { estimator }: Options): string[] {
  return [
    `Every predictor but "${curve.name}" is taken to have a straight-line effect, the same all along the curve.`,
    'Whether a row is complete may depend on its outcome and on the predictors without gaps, but not on those with ' +
      `gaps${patients ? ', nor on the patient’s other rows' : ''}.`,
    !patients && 'Rows are taken to be independent. If a patient has several, choose the patient column.',
    estimator === 'augmented' &&
      'The linear working model, which replaces the paper’s local planes, and predictors without gaps go beyond the paper.',
    `Predictions are made only within the fitted range of "${curve.name}".`,
  ].filter((text) => text !== false);
}
