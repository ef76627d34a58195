import { MODEL_TYPES } from '../../table/column';
import type { Facts, Suitability } from '../facts';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { RESPONSE_ROLES } from '../regression-options';
import { analyse } from './analyse';
import { checkSample } from './check';
import { describeAnalysis, describePlainFit } from './findings';
import { OPTIONS } from './options';
import { predictRows } from './predict';
import { prepareSample } from './sample';

const FEW_COMPLETE_ROWS = 500;

function advise({ question, rows, incompleteRows, wide }: Facts): Suitability {
  if (incompleteRows === 0) return { grade: 'usable', because: 'With nothing missing it is an ordinary fit.' };
  if (question === 'survival') {
    return {
      grade: 'usable',
      because: 'It fits an exponential model, not a Cox model, so the hazard must be constant.',
    };
  }
  if (wide) return { grade: 'poor', because: 'It fits three models, for which there are too few rows.' };
  return rows - incompleteRows < FEW_COMPLETE_ROWS
    ? {
        grade: 'usable',
        because: 'It survives one wrong model for the gaps, but with so few rows its intervals may be too narrow.',
      }
    : {
        grade: 'good',
        because: 'It holds if either its model for the incomplete predictor or that for being recorded is right.',
      };
}

export const weightedEe = defineMethod({
  id: 'weighted-ee',
  title: 'Doubly robust weighting',
  summary:
    'Regression when one predictor is often unrecorded. It models both that predictor and who has it recorded, and ' +
    'needs only one of the two models to be right. For survival it fits an exponential model, not a Cox model.',
  citation:
    'Lipsitz, Ibrahim and Zhao (1999), A Weighted Estimating Equation for Missing Covariate Data with Properties Similar to Maximum Likelihood',
  questions: ['regression', 'survival'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar'],
  roles: { ...RESPONSE_ROLES, predictors: { types: MODEL_TYPES } },
  options: OPTIONS,
  advise,
  isSlow: ({ rows, terms }) => rows * terms ** 2 > 2e9,
  memory(size, { stepwise, propensityTerms, predictorTerms, intervals }) {
    const interacts = stepwise || [propensityTerms, predictorTerms].includes('interactions');
    const widening = interacts ? (size.terms + 1) / 2 : [propensityTerms, predictorTerms].includes('splines') ? 3 : 1;
    // A factor has a set of coefficients for each level after the first.
    const equations = Math.max(1, ((size.fillings - 1) * size.rows) / Math.max(size.gaps, 1));
    const working = { ...size, terms: size.terms * widening };
    return {
      once: designCopies(size, 12) + designCopies(working, 8 + 5 * Math.min(equations, 11)),
      perThread: intervals === 'bootstrap' ? designCopies(working, 4) : 0,
    };
  },
  check: ({ columns, options }) => checkSample(prepareSample(columns, options).sample, options),
  async run({ columns, options }, context) {
    const { sample, model } = prepareSample(columns, options);
    const setting = { backend: context.backend, sample, model, predictors: columns.predictors, options };
    if (sample.predictors.every(({ missingCount }) => missingCount === 0)) return describePlainFit(setting);
    return describeAnalysis(await analyse(sample, options, context), setting);
  },
  apply: predictRows,
});
