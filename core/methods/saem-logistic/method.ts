import { checkStudy } from '../../models/joint-model/check';
import { prepareStudy } from '../../models/joint-model/study';
import { scoreRisks } from '../../models/risk/score';
import { MODEL_TYPES } from '../../table/column';
import { adviseJointModel, jointModelIsSlow } from '../joint-model-advice';
import { jointModelMemory } from '../joint-model-memory';
import { checkFolds } from '../joint-model-options';
import { defineMethod } from '../method';
import { OPTIONS } from './options';
import { runLogistic } from './run';

export const saemLogistic = defineMethod({
  id: 'saem-logistic',
  title: 'Logistic regression by EM',
  summary:
    'Logistic regression on every row by maximum likelihood, with a model for the predictors that have gaps. Gives ' +
    'odds ratios, and a risk for each patient whatever is missing.',
  citation: 'Jiang, Josse and Lavielle (2020), Logistic Regression with Missing Covariates',
  questions: ['regression', 'selection'],
  standing: 'established',
  mechanisms: ['mcar', 'mar'],
  roles: { outcome: { types: MODEL_TYPES }, predictors: { types: MODEL_TYPES } },
  options: OPTIONS,
  advise: adviseJointModel,
  isSlow: jointModelIsSlow,
  memory: jointModelMemory,
  check: ({ columns, options }) => [
    ...checkFolds(options.folds),
    ...checkStudy(prepareStudy('logistic', columns, options)),
  ],
  run: ({ columns, options }, context) => runLogistic(prepareStudy('logistic', columns, options), options, context),
  apply: scoreRisks,
});
