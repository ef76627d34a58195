import { Refusal } from '../../common/refusal';
import { columnLabel, isFactor, type Column } from '../../table/column';
import type { ModelDescription } from '../findings';
import { codeEvents, distinctValues, prepareResponse, type ResponseOptions } from './response';
import type { ModelSample } from './sample';

export interface ModelColumns {
  outcome?: Column;
  time?: Column;
  event?: Column;
  predictors: Column[];
}

export interface ModelOptions extends ResponseOptions {
  eventLevel: string | null;
}

export const COX_NOTE =
  "A Cox model takes each hazard ratio to be constant over time; that is not tested here. Ties are handled by Efron's method.";

/** A regression of `outcome`, or a Cox model of `time` and `event`. The sample spans all rows, gaps included. */
export function prepareModel(
  { outcome, time, event, predictors }: ModelColumns,
  options: ModelOptions,
): { sample: ModelSample; model: ModelDescription } {
  if (outcome && (time || event)) {
    throw new Refusal('Choose either an outcome, or a time and an event, but not both.', [outcome.name]);
  }
  if (!outcome && !(time && event)) {
    throw new Refusal(
      time ? 'Choose the event.' : event ? 'Choose the time.' : 'Choose the outcome, or a time and an event.',
    );
  }
  if (predictors.length === 0) throw new Refusal('Choose the predictors.');
  if (time && event) return prepareSurvival(time, event, predictors, options);
  const { family, column, model } = prepareResponse(outcome as Column, options);
  return { sample: { family, outcome: column, predictors }, model };
}

function prepareSurvival(
  time: Column,
  event: Column,
  predictors: Column[],
  options: ModelOptions,
): { sample: ModelSample; model: ModelDescription } {
  if (options.family !== 'auto') {
    throw new Refusal(
      `A time and an event give a Cox model, not a ${options.family} one. Leave the option "family" unset.`,
    );
  }
  const negative = time.values.find((value) => value < 0);
  if (negative !== undefined) {
    const message = `The time "${time.name}" has negative values, such as ${negative}. Correct them, or mark them as missing.`;
    throw new Refusal(message, [time.name]);
  }
  const chosen = options.eventLevel ?? options.event ?? event.eventLevel ?? onlyEvents(event);
  const { column, eventName } = codeEvents(event, chosen, 'eventLevel');
  return {
    sample: { family: 'cox', outcome: column, time, predictors },
    model: { name: 'Cox regression', effect: 'hazard ratio', outcome: `${columnLabel(event)} (${eventName})` },
  };
}

/** A column of ones means that nobody was censored. */
function onlyEvents(event: Column): string | null {
  const distinct = distinctValues(event.values, 2);
  if (distinct.length > 1) return null;
  if ((isFactor(event) ? event.levels[distinct[0]] : String(distinct[0])) === '1') return '1';
  throw new Refusal(`The event "${event.name}" is the same in every row. Choose the column that says who had it.`, [
    event.name,
  ]);
}
