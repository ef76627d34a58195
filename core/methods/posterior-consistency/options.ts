import { latentOption, NEURAL_OPTIONS } from '../neural-options';
import { choiceOption, columnsOption, integerOption, numberOption } from '../options';

export const OPTIONS = {
  target: columnsOption({
    label: 'Rank next measurements for',
    help: 'One column. The others are ranked by how much measuring them would tell about it.',
    roles: ['features', 'outcome', 'event', 'predictors'],
    prominent: true,
  }),
  mnarColumns: columnsOption({
    label: 'Columns that are MNAR',
    help: 'Under MNAR, those whose own value decides whether it is recorded. By default, every column with gaps.',
    roles: ['features', 'outcome', 'predictors', 'auxiliary'],
  }),
  lambda: numberOption({
    label: 'Weight of the regulariser (λ)',
    help: '0 is the plain autoencoder. Above 1 the objective is no longer safe to maximise.',
    default: 1,
    min: 0,
    max: 1.5,
  }),
  hiding: numberOption({
    label: 'Share hidden in training',
    help: "The chance that an observed value is hidden at a step. By default the table's own share of gaps, kept from 0.1 to 0.7.",
    default: null,
    min: 0,
    max: 0.8,
  }),
  base: choiceOption({
    label: 'Base model',
    help: 'The autoencoder to which the regulariser is added. Under MNAR each is importance-weighted.',
    choices: { plain: 'Variational autoencoder', importance: 'Importance-weighted (20 draws)', flow: 'Flow posterior' },
    default: 'plain',
  }),
  encoder: choiceOption({
    label: 'Encoder',
    help: 'How the network reads an incomplete row. Without the mask, a gap looks like an average value.',
    choices: { mask: 'Zero-filled, with the mask', zeros: 'Zero-filled', set: 'As a set of observed values' },
    default: 'mask',
  }),
  training: choiceOption({
    label: 'Training',
    help: "The paper's comparator hides up to 70% of each row and learns from the rest alone, with no regulariser.",
    choices: { consistency: 'Posterior consistency', am: 'Added missingness (AM)' },
    default: 'consistency',
  }),
  patientRow: integerOption({
    label: 'Row to rank for',
    help: 'The row whose next measurements are shown; by default the one with most gaps. An export has every row.',
    default: null,
    min: 1,
    max: 100_000_000,
  }),
  ...NEURAL_OPTIONS,
  latent: latentOption('10'),
};
