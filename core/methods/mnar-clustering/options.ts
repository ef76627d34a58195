import type { Inputs, Role } from '../method';
import { choiceOption, integerOption, switchOption } from '../options';
import { MODEL_NAMES, modelLabel, type ModelName } from './models';

const MOST_CLUSTERS = 12;

const modelLabels = Object.fromEntries(MODEL_NAMES.map((model) => [model, modelLabel(model)]));

export const OPTIONS = {
  k: integerOption({
    label: 'Number of subgroups',
    help: 'Left empty, it is chosen by ICL, a score that rewards fit, simplicity and clear separation.',
    default: null,
    min: 1,
    max: MOST_CLUSTERS,
  }),
  model: choiceOption<ModelName | 'auto' | 'all'>({
    label: 'Model of the gaps',
    help:
      'Automatic follows your assumption. Under MNAR it compares ignoring the gaps with letting them depend on the ' +
      'subgroup. Models in which they depend on the value fill gaps better if true, but are slower.',
    choices: { auto: 'Automatic', ...(modelLabels as Record<ModelName, string>), all: 'Compare all nine (slow)' },
    default: 'auto',
  }),
  largestK: integerOption({
    label: 'Most subgroups to try',
    help: 'Used when the number of subgroups is left empty.',
    default: 6,
    min: 2,
    max: MOST_CLUSTERS,
  }),
  logSkewed: switchOption({
    label: 'Take logs of skewed columns',
    help: 'A long tail can pass for a subgroup. Applies to strongly skewed measurements that are never negative.',
    default: false,
    prominent: true,
  }),
  covariance: choiceOption({
    label: 'Measurements within a subgroup',
    help: 'Correlations need many more patients and much more time.',
    choices: { diagonal: 'Independent (diagonal)', full: 'Correlated (full)' },
    default: 'diagonal',
  }),
  algorithm: choiceOption({
    label: 'Algorithm',
    help: 'Automatic maximises the exact likelihood wherever there is one, and uses stochastic EM otherwise.',
    choices: { auto: 'Automatic', sem: 'Stochastic EM' },
    default: 'auto',
  }),
  starts: integerOption({
    label: 'Random starts',
    help: 'More starts make it less likely that a better grouping is missed.',
    default: 20,
    min: 1,
    max: 200,
  }),
  iterations: integerOption({
    label: 'Iterations of stochastic EM',
    help: 'The second half is averaged.',
    default: 400,
    min: 20,
    max: 10_000,
  }),
  centre: switchOption({
    label: 'Centre values in the model of the gaps',
    help: 'Where gaps depend on the value and columns share a baseline, that baseline applies at each mean, not at zero.',
    default: true,
  }),
  bootstrap: integerOption({
    label: 'Bootstrap resamples',
    help: 'For standard errors of the shares and profiles; 200 is usual. Left empty, there are none.',
    default: null,
    min: 20,
    max: 2000,
  }),
  m: integerOption({
    label: 'Imputations',
    help: 'Completed copies of the data to export. Left empty, each gap gets its one expected value.',
    default: null,
    min: 2,
    max: 100,
  }),
};

export type ClusteringInputs = Inputs<{ features: Role }, typeof OPTIONS>;
export type ClusteringOptions = ClusteringInputs['options'];
