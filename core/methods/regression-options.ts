import { MODEL_TYPES, NUMERIC_TYPES } from '../table/column';
import { choiceOption, levelOption } from './options';

/** Options that mean the same in every regression method. */

export const familyOption = choiceOption({
  label: 'Model',
  help: "By default the outcome's type decides: linear if continuous, logistic if binary, Poisson if a count.",
  choices: { auto: "From the outcome's type", linear: 'Linear', logistic: 'Logistic', poisson: 'Poisson' },
  default: 'auto',
});

export const eventOption = levelOption({
  label: 'Event',
  help: 'The level of the outcome whose odds are modelled, against all others. By default, the later of two levels.',
  role: 'outcome',
});

const eventLevelOption = levelOption({
  label: 'Event',
  help: 'The level that counts as the event; all others are censored. By default, the later of two levels.',
  role: 'event',
});

/** For a method that fits a regression of an outcome, or a Cox model of a time and an event. */
export const MODEL_OPTIONS = { family: familyOption, event: eventOption, eventLevel: eventLevelOption };

export const RESPONSE_ROLES = {
  outcome: { types: MODEL_TYPES, optional: true },
  time: { types: NUMERIC_TYPES, optional: true },
  event: { types: MODEL_TYPES, optional: true },
} as const;
