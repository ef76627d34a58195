import { refusal } from '../../common/refusal';
import { countOf } from '../../common/words';
import { prepareImputation } from '../../models/imputation/problem';
import { checkNeural, isSingle, runNeural, stagesOf, type NeuralRun } from '../../models/neural/analysis';
import { joinRemarks, type Remarks } from '../../models/neural/diagnostics';
import { fitNetwork, type FitContext, type NetworkDesign } from '../../models/neural/network';
import { twinMeans } from '../../models/neural/twin-means';
import { IMPUTATION_ROLES } from '../imputation-options';
import { defineMethod } from '../method';
import { isNeuralSlow, neuralMemory } from '../neural-options';
import { describeGroups, membershipOf } from './groups';
import { PatternSetNetwork, type Architecture } from './network';
import { OPTIONS } from './options';
import { spreadWarnings } from './spread';

/** The authors' variance of 0.25. It would dictate the spread of draws, so multiple imputation learns one instead. */
const SINGLE_SCALE = 0.5;

const NOTES = [
  'Where a value causes its own absence, this method removes only part of the bias: little through the group, and more ' +
    'when gaps are modelled from the value itself. The data cannot show which model is right.',
  'Where columns always go missing together, nothing recorded ties down their imputed values, which can drift far from ' +
    'the observed ones. Check them against the MAR twin.',
  'The groups may follow clusters of values as well as of gaps, and their numbers are arbitrary. They are not clinical subtypes.',
  'Unlike the weights printed in the paper, those of the candidates include the likelihood of the observed values and of the gaps.',
];

export function designOf(architecture: Architecture): NetworkDesign<PatternSetNetwork> {
  return {
    drawsCounts: architecture.variant === 'selection',
    build: (parameters, table) => new PatternSetNetwork(parameters, table, architecture),
  };
}

export const psmvae = defineMethod({
  id: 'psmvae',
  title: 'Pattern-set mixture autoencoder (PSMVAE)',
  summary:
    'A neural network that sorts patients into groups who share a way of being incompletely recorded, and fills the ' +
    'gaps from what it learns of each group.',
  citation: 'Ghalebikesabi, Cornish, Kelly and Holmes (2021), Proceedings of AISTATS 24',
  questions: ['imputation', 'regression', 'survival'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mnar'],
  conditions: {
    mar: 'This method traces gaps to hidden traits, not to recorded values. Under MAR that can add bias, so compare it with its MAR twin.',
  },
  advise: ({ mechanism, incomplete, rows }) =>
    mechanism === 'mnar' && incomplete.length > 1 && rows >= 500
      ? {
          grade: 'usable',
          because: 'It looks for groups who lack the same columns, but removes only part of an MNAR bias.',
        }
      : { grade: 'poor', because: 'It suits large tables in which gaps in several columns share a hidden cause.' },
  defaultMechanism: () => 'mnar',
  isSlow: isNeuralSlow,
  memory: neuralMemory,
  roles: IMPUTATION_ROLES,
  options: OPTIONS,

  check({ columns, options, mechanism }) {
    if (options.variant === 'selection' && mechanism !== 'mnar') {
      return [
        refusal(
          'Gaps that arise from the value itself are MNAR. Assume MNAR, or let them arise through the group (option "variant").',
        ),
      ];
    }
    const problem = prepareImputation(columns, options);
    if (problem.columns.every(({ missingCount }) => missingCount === 0)) {
      return [
        refusal(
          'These columns have no gaps, so there is no pattern of gaps to model. Choose columns that have gaps, or another method.',
        ),
      ];
    }
    return checkNeural(problem, options);
  },

  run({ columns, options }, context) {
    const problem = prepareImputation(columns, options);
    const { variant, k, units, restarts } = options;
    const architecture: Architecture = {
      variant,
      groups: k,
      units,
      latent: options.latent ?? Math.max(4, Math.round(problem.columns.length / 4)),
      scale: isSingle(problem, options) ? SINGLE_SCALE : 'network',
      pi: options.supervision === 'fixed' ? options.pi : null,
      isWeighted: options.weights === 'importance',
    };
    const design = designOf(architecture);

    const describe = (run: NeuralRun<PatternSetNetwork>, whole: FitContext): Remarks => {
      const costs = [0.1, 0.5, ...new Array<number>(restarts).fill(1)];
      const [placing, twinning, ...restarting] = stagesOf(costs, 1, whole);
      const membership = membershipOf(run.fit, placing);
      // The model is MNAR whatever the analyst assumes.
      const twin = twinMeans(run, designOf({ ...architecture, variant: 'ignorable' }), options, twinning);
      const others = restarting.map((restart) => {
        const [training, placingAgain] = stagesOf([9, 1], 1, restart);
        const stage = 'Training from other starting weights';
        return membershipOf(fitNetwork(problem.columns, design, { ...options, stage }, training), placingAgain);
      });
      const model = `${OPTIONS.variant.choices.find(({ value }) => value === variant)?.label}; latent size ${architecture.latent}`;
      const scale = architecture.scale === 'network' ? 'Learned' : `Fixed at ${SINGLE_SCALE} SD`;
      return joinRemarks(describeGroups(run.fit.table.columns, membership, others), twin, {
        details: [
          { label: 'How gaps arise', value: model },
          { label: 'Noise of numbers', value: scale },
        ],
        warnings: spreadWarnings(run.fit.table.columns, run.imputations),
        notes: NOTES,
      });
    };
    const phrase = `a pattern-set mixture autoencoder of ${countOf(k, 'group')} (variant ${variant === 'shared' ? 'b' : 'a'})`;
    const describeCost = 0.6 + restarts;
    return runNeural(problem, { label: 'PSMVAE', phrase, design, describe, describeCost }, options, context);
  },
});
