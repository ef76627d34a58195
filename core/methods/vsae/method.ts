import { refusal, warning } from '../../common/refusal';
import { countOf, quotedList } from '../../common/words';
import type { Column } from '../../table/column';
import { prepareImputation, type ImputationProblem } from '../../models/imputation/problem';
import { checkNeural, runNeural, stagesOf, type NeuralRun } from '../../models/neural/analysis';
import { joinRemarks, type Remarks } from '../../models/neural/diagnostics';
import type { FitContext, NetworkDesign } from '../../models/neural/network';
import { outputColumn } from '../../models/row-outputs';
import { IMPUTATION_ROLES } from '../imputation-options';
import { defineMethod, type Inputs } from '../method';
import { isNeuralSlow, neuralMemory } from '../neural-options';
import { chooseBlocks, type Blocks } from './blocks';
import { calibrate, heldOutGuesses } from './calibrate';
import { blockTable, describeMasks, withLossesApart } from './exhibits';
import { generate } from './generate';
import { SelectiveNetwork } from './network';
import { OPTIONS } from './options';

type Options = Inputs<typeof IMPUTATION_ROLES, typeof OPTIONS>['options'];

const HIDING = 0.3;
const MOST_BLOCKS = 200;
const GENERATED_MASKS = 5000;

const PUBLISHED_FAILS =
  'The published objective fails: it never shows the network a true value for a gap, so its imputations worsen as it ' +
  'trains, towards those of the column mean. Only stopping very early saves them.';
const HIDING_NOTE =
  `${PUBLISHED_FAILS} So, as a departure from the paper, 30% of the observed blocks were hidden at each step of ` +
  'training, and the network was scored on recovering them.';
const NOT_ANONYMISED =
  'The synthetic rows in the export are not anonymised data: a network can reproduce the patients it learned from. ' +
  'Guard them like the real rows. Each is unrelated to the real row beside it.';

function blocksOf({ columns }: ImputationProblem, { block, block2, block3, findBlocks }: Options): Blocks {
  return chooseBlocks(columns, [block, block2, block3], findBlocks);
}

export const vsae = defineMethod({
  id: 'vsae',
  title: 'Variational selective autoencoder (VSAE)',
  summary:
    'A neural imputer for columns that come in blocks, such as a laboratory panel or a questionnaire. It can also ' +
    'generate synthetic rows with realistic gaps.',
  citation: 'Learning from Partially-Observed Multimodal Data with Variational Autoencoders (anonymous manuscript)',
  questions: ['imputation', 'regression', 'survival'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar'],
  conditions: {
    mnar:
      'This network models the gaps, but nothing in it can find how missing values differ from observed ones. ' +
      'Under MNAR its imputations stay biased.',
  },
  advise: ({ rows, mechanism }) =>
    rows >= 500 && mechanism !== 'mnar'
      ? { grade: 'usable', because: 'It suits columns that go missing in blocks, and can generate synthetic rows.' }
      : { grade: 'poor', because: 'It needs many rows, and cannot correct for values that cause their own absence.' },
  isSlow: isNeuralSlow,
  memory: neuralMemory,
  roles: IMPUTATION_ROLES,
  options: OPTIONS,

  check({ columns, options }) {
    const problem = prepareImputation(columns, options);
    const count = blocksOf(problem, options).blocks.reduce(
      (total, { length }) => total - length + 1,
      problem.columns.length,
    );
    const tooMany =
      `The columns make ${count} blocks, and this network takes up to ${MOST_BLOCKS}. Join columns into blocks ` +
      '(options "block" and "findBlocks"), or use fewer.';
    return [
      ...checkNeural(problem, options),
      ...(count > MOST_BLOCKS ? [refusal(tooMany)] : []),
      ...(count < 2 && problem.columns.length > 1
        ? [refusal('All the columns are in one block, so nothing is left to impute it from. Add other columns.')]
        : []),
      ...(options.hiding ? [] : [warning(`${PUBLISHED_FAILS} Turn hiding back on (option "hiding").`)]),
    ];
  },

  async run({ columns, options }, context) {
    const problem = prepareImputation(columns, options);
    const chosen = blocksOf(problem, options);
    const { units, pseudoTargets } = options;
    const architecture = {
      blocks: chosen.blocks,
      latent: options.latent ?? 4,
      units,
      hiding: options.hiding ? HIDING : 0,
      pseudoTargets,
      candidates: options.candidates,
    };
    const design: NetworkDesign<SelectiveNetwork> = {
      build: (parameters, table) => new SelectiveNetwork(parameters, table, architecture),
      afterTraining: (fit, after) => calibrate(fit, { ...after, progress: () => undefined }),
    };
    const phrase =
      'a variational selective ' +
      `autoencoder${options.hiding ? ', trained with observed values hidden at random (a departure from the published objective)' : ''}`;
    const describe = (run: NeuralRun<SelectiveNetwork>, whole: FitContext): Remarks =>
      describeRun(run, chosen, options, whole);
    const findings = await runNeural(
      problem,
      { label: 'VSAE', phrase, design, describe, describeCost: 0.3 },
      options,
      context,
    );
    return { ...findings, exhibits: findings.exhibits.map(withLossesApart) };
  },
});

function describeRun(
  { fit }: NeuralRun<SelectiveNetwork>,
  { blocks, split }: Blocks,
  options: Options,
  context: FitContext,
): Remarks {
  const { network, table } = fit;
  const { hiding, synthetic, steps, rate } = options;
  const [scoring, generating] = stagesOf([1, 4], 1, context);
  // Where every block is one column, hide-and-recover already gives this table.
  const byBlock = blocks.length > 0 || !options.score ? [blockTable(network, heldOutGuesses(fit, scoring))] : [];
  const count = Math.max(GENERATED_MASKS, synthetic ? table.rowCount : 0);
  const { masks, values } = generate(fit, { count, withValues: synthetic, steps, rate }, generating);
  const alone = network.blocks.filter(({ length }) => length === 1).length;
  return joinRemarks({ exhibits: byBlock.filter(({ rows }) => rows.length > 0) }, describeMasks(network, masks), {
    details: [
      {
        label: 'Blocks',
        value:
          blocks.length > 0
            ? [...blocks.map((block) => quotedList(block)), `${countOf(alone, 'column')} alone`].join('; ')
            : 'Each column is its own',
      },
      { label: 'Hiding in training', value: hiding ? 'On, a departure from the paper' : 'Off, as published' },
    ],
    adjustments: split.map(
      (block) => `Some rows have only part of the block ${quotedList(block)}, so it was split into its columns.`,
    ),
    warnings: synthetic ? [NOT_ANONYMISED] : [],
    notes: hiding ? [HIDING_NOTE] : [],
    rowOutputs: synthetic ? syntheticColumns(table.columns, values) : [],
  });
}

/** The first column carries the caution into the exported file. */
function syntheticColumns(columns: readonly Column[], values: Float64Array[]): Column[] {
  const rows = columns[0].values.length;
  return [
    outputColumn('.synthetic', new Float64Array(rows), ['generated; not anonymised']),
    ...columns.map(({ name, levels }, column) =>
      outputColumn(`.synthetic_${name}`, values[column].slice(0, rows), levels),
    ),
  ];
}
