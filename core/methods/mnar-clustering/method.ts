import { MODEL_TYPES } from '../../table/column';
import { designCopies, imputedValues } from '../memory';
import { defineMethod } from '../method';
import { checkInputs } from './check';
import { classifyRows } from './classify';
import { describeClustering } from './findings';
import { fitClustering } from './fit';
import { OPTIONS } from './options';

export const mnarClustering = defineMethod({
  id: 'mnar-clustering',
  title: 'Clustering with informative gaps',
  summary:
    'Finds subgroups from measurements, counts and categories, using every row. Under MNAR, which values a patient ' +
    'lacks also counts as evidence of their subgroup.',
  citation: 'Sportisse et al., Model-based Clustering with Missing Not At Random Data',
  questions: ['subgroups'],
  standing: 'established',
  mechanisms: ['mcar', 'mar', 'mnar'],
  roles: { features: { types: MODEL_TYPES } },
  options: OPTIONS,
  advise: ({ mechanism }) => ({
    grade: 'good',
    because:
      'This clustering uses every ' +
      `row${mechanism === 'mnar' ? ', and counts which values a patient lacks as evidence of their subgroup' : ' as it is, without filling its gaps first'}.`,
  }),
  isSlow: ({ rows, terms }) => rows * terms > 1e6,
  memory: (size, { k, largestK }) => {
    // Each row's chance of each subgroup is held a few times over.
    const fit = designCopies(size, 4) + 4 * size.rows * (k ?? largestK);
    return { once: fit + imputedValues(size), perThread: fit };
  },
  separateFits: ['mnar'],
  defaultMechanism: ({ model }) => (model === 'MCAR' ? 'mcar' : 'mnar'),
  check: checkInputs,
  run: async (inputs, context) => describeClustering(await fitClustering(inputs, context)),
  apply: classifyRows,
});
