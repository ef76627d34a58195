import { Refusal } from '../../common/refusal';
import { listOf, quotedList } from '../../common/words';
import { observedMoments } from '../../compute/vector';
import { columnLabel, isFactor, levelLabel, type Column } from '../../table/column';
import type { Scaling } from '../estimates';
import { FAMILIES, type FamilyName } from '../family';
import type { ModelDescription } from '../findings';

/** The outcome as a model sees it. */
export interface Response {
  family: FamilyName;
  /** Numbers, NaN where missing; 1 for the event and 0 otherwise in a logistic model. */
  column: Column;
  model: ModelDescription;
}

export interface ResponseOptions {
  family: FamilyName | 'auto';
  event: string | null;
}

/** Whole numbers with no more distinct values than this are as likely to be codes as counts. */
const MOST_CODES = 4;
const MOST_LISTED = 50;

/** Up to `most` of the distinct observed values, in rising order. */
export function distinctValues(values: Float64Array, most: number): number[] {
  const seen = new Set<number>();
  for (let row = 0; row < values.length && seen.size < most; row++) {
    if (!Number.isNaN(values[row])) seen.add(values[row]);
  }
  return [...seen].sort((first, second) => first - second);
}

/** Chooses the model from the outcome's type, unless the options say which, and codes the outcome for it. */
export function prepareResponse(outcome: Column, options: ResponseOptions): Response {
  const { name } = outcome;
  const distinct = distinctValues(outcome.values, MOST_LISTED);
  if (distinct.length < 2) {
    throw new Refusal(`The outcome "${name}" has the same value in every row. Choose an outcome that varies.`, [name]);
  }
  const family = options.family === 'auto' ? automaticFamily(outcome, options) : options.family;
  const { title, effect } = FAMILIES[family];

  const asEvent = family === 'logistic' || options.event !== null || isFactor(outcome);
  if (!asEvent) {
    if (family === 'poisson') requireCounts(outcome);
    return { family, column: outcome, model: { name: title, effect, outcome: columnLabel(outcome) } };
  }

  const { column, eventName, othersName } = codeEvents(outcome, options.event ?? outcome.eventLevel ?? null, 'event');
  return {
    family,
    column,
    model: { name: title, effect, outcome: `${columnLabel(outcome)} (${eventName} vs ${othersName})` },
  };
}

/** 1 where the column has the event and 0 elsewhere. `option` is the one that chooses the event, for messages. */
export function codeEvents(
  outcome: Column,
  chosen: string | null,
  option: string,
): { column: Column; eventName: string; othersName: string } {
  const distinct = distinctValues(outcome.values, MOST_LISTED);
  const event = findEvent(outcome, chosen, distinct, option);
  const values = outcome.values.map((value) => (Number.isNaN(value) ? NaN : Number(value === event)));
  const describe = (value: number): string => (isFactor(outcome) ? levelLabel(outcome, value) : String(value));
  return {
    column: { ...outcome, type: 'count', values, levels: [], levelLabels: undefined, eventLevel: undefined },
    eventName: describe(event),
    othersName: distinct.length === 2 ? describe(distinct[distinct[0] === event ? 1 : 0]) : 'all others',
  };
}

function automaticFamily(outcome: Column, { event }: ResponseOptions): FamilyName {
  if (event !== null || isFactor(outcome)) return 'logistic';
  refuseCodes(outcome, 'set the model to Poisson or linear (under Advanced; option "family")');
  return outcome.type === 'count' ? 'poisson' : 'linear';
}

/** A status of 0, 1 and 2 must not be modelled as a number unless the analyst says so. `otherwise` is how to say so. */
export function refuseCodes({ name, type, values }: Column, otherwise: string): void {
  const distinct = type === 'count' ? distinctValues(values, MOST_CODES + 1) : [];
  if (distinct.length < 2 || distinct.length > MOST_CODES) return;
  throw new Refusal(
    `The outcome "${name}" takes only the values ${listOf(distinct.map(String))}, which may be codes. ` +
      'If so, make it categorical and choose which is the event (option "event"). ' +
      `If it is a count or a score, ${otherwise}.`,
    [name],
  );
}

/** The value that counts as the event: the one chosen, else the later of two. */
function findEvent(outcome: Column, chosen: string | null, distinct: number[], option: string): number {
  const { name, levels } = outcome;
  const written = distinct.map((value) => (isFactor(outcome) ? levels[value] : String(value)));
  if (chosen === null) {
    if (distinct.length === 2) return distinct[1];
    throw new Refusal(
      isFactor(outcome) || distinct.length <= MOST_CODES
        ? `"${name}" has more than two levels (${quotedList(written)}). Choose which is the event (option "${option}").`
        : `This model needs a yes/no outcome, but "${name}" has more than two values. Choose a binary column instead.`,
      [name],
    );
  }
  const event = isFactor(outcome) ? levels.indexOf(chosen) : chosen.trim() === '' ? NaN : Number(chosen);
  if (outcome.values.includes(event) && !Number.isNaN(event)) return event;
  throw new Refusal(`"${name}" never has the value "${chosen}". Choose ${quotedList(written, 'or')} as the event.`, [
    name,
  ]);
}

function requireCounts({ name, values }: Column): void {
  const misfit = values.find((value) => value < 0 || value % 1 > 0);
  if (misfit === undefined) return;
  throw new Refusal(
    `A Poisson model needs counts, but "${name}" has values such as ${misfit}. ` +
      'Choose the linear model, or correct the value.',
    [name],
  );
}

/** A linear model's outcome is standardised, so that no tolerance or step depends on its unit. */
export function standardiseResponse(family: FamilyName, values: Float64Array): { y: Float64Array; scaling: Scaling } {
  if (family !== 'linear') return { y: values, scaling: { centre: 0, scale: 1 } };
  const { mean: centre, standardDeviation: scale } = observedMoments(values);
  return { y: values.map((value) => (value - centre) / scale), scaling: { centre, scale } };
}
