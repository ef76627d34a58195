import { choiceOption, integerOption, numberOption, switchOption, type ValueOf } from '../options';

export const OPTIONS = {
  variant: choiceOption({
    label: 'Model',
    help: 'By default, the model that best recovers values hidden for the purpose. The ensemble is for prediction only.',
    choices: {
      cv: 'Best on hidden values (opt.cv)',
      knn: 'Nearest neighbours (opt.knn)',
      svm: 'Support vector machines (opt.svm)',
      tree: 'Trees (opt.tree)',
      ensemble: 'Prediction ensemble (opt.mi)',
    },
    default: 'cv',
  }),
  k: integerOption({
    label: 'Neighbours',
    help: 'By default 10, or the best of 3, 5, 10, 20 and 40 where the model is chosen on hidden values.',
    default: null,
    min: 1,
    max: 200,
  }),
  descent: choiceOption({
    label: 'Descent',
    help: 'Automatic tries both for neighbours, up to 10,000 rows, and uses block descent for trees.',
    choices: { auto: 'Automatic', cd: 'One cell at a time', bcd: "A column's gaps together" },
    default: 'auto',
  }),
  kernel: choiceOption({
    label: 'Kernel',
    help: "Radial sets a gap to its column's prediction. Linear minimises the row's loss over the models of all columns.",
    choices: { radial: 'Radial', linear: 'Linear' },
    default: 'radial',
  }),
  c: numberOption({
    label: 'Weight of the losses (C)',
    help: 'Larger values follow the data more closely. By default 1, or the best of 0.1, 1 and 10.',
    default: null,
    min: 0.001,
    max: 1000,
  }),
  gamma: numberOption({
    label: 'Kernel sharpness',
    help: 'Gamma, as a multiple of one over the number of predictors. By default 1, or the best of 0.25, 1 and 4.',
    default: null,
    min: 0.01,
    max: 100,
  }),
  leaf: choiceOption({
    label: 'Trees for numbers',
    help: "Automatic tries both. The paper's results for trees come from the ridge regression.",
    choices: { auto: 'Automatic', cart: 'CART, with a mean in each leaf', ridge: 'One leaf, with a ridge regression' },
    default: 'auto',
  }),
  cp: numberOption({
    label: 'Least gain of a split (cp)',
    help: 'Smaller values grow larger trees. By default 0.01, or the best of 0.001, 0.01 and 0.05.',
    default: null,
    min: 0.0001,
    max: 1,
  }),
  penalty: numberOption({
    label: 'Ridge penalty',
    help: 'By default 1, or the best of 0.1, 1, 10 and 100.',
    default: null,
    min: 0.01,
    max: 1e6,
  }),
  trainOnImputed: switchOption({
    label: 'Train on imputed targets too',
    help: 'As in the paper, for radial machines and trees. Training on observed targets alone is usually more accurate.',
    default: false,
  }),
  start: choiceOption({
    label: 'Start',
    help: 'The first filling, which is then improved. The paper adds five random starts.',
    choices: {
      auto: 'The best of the next three',
      mean: 'Mean or commonest level',
      neighbours: 'One pass of nearest neighbours',
      ridge: 'Chained ridge regression',
      all: 'The best of those and five random starts',
    },
    default: 'auto',
  }),
  criterion: choiceOption({
    label: 'Validation error',
    help: 'How errors on numbers count when candidates are ranked.',
    choices: { mae: 'Mean absolute', rmse: 'Root mean squared' },
    default: 'mae',
  }),
  iterations: integerOption({
    label: 'Iteration limit',
    help: 'By default 100 for neighbours and 10 for the other models.',
    default: null,
    min: 1,
    max: 1000,
  }),
  members: integerOption({
    label: 'Tables in the ensemble',
    help: 'For the prediction ensemble only. They are not multiple imputations.',
    default: 5,
    min: 2,
    max: 20,
  }),
};

export type Settings = { [Name in keyof typeof OPTIONS]: ValueOf<(typeof OPTIONS)[Name]> };

export function choosesModel({ variant }: Settings): boolean {
  return variant === 'cv' || variant === 'ensemble';
}
