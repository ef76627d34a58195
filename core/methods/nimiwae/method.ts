import { prepareImputation } from '../../models/imputation/problem';
import { checkNeural, runNeural } from '../../models/neural/analysis';
import type { NetworkDesign } from '../../models/neural/network';
import { IMPUTATION_ROLES } from '../imputation-options';
import { defineMethod } from '../method';
import { isNeuralSlow, latentOption, NEURAL_OPTIONS, neuralMemory } from '../neural-options';
import { Imiwae } from './imiwae';

export const nimiwae = defineMethod({
  id: 'nimiwae',
  title: 'Importance-weighted autoencoder (NIMIWAE)',
  summary: 'Learns how the columns go together with a neural network, and fills the gaps from it.',
  citation: 'Lim, Rashid, Oliva and Ibrahim (2024), Statistics in Biopharmaceutical Research',
  questions: ['imputation', 'regression', 'survival'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar'],
  isSlow: isNeuralSlow,
  memory: neuralMemory,
  roles: IMPUTATION_ROLES,
  options: { ...NEURAL_OPTIONS, latent: latentOption('a quarter of the columns, and at least 2') },

  check: ({ columns, options }) => checkNeural(prepareImputation(columns, options), options),

  run({ columns, options }, context) {
    const problem = prepareImputation(columns, options);
    const latent = options.latent ?? Math.max(2, Math.floor(problem.columns.length / 4));
    const design: NetworkDesign<Imiwae> = {
      build: (parameters, table) => new Imiwae(parameters, table, { widths: [options.units], latent, draws: 5 }),
    };
    return runNeural(
      problem,
      { label: 'IMIWAE', phrase: 'an importance-weighted autoencoder', design },
      options,
      context,
    );
  },
});
