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
