import { countOf, formatPercent, listOf, quotedList } from '../../common/words';
import type { Estimate } from '../../models/findings';
import type { Column } from '../../table/column';
import type { OwnSlope } from './exhibits';
import { RIDGE_SD, type Errors } from './fit';
import type { Recording } from './model';
import { FEWEST_GAPS } from './study';

const FEWEST_EFFECTIVE = 10;
/** Per SD: the chance of being recorded goes from 90% to 10% within one SD. */
const STEEP_SLOPE = 4.4;

export const TWIN = 'Same model under MAR';

export const CANNOT_CHOOSE =
  'The data cannot choose between this MNAR fit and its twin under MAR, shown beside it: for every MNAR model there is ' +
  'an MAR model that fits what was recorded equally well. Report both, and argue from how the values came to be missing.';

export const RIDGE_USED =
  `The predictors separate the outcome, so the model was refitted with a weak ridge (a normal prior with SD ${RIDGE_SD} ` +
  'on each log odds ratio per SD).';

export const SEPARATED =
  'The predictors foretell the outcome all but perfectly (separation). The size of the odds ratios and their ' +
  'intervals comes from the ridge, not from the data.';

export const NOT_CONVERGED =
  'The fit did not settle at a maximum of the likelihood. Model the recording of fewer columns, or state the slope.';

export const UNREFINED =
  "These are the network's own estimates, as published. They keep the noise of training, which the intervals leave out.";

export const BEYOND_THE_PAPER =
  'Standard errors, the exact fit, the refinement of the estimate and conditioning on complete predictors go beyond the ' +
  "published method. The paper's lead over SAEM should not be expected: under MAR both seek the same estimate.";

export const LOSS_CAPTION =
  'The loss per row; lower is better. Training starts from the exact fit under MAR, so it may show little but noise.';

export const MNAR_NOTES = [
  'The MNAR correction takes the numbers with gaps to be jointly normal, and their recording to follow the stated ' +
    'logistic model, column by column. Skewness, or tests that are ordered together, can be mistaken for selection.',
  'Under MNAR, which values a patient lacks enters the risk. That holds for new patients only while recording ' +
    'practice stays the same.',
];

export const WITHOUT_OUTCOME =
  'Recording was taken not to depend on the outcome. If it does, these odds ratios can be biased even under MAR: ' +
  'rerun with the outcome in the model of recording (option "recording").';

export function describeRecording({ drivers, byOutcome, slope }: Recording): string {
  const own = slope === null ? 'the value itself' : `the value itself (stated slope ${slope} per SD)`;
  return listOf([own, ...(drivers.length > 0 ? [quotedList(drivers)] : []), ...(byOutcome ? ['the outcome'] : [])]);
}

export function networkAccount(rows: number, recording: Recording, isRefined: boolean, { resamples }: Errors): string {
  return (
    `Logistic regression was fitted to ${countOf(rows, 'row')} by amortised variational inference` +
    `${isRefined ? ', followed by maximisation of the importance-sampled likelihood' : ''}, with the incomplete ` +
    'predictors jointly normal given any complete ones. ' +
    (recording.columns.length > 0
      ? `Whether ${quotedList(recording.columns, 'or')} was recorded was modelled as logistic in ${describeRecording(recording)}. `
      : '') +
    `The 95% Wald intervals come from ${resamples ? countOf(resamples.used, 'bootstrap sample') : "the outer product of the rows' scores"}.`
  );
}

/** For the incomplete columns that the default left out of the model of recording. */
export function leftIgnorable(columns: Column[]): Record<'adjustments' | 'warnings', string[]> {
  const [few, skewed] = [true, false].map((hasFew) =>
    quotedList(columns.filter(({ missingCount }) => missingCount < FEWEST_GAPS === hasFew).map(({ name }) => name)),
  );
  const skew =
    `The gaps in ${skewed} were taken to be at random, since strong skewness would be mistaken for selection. To ` +
    'treat them as MNAR, take logarithms (option "logSkewed") or state the slope (option "slope").';
  return {
    adjustments: few ? [`The gaps in ${few}, being under ${FEWEST_GAPS} to a column, were taken to be at random.`] : [],
    warnings: skewed ? [skew] : [],
  };
}

/** `effective` has the effective sample size of each row with gaps. */
export function fitWarnings(slopes: OwnSlope[], effective: Float64Array, { resamples }: Errors): string[] {
  const thin = effective.filter((size) => size < FEWEST_EFFECTIVE).length / effective.length;
  const steep = slopes
    .filter(({ slope, se }) => se !== undefined && Math.abs(slope) > STEEP_SLOPE)
    .map(({ column }) => column);
  return [
    ...(thin > 0.1
      ? [
          `In ${formatPercent(thin)} of the rows with gaps, under ${FEWEST_EFFECTIVE} of the draws carry the ` +
            'weight, so the fit is rough. Train for more steps, or model the recording of fewer columns.',
        ]
      : []),
    ...(steep.length > 0
      ? [
          `The fit has the recording of ${quotedList(steep)} stop almost sharply at some value. Unless there is ` +
            'such a cut-off, the model is wrong: transform the column, or state the slope.',
        ]
      : []),
    ...(resamples?.failures
      ? [`${countOf(resamples.failures, 'bootstrap sample')} could not be fitted, so the intervals may be too narrow.`]
      : []),
  ];
}

/** Names the terms whose interval excludes an odds ratio of 1 in one fit and not in the other, or on opposite sides. */
export function disagreement(own: Estimate[], twin: Estimate[]): string[] {
  const side = ({ lower = 0, upper = 0 }: Estimate): number => Number(lower > 0) - Number(upper < 0);
  const labels = own.filter((one, index) => index > 0 && side(one) !== side(twin[index])).map(({ label }) => label);
  return labels.length > 0 ? [`The MNAR and MAR fits lead to different conclusions for ${listOf(labels)}.`] : [];
}
