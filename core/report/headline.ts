import { countOf, formatCount, listOf } from '../common/words';
import type { EffectMeasure, Estimate, Findings } from '../models/findings';
import { counterpart, excludesNull, isIntercept, perIncrease, roundIncrease, rowsInFit } from './fits';
import { formatEstimate, isRatio } from './numbers';
import { sentences } from './phrases';

const MEASURES: Record<EffectMeasure, string> = {
  difference: 'values',
  'odds ratio': 'odds',
  'rate ratio': 'rates',
  'hazard ratio': 'hazards',
};

/** The result in a few sentences. It speaks of association, never of cause. */
export function headline(findings: Findings): string {
  if (findings.headline) return findings.headline;
  const { model, rowsUsed } = findings;
  const terms = findings.estimates.filter((estimate) => !isIntercept(estimate));
  if (!model || terms.length === 0) return `The analysis used ${countOf(rowsUsed, 'row')}.`;

  const rows = rowsPhrase(findings);
  const none = isRatio(model.effect) ? 1 : 0;
  const tested = terms.filter((term) => excludesNull(term) !== undefined);
  if (tested.length === 0) {
    return (
      `The model for “${model.outcome}” was fitted to ${rows}. ` +
      'Its estimates have no confidence intervals, so none of them can be told from chance.'
    );
  }

  // The analyst's first predictor leads. Picking the strongest would bury a trial's treatment under its baseline value.
  const [first, ...others] = tested;
  const increase = Math.max(1, roundIncrease(first));
  const { value, interval } = formatEstimate(perIncrease(first, increase), model.effect);
  const adjusters = [
    ...(terms.some((term) => term.column !== first.column) ? ['the other predictors'] : []),
    ...(model.curve === undefined ? [] : [`“${model.curve}” as a curve`]),
  ];
  const adjusted = adjusters.length > 0 ? `, adjusted for ${listOf(adjusters)}` : '';
  const unit = first.standardDeviation === undefined ? '' : ` per ${increase > 1 ? countOf(increase, 'unit') : 'unit'}`;
  const opening =
    `In ${rows}, the ${model.effect} ${model.effect === 'difference' ? 'in' : 'of'} “${model.outcome}” for ` +
    `“${first.label}” was ${value}${unit} (95% CI ${interval})${adjusted}.`;
  if (!tested.some(excludesNull)) {
    const every = others.length === 0 ? 'The' : 'Every';
    return `${opening} ${every} interval includes ${none}: no clear association was found, which does not show that there is none.`;
  }

  const measure = MEASURES[model.effect];
  const [higher, lower] = [1, -1].map((sign) =>
    namesOf(
      others.filter((term) => excludesNull(term) && sign * term.estimate > 0),
      'rising ',
    ),
  );
  const directions = [higher && `higher ${measure} with ${higher}`, lower && `lower ${measure} with ${lower}`];
  const unclear = namesOf(others.filter((term) => !excludesNull(term)));
  return sentences(
    opening,
    !excludesNull(first) && `That interval includes ${none}.`,
    (higher || lower) && `The model also found ${directions.filter(Boolean).join('; and ')}.`,
    unclear && `There was no clear association with ${unclear}.`,
  );
}

/** A Cox model's precision rests on its events, so they are given too. */
function rowsPhrase(findings: Findings): string {
  const { rowsWithoutOutcome, events } = findings.statistics;
  const rows = countOf(rowsInFit(findings), 'row');
  const recorded = rowsWithoutOutcome > 0 && !findings.estimatesFrom ? ['a recorded outcome'] : [];
  const counted =
    findings.model?.effect === 'hazard ratio' && Number.isInteger(events) ? [countOf(events, 'event')] : [];
  return recorded.length + counted.length > 0 ? `${rows} with ${listOf([...recorded, ...counted])}` : rows;
}

function namesOf(terms: Estimate[], beforeNumbers = ''): string {
  return listOf(
    terms.map(({ label, standardDeviation }) => `${standardDeviation === undefined ? '' : beforeNumbers}“${label}”`),
    'and',
    5,
  );
}

/** Each term that has an interval both in the main fit and in the first comparison, the complete-case fit. */
function comparablePairs({ estimates, comparisons: [other] }: Findings): { own: Estimate; theirs: Estimate }[] {
  return estimates.flatMap((own) => {
    const theirs = other && counterpart(other, own);
    const comparable = theirs && !isIntercept(own) && [own, theirs].every((one) => excludesNull(one) !== undefined);
    return comparable ? [{ own, theirs }] : [];
  });
}

/** A sentence for each way in which that fit would lead to another conclusion. */
export function differencesFromComparison(findings: Findings): string[] {
  const none = findings.model && isRatio(findings.model.effect) ? 1 : 0;
  const pairs = comparablePairs(findings);
  const named = (test: (own: Estimate, theirs: Estimate) => boolean | undefined): string =>
    namesOf(pairs.filter(({ own, theirs }) => test(own, theirs)).map(({ own }) => own));
  const gained = named((own, theirs) => excludesNull(own) && !excludesNull(theirs));
  const lost = named((own, theirs) => !excludesNull(own) && excludesNull(theirs));
  const reversed = named(
    (own, theirs) => excludesNull(own) && excludesNull(theirs) && own.estimate * theirs.estimate < 0,
  );
  return [
    gained && `Unlike the main fit, its interval includes ${none} for ${gained}.`,
    lost && `Only in that fit does the interval exclude ${none} for ${lost}.`,
    reversed && `It finds the opposite association for ${reversed}.`,
  ].filter(Boolean);
}

export function comparisonSentence(findings: Findings): string | undefined {
  const { model, comparisons } = findings;
  if (!model || comparablePairs(findings).length === 0) return undefined;
  const [{ label, rowsUsed }] = comparisons;
  return sentences(
    `The fit “${label}” uses ${countOf(rowsUsed, 'row')}, against ${formatCount(rowsInFit(findings))} here.`,
    differencesFromComparison(findings).join(' ') ||
      `The two agree on which intervals exclude\u00a0${isRatio(model.effect) ? 1 : 0}.`,
  );
}
