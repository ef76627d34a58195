import { countOf, formatCount, formatSignificant, listOf } from '../../common/words';
import { sum } from '../../compute/vector';
import { conclusionOf } from '../../models/conclusion';
import { waldInference } from '../../models/estimates';
import type { Estimate } from '../../models/findings';
import { tippingPoints } from './curve';
import type { Fit, Intervals } from './fit';
import { ESTIMATORS } from './options';
import type { Study } from './study';

/** A finished analysis. `order` holds the positions of the terms, in the order of the analyst's columns. */
export interface Told {
  study: Study;
  fit: Fit;
  outcome: string;
  order: number[];
}

export function figure(value: number, digits = 3): string {
  return formatSignificant(value, digits).replace('-', '−');
}

/** The odds ratio per SD: "0.333", "2". */
export function nameRatio(gamma: number, digits = 3): string {
  return Math.exp(gamma).toLocaleString('en-US', { maximumSignificantDigits: digits });
}

export function nameRange({ curve }: Fit): string {
  return `from ${nameRatio(curve[0].gamma)} to ${nameRatio(curve[curve.length - 1].gamma)}`;
}

export function nameRatioAndInterval({ gamma, gammaSe }: Fit): string {
  if (gammaSe === 0) return nameRatio(gamma);
  const { lower, upper } = waldInference(gamma, gammaSe);
  return `${nameRatio(gamma)} (95% CI ${nameRatio(lower)} to ${nameRatio(upper)})`;
}

/** Names the estimates wherever they are shown, so that they never appear without their assumption. */
export function labelOf({ study: { source }, fit }: Told): string {
  if (source === 'range') return `Assuming missingness OR ${nameRange(fit)}`;
  if (source === 'mar') return 'Assuming MAR';
  return `${source === 'recontacted' ? 'Estimated' : 'Assuming'} missingness OR ${nameRatio(fit.gamma)}`;
}

export function headlineOf(told: Told): string {
  const { study, fit, outcome, order } = told;
  const ratio = `the odds ratio of being missing per SD of “${outcome}” (${figure(study.scaling.scale)})`;
  const slopes = order.slice(1).map((term) => fit.estimates[term]);
  const verdict = `${verdictOf(slopes)}. ${sizeOf(told)}`;
  switch (study.source) {
    case 'range':
      return (
        `The data cannot show whether high or low values of “${outcome}” went missing, and no odds ratio was stated. ` +
        `If ${ratio} lies anywhere ${nameRange(fit)}, ${verdict}. ${describeTippings(told)}`
      ).trim();
    case 'recontacted': {
      const patients = countOf(sum(study.rows.recontacted), 'recontacted patient');
      return `From ${patients}, ${ratio} was estimated at ${nameRatioAndInterval(fit)}. Allowing for that, ${verdict}.`;
    }
    case 'outside':
      return `If ${ratio} is ${nameRatioAndInterval(fit)}, as taken from elsewhere and not from these data, ${verdict}.`;
    default:
      return (
        `If ${ratio} is ${nameRatio(fit.gamma)}${fit.gamma === 0 ? ' (MAR)' : ''}, an assumption that the data cannot ` +
        `test, ${verdict}. ${describeTippings(told)}`
      ).trim();
  }
}

function namesOf(terms: readonly Estimate[]): string {
  return listOf(
    terms.map(({ label }) => `“${label}”`),
    'and',
    4,
  );
}

/** Of the first predictor, which is the one of most interest. */
function sizeOf({ study, fit, order: [, term] }: Told): string {
  const { label, standardDeviation, estimate, lower = NaN, upper = NaN } = fit.estimates[term];
  const opening = `The difference for “${label}”${standardDeviation === undefined ? '' : ', per unit,'} then`;
  if (study.source !== 'range')
    return `${opening} is ${figure(estimate)} (95% CI ${figure(lower)} to ${figure(upper)})`;
  const all = fit.curve.map(({ estimates }) => estimates[term].estimate);
  return `${opening} has estimates from ${figure(Math.min(...all))} to ${figure(Math.max(...all))}`;
}

