import { countOf, listOf, quotedList } from '../../common/words';
import type { Estimate, ModelDescription } from '../../models/findings';
import { conclusionOf, nullValue } from '../../models/conclusion';
import { onlyOne, type Contrast, type Fit } from './fit';

const MOST_DESCRIBED = 2;

/** Regression and survival: the coefficients of the fits that estimate the same quantity. */
export function contrastCoefficients(fits: Fit[]): Contrast {
  const wanted = fits[0].result.model;
  const groups = fits
    .filter(({ result }) => sameModel(result.model, wanted))
    .map((fit) => fits.filter((other) => !differs(other, fit)));
  if (!wanted || groups.length === 0) throw new Error(`${fits[0].label} answers a regression without a model`);
  const alike = groups.reduce((largest, group) => (group.length > largest.length ? group : largest));
  const anchor = fits.filter(({ result }) => sameModel(result.model, wanted))[groups.indexOf(alike)];

  const terms = new Map(
    alike.flatMap(({ result }) => slopes(result.estimates).map((term) => [term.term, term] as const)),
  );
  const changes = [...terms.values()].flatMap((term) => describeChange(term, alike, wanted) ?? []);
  return {
    model: wanted,
    headline: alike.length === 1 ? onlyOne(alike[0]) : summarise(changes, alike, wanted),
    statistics: { termsThatChange: changes.length },
    apart: new Map(fits.filter((fit) => !alike.includes(fit)).map((fit) => [fit, differs(fit, anchor) ?? ''])),
    exhibits: [
      {
        kind: 'fits',
        title: 'Estimates by method',
        caption: `${wanted.name} of “${wanted.outcome}”.`,
        leading: true,
        model: wanted,
        terms: [...terms.values()].map(({ term, label, standardDeviation }) => ({
          label: standardDeviation === undefined ? label : `${label}, per unit`,
          fits: alike.flatMap((fit) => {
            const estimate = fit.result.estimates.find((other) => other.term === term);
            return estimate ? [{ label: fit.label, main: fit.own, estimate }] : [];
          }),
        })),
      },
    ],
    notes: [
      'A conclusion is whether the 95% interval lies above, below or across no association. An interval can cross ' +
        'that line while the estimate barely moves, so read the estimates too.',
      ...alike.flatMap(({ label, result: { model } }) =>
        model?.curve === undefined
          ? []
          : [`“${label}” adjusts for "${model.curve}" as a curve, so it gives no estimate for that.`],
      ),
    ],
  };
}

function slopes(estimates: Estimate[]): Estimate[] {
  return estimates.filter(({ column }) => column !== undefined);
}

function sameModel(first?: ModelDescription, second?: ModelDescription): boolean {
  return first !== undefined && first.effect === second?.effect && first.outcome === second.outcome;
}

/** Why a fit estimates something else than `anchor`. A label names the reference level and any change of scale. */
function differs({ result }: Fit, { result: anchor }: Fit): string | undefined {
  if (!sameModel(result.model, anchor.model)) {
    return result.model
      ? `It gives the ${result.model.effect} for “${result.model.outcome}”.`
      : 'It fits no such model.';
  }
  // A fit that adjusts for a column as a curve has no term for it, but its other terms mean the same.
  const curves = [result.model?.curve, anchor.model?.curve];
  const [fewer, more] = [result, anchor]
    .map(({ estimates }) => slopes(estimates).filter(({ column }) => !curves.includes(column)))
    .sort((a, b) => a.length - b.length);
  const recoded = fewer.filter(
    ({ term, label }) => !more.some((other) => other.term === term && other.label === label),
  );
  const dropped = more.filter(({ column }) => !fewer.some((other) => other.column === column));
  const names = new Set([...recoded, ...dropped].map(({ column = '' }) => column));
  return names.size > 0
    ? `It codes ${quotedList([...names])} differently, so its coefficients mean something else.`
    : undefined;
}

interface Change {
  label: string;
  text: string;
}

function describeChange({ term, label }: Estimate, fits: Fit[], { effect }: ModelDescription): Change | undefined {
  const none = nullValue(effect);
  const verdicts = [`is below ${none}`, `includes ${none}`, `is above ${none}`];
  const camps = verdicts
    .map((verdict, index) => ({
      verdict,
      members: fits.filter(({ result }) => {
        const estimate = result.estimates.find((other) => other.term === term);
        return estimate && conclusionOf(estimate) === index - 1;
      }),
    }))
    .filter(({ members }) => members.length > 0)
    .sort((first, second) => first.members.length - second.members.length);
  if (camps.length < 2) return undefined;
  const clauses = camps.map(({ verdict, members }, index) =>
    index === camps.length - 1 && members.length > 1
      ? `${verdict} with ${countOf(members.length, 'other fit')}`
      : `${verdict} with ${listOf(
          members.map((fit) => `“${fit.label}”`),
          'and',
          4,
        )}`,
  );
  return { label, text: `For “${label}”, the interval ${listOf(clauses, 'but')}.` };
}

function summarise(changes: Change[], fits: Fit[], { effect }: ModelDescription): string {
  const tested = fits.filter(({ result }) => slopes(result.estimates).some((term) => conclusionOf(term) !== undefined));
  if (tested.length < 2)
    return `Fewer than two of the ${fits.length} fits give intervals, so only their estimates can be compared.`;
  const counted = `${tested.length} fits${tested.length < fits.length ? ' that give intervals' : ''}`;
  if (changes.length === 0) {
    return (
      `No conclusion changes across the ${counted}: they agree on which 95% intervals exclude ` +
      `${nullValue(effect)}, and on which side.`
    );
  }
  const rest = changes.slice(MOST_DESCRIBED).map(({ label }) => `“${label}”`);
  return [
    `Across the ${counted}, the conclusion changes for ${countOf(changes.length, 'term')}.`,
    ...changes.slice(0, MOST_DESCRIBED).map(({ text }) => text),
    ...(rest.length > 0 ? [`It also changes for ${listOf(rest)}.`] : []),
  ].join(' ');
}
