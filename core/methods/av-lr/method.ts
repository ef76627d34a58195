import { quotedList } from '../../common/words';
import { prepareStudy } from '../../models/joint-model/study';
import { MODEL_TYPES } from '../../table/column';
import type { Facts, Suitability } from '../facts';
import { jointModelIsSlow } from '../joint-model-advice';
import { jointModelMemory } from '../joint-model-memory';
import { defineMethod } from '../method';
import { isNeuralSlow, neuralMemory } from '../neural-options';
import { checkInputs } from './check';
import { OPTIONS } from './options';
import { scorePatients } from './risk';
import { runAvLr } from './run';
import { DRAWS } from './sampled';
import { statesRecording } from './study';

export const avLr = defineMethod({
  id: 'av-lr',
  title: 'Variational logistic regression',
  summary:
    'Logistic regression in which whether a number was recorded may depend on that number. Gives odds ratios and ' +
    'risks under that assumption, beside those under MAR.',
  citation:
    'Cherifi, Sportisse, Zhu, El Korso and Mesloub, Amortized Variational Inference for Logistic Regression with Missing Covariates',
  questions: ['regression'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar', 'mnar'],
  roles: { outcome: { types: MODEL_TYPES }, predictors: { types: MODEL_TYPES } },
  options: OPTIONS,
  advise,
  isSlow: (facts) => (facts.mechanism === 'mnar' ? isNeuralSlow() : jointModelIsSlow(facts)),
  separateFits: ['mnar'],
  defaultMechanism: (options) => (statesRecording(options) ? 'mnar' : 'mar'),
  memory(size) {
    // Up to three sets of float32 draws, each with a value per gap and a density per row.
    const draws = 1.5 * DRAWS * (size.gaps + Math.min(size.gaps, size.rows));
    return { once: jointModelMemory(size).once + neuralMemory(size).once + draws, perThread: 0 };
  },
  check: ({ columns, options, mechanism }) =>
    checkInputs(prepareStudy('logistic', columns, options), options, mechanism),
  run: ({ columns, options, mechanism }, context) =>
    runAvLr(prepareStudy('logistic', columns, options), options, mechanism, context),
  apply: scorePatients,
});

function advise({ mechanism, incomplete, wide }: Facts): Suitability {
  const skewed = incomplete.filter((column) => column.skewed).map(({ name }) => name);
  if (mechanism !== 'mnar') {
    return { grade: 'poor', because: 'Under MCAR or MAR it gives the same estimates as Logistic regression by EM.' };
  }
  if (wide)
    return { grade: 'poor', because: 'There are few rows for a model of both the predictors and their recording.' };
  if (skewed.length > 0) {
    return {
      grade: 'poor',
      because: `It cannot tell selective recording from the skewness of ${quotedList(skewed)}.`,
    };
  }
  return {
    grade: 'usable',
    because: 'It models how recording depends on the value, taking the numbers with gaps to be normal.',
  };
}
