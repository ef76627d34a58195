import { countOf, formatPercent, formatSignificant, quotedList } from '../../common/words';
import { observedMoments } from '../../compute/vector';
import type { Findings } from '../../models/findings';
import { FLEXIBILITIES } from '../../models/weighting/working-model';
import type { Fitted } from './findings';
import { ADJUSTMENTS, type Options } from './options';
import { VARIANT_LABELS } from './words';

const MODELS = { ...FLEXIBILITIES, normal: 'Normal predictors in each pattern and group' };
const ADJUSTED = {
  doublyRobust: 'doubly robust adjustment',
  weighting: 'inverse probability weighting',
  regression: 'outcome regression',
};

/** What was done, for a paper's methods section and for the list of particulars. */
export function describeAccount(fitted: Fitted, options: Options): Pick<Findings, 'account' | 'details'> {
  const { study, subjects, settings, fit } = fitted;
  const rows = countOf(subjects.count, 'row');
  const estimator = VARIANT_LABELS[fit.main.variant];
  const analysis = {
    coefficients: `${study.model.name} was fitted to ${rows}`,
    mean: `The mean of the outcome over ${rows} was estimated by ${ADJUSTED[settings.adjustment]} for the predictors`,
    effect: `The average treatment effect in ${rows} was estimated by ${ADJUSTED[settings.adjustment]} for the predictors`,
  }[study.target];
  const departures = describeDepartures(fitted, options);
  const gaps =
    ` Missing predictors were handled by the multistage ${estimator.toLowerCase()} estimator (Suen and Chen 2021), ` +
    `under the complete-case missing value assumption${departures.map((text) => `, ${text}`).join('')}.`;
  const intervals = ` The 95% percentile intervals came from ${countOf(options.resamples, 'bootstrap resample')} of patients, each repeating every stage.`;
  const hasGaps = subjects.patterns.length > 0;
  const isDrawn = subjects.patterns.some(({ missing }) => missing.some((source) => !subjects.factors[source]));
  const recorded = observedMoments(study.sample.outcome.values);
  const facts = [
    hasGaps && ['Main estimator', estimator],
    isDrawn && ['Draws for each missing number', String(settings.draws)],
    subjects.arms && [
      'Adjustment',
      `${ADJUSTMENTS[settings.adjustment]}; ${MODELS[settings.adjustmentModel].toLowerCase()}`,
    ],
    study.target === 'mean' && [
      'Mean of the recorded outcomes',
      `${formatSignificant(recorded.mean)}, in ${countOf(recorded.count, 'row')}`,
    ],
  ];
  return {
    account: `${analysis}.${hasGaps ? gaps : ''}${fit.resampling ? intervals : ''}`,
    details: facts.flatMap((fact) => (fact ? [{ label: fact[0], value: fact[1] }] : [])),
  };
}

function describeDepartures({ settings: { tiltedColumns }, study }: Fitted, options: Options): string[] {
  const { tilt, pull, pullTowards, borrowFirst, borrowSecond, normaliseTilt } = options;
  const [first, second] = study.sample.predictors.filter(({ missingCount }) => missingCount > 0);
  return [
    tilt !== 0 && `with ${normaliseTilt ? 'a' : 'an unnormalised'} tilt of ${tilt} on ${quotedList(tiltedColumns)}`,
    pull > 0 && `with a pull of ${pull} on ${quotedList(tiltedColumns)} towards ${pullTowards}`,
    borrowFirst + borrowSecond > 0 &&
      `except that of the patients lacking both, ${formatPercent(borrowFirst)} were taken to resemble those lacking ` +
        `only "${first.name}" and ${formatPercent(borrowSecond)} those lacking only "${second.name}"`,
  ].filter((text) => text !== false);
}
