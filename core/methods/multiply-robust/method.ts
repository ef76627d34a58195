import { countOf } from '../../common/words';
import { scoreRows } from '../../models/regression/scoring';
import { MODEL_TYPES } from '../../table/column';
import type { Facts, Suitability } from '../facts';
import { designCopies, type MemoryNeed, type Size } from '../memory';
import { defineMethod } from '../method';
import { checkInputs, MOST_WORKING_TERMS } from './check';
import { fitMultiplyRobust } from './estimator';
import { describeCompleteData, describeFit } from './findings';
import { findIntervals } from './intervals';
import { OPTIONS, type Options } from './options';
import { buildProblem } from './problem';
import { prepareStudy, requestedModels } from './study';

export const multiplyRobust = defineMethod({
  id: 'multiply-robust',
  title: 'Multiply robust weighting',
  summary:
    'For gaps in the outcome only. It weights the patients who have one to stand for all, using models of who was ' +
    'recorded and of the outcome itself, and holds if any one of these is right.',
  citation: 'Han (2014), Multiply Robust Estimation in Regression Analysis With Missing Data',
  questions: ['regression'],
  standing: 'established',
  mechanisms: ['mcar', 'mar'],
  roles: {
    outcome: { types: MODEL_TYPES },
    predictors: { types: MODEL_TYPES },
    auxiliary: { types: MODEL_TYPES, optional: true },
  },
  options: OPTIONS,
  advise,
  isSlow: ({ rows, terms, auxiliaryCount }) => rows * (terms + auxiliaryCount) ** 2 > 4e6,
  memory,
  check: checkInputs,

  async run(inputs, context) {
    const { backend, progress } = context;
    progress(0, 'Fitting the working models');
    const study = prepareStudy(inputs);
    if (study.sample.outcome.missingCount === 0) return describeCompleteData(backend, study);
    const problem = buildProblem(backend, study);
    const fit = fitMultiplyRobust(backend, problem);
    return describeFit(backend, study, problem, fit, await findIntervals(problem, fit, inputs.options, context));
  },

  apply: scoreRows,
});

function advise({ rowsWithoutOutcome, incomplete, auxiliaryCount }: Facts): Suitability {
  if (incomplete.length > 0) return { grade: 'poor', because: 'It allows gaps in the outcome only.' };
  if (rowsWithoutOutcome === 0)
    return { grade: 'poor', because: 'No outcome is missing, so there is nothing to weight.' };
  if (auxiliaryCount === 0) {
    return { grade: 'usable', because: 'Without auxiliary columns, weighting adds little to a complete-case fit.' };
  }
  return {
    grade: 'good',
    because:
      `Multiply robust weighting draws on your ${countOf(auxiliaryCount, 'auxiliary column')}, and holds if either ` +
      'its model of who was recorded or its model of the outcome is right.',
  };
}

/** A design for the analysis, one for each working model, and p constraints for each outcome model. */
function memory(size: Size, options: Options): MemoryNeed {
  const widths = { main: size.terms, splines: 3 * size.terms, interactions: (size.terms * (size.terms + 1)) / 2 };
  const total = requestedModels(options).reduce(
    (numbers, { kind, flexibility }) =>
      numbers +
      designCopies({ ...size, terms: Math.min(widths[flexibility], MOST_WORKING_TERMS) }, 1) +
      (kind === 'outcome' ? designCopies(size, 1) : 0),
    designCopies(size, 1),
  );
  return { once: 2 * total, perThread: options.intervals === 'bootstrap' ? 1.5 * total : 0 };
}