function verdictOf(slopes: Estimate[]): string {
  const [above, below] = [1, -1].map((side) => slopes.filter((slope) => conclusionOf(slope) === side));
  const clauses = [
    ...(above.length > 0 ? [`above 0 for ${namesOf(above)}`] : []),
    ...(below.length > 0 ? [`below 0 for ${namesOf(below)}`] : []),
  ];
  if (clauses.length > 0) return `the 95% interval is ${clauses.join(', and ')}`;
  return slopes.length === 1
    ? `the 95% interval for ${namesOf(slopes)} includes 0`
    : 'the 95% interval of every predictor includes 0';
}

const MOST_DESCRIBED = 2;

function describeTippings({ study, fit, order }: Told): string {
  const from = fit.curve.find(({ gamma }) => gamma === fit.gamma);
  if (!from) return '';
  const tippings = order
    .slice(1)
    .flatMap((term) =>
      Object.values(tippingPoints(fit.curve, term, fit.gamma))
        .filter((gamma) => gamma !== undefined)
        .map((gamma) => ({ gamma, estimate: from.estimates[term] })),
    )
    .sort((first, second) => Math.abs(first.gamma - fit.gamma) - Math.abs(second.gamma - fit.gamma));
  if (tippings.length === 0) {
    return `There is no tipping point ${study.source === 'range' ? 'in that range' : nameRange(fit)}.`;
  }
  const sentences = tippings.slice(0, MOST_DESCRIBED).map(({ gamma, estimate }) => {
    const [start, change] = conclusionOf(estimate) === 0 ? ['includes', 'excludes it'] : ['excludes', 'reaches it'];
    return (
      `For “${estimate.label}” the interval ${start} 0 ${fit.gamma === 0 ? 'under MAR' : 'as assumed'}, but ${change} ` +
      `${gamma < fit.gamma ? 'below' : 'above'} an odds ratio of ${nameRatio(gamma, 2)}.`
    );
  });
  const more = tippings.length - sentences.length;
  return [...sentences, ...(more > 0 ? [`The table has ${countOf(more, 'more tipping point')}.`] : [])].join(' ');
}

export const INTERVAL_NAMES: Record<Intervals, string> = {
  likelihood: 'empirical-likelihood intervals',
  bootstrap: 'intervals from bootstrap standard errors',
  wald: 'Wald intervals from sandwich standard errors',
};

export function accountOf({ study, fit, outcome }: Told): string {
  const { rows, kernel, source, estimator } = study;
  const ratio = nameRatioAndInterval(fit);
  const origin = {
    range:
      fit.curve.length > 0
        ? `was varied ${nameRange(fit)}. Estimates are those at 1 (MAR), and their limits span the intervals over that range`
        : 'played no part',
    mar: 'was assumed to be 1 (MAR)',
    assumed: `was assumed to be ${ratio}`,
    outside: `was taken from an independent source as ${ratio}, and its uncertainty was allowed for`,
    recontacted: `was estimated from ${countOf(sum(rows.recontacted), 'recontacted non-responder')} as ${ratio}, and its uncertainty was allowed for`,
  }[source];
  return (
    `Linear regression was fitted to ${countOf(rows.x.rows, 'row')}, of which ${formatCount(rows.x.rows - sum(rows.seen))} ` +
    `lacked “${outcome}”${source === 'recontacted' ? ' at first contact' : ''}, by the ${ESTIMATORS[estimator].toLowerCase()} ` +
    `estimator under an exponential tilt model, with 95% ${INTERVAL_NAMES[fit.intervals]}. The odds of being missing ` +
    `depended on the predictors through ${kernel ? 'a kernel smoother' : 'a logistic model'}. Their ratio per SD of the outcome ${origin}.`
  );
}
