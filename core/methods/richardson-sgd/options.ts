import { choiceOption, integerOption, numberOption, switchOption, type ValueOf } from '../options';
import { eventOption, familyOption } from '../regression-options';

export const IMPUTER_TITLES = {
  mean: 'Column mean',
  gaussian: 'Gaussian conditional mean',
  knn: 'Nearest neighbours',
  chained: 'Chained equations',
  forest: 'Random forest',
};

export type ImputerName = keyof typeof IMPUTER_TITLES;

export const FORM_TITLES = {
  limit: 'Limit form',
  polished: 'Polished form (exact root of the SGD equation)',
  sgd: 'Published SGD (no intervals)',
};

export const OPTIONS = {
  family: familyOption,
  event: eventOption,
  form: choiceOption({
    label: 'Form',
    help: 'The limit form averages over every way of hiding values, so it needs no random draws and no step size.',
    choices: FORM_TITLES,
    default: 'limit',
  }),
  order: integerOption({
    label: 'Order of the correction',
    help: 'A higher order leaves less bias but widens the intervals. By default 2; for the published SGD, 1.',
    default: null,
    min: 1,
    max: 6,
  }),
  imputer: choiceOption({
    label: 'Imputer',
    help: 'Fills the gaps before the correction. By default Gaussian; the column mean on very wide or long tables.',
    choices: { auto: 'Automatic', ...IMPUTER_TITLES },
    default: 'auto',
  }),
  intervals: choiceOption({
    label: 'Intervals',
    help: 'The bootstrap refits everything on each resample. It is slow, and worth it for neighbours and forests.',
    choices: { sandwich: 'Sandwich', bootstrap: 'Bootstrap' },
    default: 'sandwich',
  }),
  resamples: integerOption({
    label: 'Bootstrap resamples',
    help: 'Used only for bootstrap intervals.',
    default: 200,
    min: 50,
    max: 10_000,
  }),
  masks: choiceOption({
    label: 'Columns go missing',
    help: 'Columns that go missing together, such as a laboratory panel, need gaps copied from other rows.',
    choices: { auto: 'Decide from the data', independent: 'Independently', dependent: 'Together' },
    default: 'auto',
  }),
  gapsDependOnOutcome: switchOption({
    label: 'Gaps may depend on the outcome',
    help: 'Under MAR, uses the outcome as well as the fully observed columns to explain the gaps.',
    default: true,
  }),
  scale: numberOption({
    label: 'Largest missingness scale (C)',
    help: 'SGD and polished forms: how many times the missing rates are multiplied. By default the order plus 1, if possible.',
    default: null,
    min: 1.01,
    max: 20,
  }),
  draws: integerOption({
    label: 'Thinning draws',
    help: 'Polished form, and columns that go missing together: random thinnings per row.',
    default: 20,
    min: 1,
    max: 500,
  }),
  linking: choiceOption({
    label: 'Imputation across scales',
    help: 'Linked imputes the thinnest version once and restores hidden values. By default only the published SGD does.',
    choices: { auto: 'Automatic', linked: 'Linked', afresh: 'Afresh at each scale' },
    default: 'auto',
  }),
  epochs: integerOption({
    label: 'SGD epochs',
    help: 'Passes over the rows. The paper uses 5, which is too few to converge on most registries.',
    default: 40,
    min: 1,
    max: 10_000,
  }),
  batchSize: integerOption({ label: 'SGD batch size', help: 'Rows per step.', default: 64, min: 1, max: 100_000 }),
  step: numberOption({
    label: 'SGD step size',
    help: 'On standardised columns. By default 0.25 for a logistic model, scaled to the variance of other outcomes.',
    default: null,
    min: 1e-8,
    max: 10,
  }),
  ridge: numberOption({
    label: 'SGD ridge penalty',
    help: 'On standardised slopes. The other forms use none.',
    default: 0.001,
    min: 0,
    max: 10,
  }),
};

export type Options = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };
