import { latentOption, NEURAL_OPTIONS } from '../neural-options';
import { columnsOption, switchOption, type ColumnsOption } from '../options';

function blockOption(label: string): ColumnsOption {
  return columnsOption({
    label,
    help: 'Columns that are recorded together or not at all, such as a laboratory panel. Any other column stands alone.',
    roles: ['features', 'predictors', 'auxiliary'],
  });
}

export const OPTIONS = {
  block: blockOption('First block'),
  block2: blockOption('Second block'),
  block3: blockOption('Third block'),
  findBlocks: switchOption({
    label: 'Find blocks',
    help: 'Also makes a block of any columns that have their gaps in exactly the same rows.',
    default: false,
  }),
  synthetic: switchOption({
    label: 'Add synthetic rows to the export',
    help: 'Generates as many made-up patients as there are rows, with realistic gaps. They are not anonymised data.',
    default: false,
    prominent: true,
  }),
  hiding: switchOption({
    label: 'Hide blocks in training',
    help:
      'Goes beyond the paper. Without it, as published, the network is never shown a true value for a gap, and ' +
      'imputes worse the longer it trains.',
    default: true,
  }),
  pseudoTargets: switchOption({
    label: 'Pseudo-targets',
    help: 'As in the paper, the network also trains on its own guesses for the gaps. With hiding it is quicker, and as good, without.',
    default: true,
  }),
  ...NEURAL_OPTIONS,
  candidates: {
    ...NEURAL_OPTIONS.candidates,
    help: 'A best guess is the average of this many completions.',
    default: 30,
  },
  latent: {
    ...latentOption('4'),
    help: 'How many numbers sum up each block inside the network. By default, 4.',
    max: 20,
  },
};
