import { countOf, formatCount, listOf } from '../common/words';
import type { Estimate, Findings, ModelDescription } from '../models/findings';
import { counterpart, excludesNull, isIntercept, rowsInFit } from './fits';
import { formatEstimate, isRatio } from './numbers';
import { sentences } from './phrases';

/** The result in a sentence or two. It speaks of association, never of cause. */
export function headline(findings: Findings): string {
  if (findings.headline) return findings.headline;
  const { model, rowsUsed } = findings;
  const terms = findings.estimates.filter((estimate) => !isIntercept(estimate));
  if (!model || terms.length === 0) return `The analysis used ${countOf(rowsUsed, 'row')}.`;

  const rows = rowsPhrase(findings);
  const outcome = `${model.effect === 'hazard ratio' ? 'the hazard of ' : ''}“${model.outcome}”`;
  const none = isRatio(model.effect) ? 1 : 0;
  const tested = terms.filter((term) => excludesNull(term) !== undefined);
  if (tested.length === 0) {
    return (
      `The model for “${model.outcome}” was fitted to ${rows}. ` +
      'Its estimates have no confidence intervals, so none of them can be told from chance.'
    );
  }

  const clear = tested.filter(excludesNull);
  if (clear.length === 0) {
    return (
      `In ${rows}, no clear association with ${outcome} was found: ` +
      `${tested.length === 1 ? 'the' : 'every'} 95% interval includes ${none}. That does not show that there is none.`
    );
  }

  const clearest = clear.reduce((best, term) => (clarity(term) > clarity(best) ? term : best));
  const adjusted = terms.some((term) => term.column !== clearest.column) ? ', adjusted for the other predictors' : '';
  const size = `${sizeOf(clearest, model)}${adjusted}`;
  if (tested.length === 1) return `In ${rows}, “${clearest.label}” was associated with ${outcome}: ${size}.`;
  const others = clear.filter((term) => term !== clearest);
  return (
    `In ${rows}, the clearest association with ${outcome} was that of “${clearest.label}”: ${size}. ` +
    (others.length === 0
      ? `Every other interval includes ${none}.`
      : `The interval also excludes ${none} for ${namesOf(others)}.`)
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

function namesOf(terms: Estimate[]): string {
  return listOf(
    terms.map(({ label }) => `“${label}”`),
    'and',
    4,
  );
}

/** How many interval widths the estimate lies from no association. */
function clarity({ estimate, lower = 0, upper = 0 }: Estimate): number {
  return Math.abs(estimate) / (upper - lower);
}

function sizeOf(term: Estimate, { effect }: ModelDescription): string {
  const { value, interval } = formatEstimate(term, effect);
  return `${effect} ${value}${term.standardDeviation === undefined ? '' : ' per unit'} (95% CI ${interval})`;
}

/** Where the first comparison, the complete-case fit, would lead to another conclusion. */
export function comparisonSentence(findings: Findings): string | undefined {
  const { model, estimates } = findings;
  const [other] = findings.comparisons;
  if (!model || !other || other.estimates.length === 0) return undefined;
  const none = isRatio(model.effect) ? 1 : 0;
  const pairs = estimates.flatMap((own) => {
    const theirs = counterpart(other, own);
    const comparable = theirs && !isIntercept(own) && [own, theirs].every((one) => excludesNull(one) !== undefined);
    return comparable ? [{ own, theirs }] : [];
  });
  if (pairs.length === 0) return undefined;

  const named = (test: (own: Estimate, theirs: Estimate) => boolean | undefined): string =>
    namesOf(pairs.filter(({ own, theirs }) => test(own, theirs)).map(({ own }) => own));
  const gained = named((own, theirs) => excludesNull(own) && !excludesNull(theirs));
  const lost = named((own, theirs) => !excludesNull(own) && excludesNull(theirs));
  const reversed = named(
    (own, theirs) => excludesNull(own) && excludesNull(theirs) && own.estimate * theirs.estimate < 0,
  );
  return sentences(
    `The fit “${other.label}” uses ${countOf(other.rowsUsed, 'row')}, against ${formatCount(rowsInFit(findings))} here.`,
    gained && `Unlike the main fit, its interval includes ${none} for ${gained}.`,
    lost && `Only in that fit does the interval exclude ${none} for ${lost}.`,
    reversed && `It finds the opposite association for ${reversed}.`,
    !(gained || lost || reversed) && `The two agree on which intervals exclude\u00a0${none}.`,
  );
}
