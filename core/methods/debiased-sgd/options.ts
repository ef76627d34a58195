import { choiceOption, numberOption, switchOption, type ValueOf } from '../options';

export const OPTIONS = {
  form: choiceOption({
    label: 'Estimate',
    help: 'The exact root is what the SGD tends to. One pass is far from it unless there are tens of thousands of rows.',
    choices: { root: 'Exact root', sgd: 'One pass of SGD (no intervals)' },
    default: 'root',
  }),
  gradient: choiceOption({
    label: 'SGD gradient',
    help: "The paper's own is wrong for categories and for columns that go missing together.",
    choices: {
      general: 'Count how often pairs are observed',
      independent: 'Take columns as independent, as published',
    },
    default: 'general',
  }),
  ridge: numberOption({
    label: 'Ridge penalty',
    help: 'Shrinks the standardised slopes. A penalised fit has no intervals.',
    default: 0,
    min: 0,
    max: 1000,
  }),
  tuneRidge: switchOption({
    label: 'Choose the penalty by cross-validation',
    help: 'Uses five folds, in place of the penalty above.',
    default: false,
  }),
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };
