import { refusal, warning, type Problem } from '../../common/refusal';
import { quotedList } from '../../common/words';
import { prepareImputation, type ImputationProblem } from '../../models/imputation/problem';
import { checkNeural } from '../../models/neural/analysis';
import { isFactor } from '../../table/column';
import type { Facts, Suitability } from '../facts';
import { IMPUTATION_ROLES } from '../imputation-options';
import { defineMethod } from '../method';
import { isNeuralSlow, neuralMemory } from '../neural-options';
import { OPTIONS, statesRecording, type Settings } from './options';
import { runIgnorable, runNonIgnorable } from './run';

const ENOUGH_ROWS = 500;

export const nimiwae = defineMethod({
  id: 'nimiwae',
  title: 'Importance-weighted autoencoder (NIMIWAE)',
  summary:
    'Learns how the columns go together with a neural network, and fills the gaps from it. Under MNAR it also models ' +
    'how the unseen value affects whether it is recorded, and shows the MAR answer alongside.',
  citation:
    'Lim, Rashid, Oliva and Ibrahim, "Unsupervised imputation of non-ignorably missing data using importance-weighted autoencoders"',
  questions: ['imputation', 'regression', 'survival'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar', 'mnar'],
  separateFits: ['mnar'],
  advise,
  isSlow: isNeuralSlow,
  memory: neuralMemory,
  roles: IMPUTATION_ROLES,
  options: OPTIONS,
  defaultMechanism: (options) => (statesRecording(options) ? 'mnar' : 'mar'),

  check({ columns, options, mechanism }) {
    const problem = prepareImputation(columns, options);
    if (mechanism === 'mnar') return [...checkRecording(problem, options), ...checkNeural(problem, options)];
    return statesRecording(options) ? [refusal(NOT_MNAR)] : checkNeural(problem, options);
  },

  run({ columns, options, mechanism }, context) {
    return (mechanism === 'mnar' ? runNonIgnorable : runIgnorable)(
      prepareImputation(columns, options),
      options,
      context,
    );
  },
});

const NOT_MNAR =
  'The options describe a missingness model, which only MNAR uses. Assume MNAR, or clear the options "mnarColumns", ' +
  '"drivers", "slope" and "recording".';

function checkRecording({ columns }: ImputationProblem, { mnarColumns, slope, recording }: Settings): Problem[] {
  const incomplete = columns.filter(({ missingCount }) => missingCount > 0);
  const complete = (mnarColumns ?? []).filter((name) => !incomplete.some((column) => column.name === name));
  if (complete.length > 0) {
    const message =
      `There is no gap to fill in ${quotedList(complete, 'or')}. Choose only columns with gaps as recorded ` +
      'according to their own value.';
    return [refusal(message, ...complete)];
  }
  const chosen = incomplete.filter(({ name }) => !mnarColumns?.length || mnarColumns.includes(name));
  if (slope !== null && (recording === 'network' || chosen.every(isFactor))) {
    return [
      refusal(
        'A stated slope needs a number with gaps, and a missingness model with no hidden layer. Clear the option "slope".',
      ),
    ];
  }
  const factors = chosen
    .filter(isFactor)
    .map(({ name }) => name)
    .sort();
  if (factors.length === 0) return [];
  const message =
    `A category has no shape from which to infer why it is missing, so the MNAR imputations of ${quotedList(factors)} ` +
    'are weakly determined. Consider choosing only numbers as recorded according to their own value.';
  return [warning(message, ...factors)];
}

function advise({ rows, incompleteRows, mechanism }: Facts): Suitability {
  if (incompleteRows === 0) return { grade: 'poor', because: 'The chosen columns have no gap for it to fill.' };
  if (rows < ENOUGH_ROWS)
    return { grade: 'poor', because: `A network has little to learn from in fewer than ${ENOUGH_ROWS} rows.` };
  const because =
    mechanism === 'mnar'
      ? 'It can model a value that causes its own absence, if you can say which columns drive recording.'
      : 'A network can follow curved relations between columns, though its intervals are only approximate.';
  return { grade: 'usable', because };
}
