import { NUMERIC_TYPES } from '../../table/column';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { checkFeatures } from './check';
import { OPTIONS } from './options';
import { runPpca, TITLE } from './run';
import { scoreColumns, scoreRows, type Components } from './scores';

export const mnarPpca = defineMethod({
  id: 'mnar-ppca',
  title: TITLE,
  summary:
    'Corrects the means and correlations of measurements that go missing because of their own value, and fills ' +
    'their gaps. It needs fuller columns that are closely related to them.',
  citation:
    'Sportisse, Boyer and Josse (2020), Estimation and Imputation in Probabilistic Principal Component Analysis with ' +
    'Missing Not At Random Data',
  questions: ['imputation'],
  standing: 'established',
  mechanisms: ['mnar'],
  roles: { features: { types: NUMERIC_TYPES } },
  options: OPTIONS,
  advise: ({ incomplete, terms }) =>
    incomplete.length < terms - 1
      ? { grade: 'good', because: 'It corrects for gaps that depend on the value itself, using the complete columns.' }
      : { grade: 'usable', because: 'No column is complete, so the fullest must be missing completely at random.' },
  isSlow: ({ rows, terms, incomplete }) => rows * terms ** 2 * incomplete.length > 5e8,
  // The comparison with MICE keeps ten imputations.
  memory: (size) => ({ once: designCopies(size, 8) + 30 * size.gaps, perThread: designCopies(size, 4) }),
  check: ({ columns, options }) => checkFeatures(columns.features, options),
  run: ({ columns, options }, context) => runPpca(columns.features, options, context),
  apply: (components: Components, columns) => scoreColumns(scoreRows(components, columns)),
});
