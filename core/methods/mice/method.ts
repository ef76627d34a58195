import { partOf } from '../../common/progress';
import {
  checkImputable,
  chooseImputationCount,
  DEFAULT_ITERATIONS,
  imputeChained,
} from '../../models/imputation/chained';
import { imputationFindings, IMPUTING_SHARE } from '../../models/imputation/findings';
import { checkImputation, prepareImputation } from '../../models/imputation/problem';
import { IMPUTATION_ROLES, imputationCountOption } from '../imputation-options';
import { designCopies, imputedValues } from '../memory';
import { defineMethod } from '../method';
import { choiceOption, integerOption } from '../options';
import { MODEL_OPTIONS } from '../regression-options';
import { adviseMice, MNAR_CONDITION } from './advise';
import { describeChains } from './findings';

export const mice = defineMethod({
  id: 'mice',
  title: 'Multiple imputation (MICE)',
  summary:
    'Fills each gap several times with plausible values drawn from the other columns, fits the model to every ' +
    'completed table, and pools the fits so that the intervals allow for what is missing.',
  citation: 'van Buuren and Groothuis-Oudshoorn (2011), Journal of Statistical Software 45(3); Rubin (1987)',
  questions: ['regression', 'survival', 'imputation'],
  standing: 'established',
  mechanisms: ['mcar', 'mar'],
  conditions: { mnar: MNAR_CONDITION },
  advise: adviseMice,
  isSlow: ({ rows, terms }) => rows * terms ** 2 > 2e8,
  memory: (size) => ({ once: designCopies(size, 4) + imputedValues(size), perThread: designCopies(size, 3) }),
  roles: IMPUTATION_ROLES,
  options: {
    ...MODEL_OPTIONS,
    m: imputationCountOption,
    iterations: integerOption({
      label: 'Iterations',
      help: 'How often each imputation passes over the columns. Raise it if the traces still drift.',
      default: DEFAULT_ITERATIONS,
      min: 1,
      max: 500,
    }),
    continuous: choiceOption({
      label: 'Imputation of numbers',
      help: 'Matching borrows an observed value from a similar patient. Normal regression can give any value, even an impossible one.',
      choices: { pmm: 'Predictive mean matching', norm: 'Bayesian normal regression' },
      default: 'pmm',
    }),
  },

  check({ columns, options }) {
    const problem = prepareImputation(columns, options);
    const refusals = checkImputable(problem.columns);
    return refusals.length > 0
      ? refusals
      : checkImputation(problem, options.m ?? chooseImputationCount(problem.columns));
  },

  async run({ columns, options }, context) {
    const problem = prepareImputation(columns, options);
    const { iterations, continuous } = options;
    const settings = { m: options.m ?? chooseImputationCount(problem.columns), iterations, continuous };
    const { random, threads } = context;
    const progress = partOf(context.progress, 0, problem.analysis ? IMPUTING_SHARE : 1);
    const chained = await imputeChained(problem.columns, settings, { random, threads, progress });
    return imputationFindings(
      problem,
      chained.imputations,
      describeChains(problem, settings, chained, options.m === null),
      context,
    );
  },
});
