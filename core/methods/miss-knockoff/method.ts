import { MODEL_TYPES } from '../../table/column';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { checkKnockoff } from './check';
import { describeRun } from './findings';
import { OPTIONS } from './options';
import { prepareContest } from './problem';
import { runKnockoffs } from './run';

export const missKnockoff = defineMethod({
  id: 'miss-knockoff',
  title: 'Knockoff selection',
  summary:
    'Sets each numeric variable against a made-up decoy, and selects those that clearly win. Takes a measured or a ' +
    'yes/no outcome. Its published limit on false finds does not hold in general.',
  citation: 'Jiang (2020), Statistical Inference with Incomplete and High-Dimensional Data, chapter 4',
  questions: ['selection'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar'],
  separateFits: ['mar'],
  roles: { outcome: { types: MODEL_TYPES }, predictors: { types: MODEL_TYPES } },
  options: OPTIONS,
  advise: ({ wide, incomplete }) =>
    wide || incomplete.length === 0
      ? { grade: 'usable', because: 'It selects without trusting a regression model, but gives no effect sizes.' }
      : {
          grade: 'poor',
          because: 'With this many rows, it tends to select the neighbours of a variable that matters and has gaps.',
        },
  isSlow: ({ rows, terms }) => terms > 250 || rows * terms > 1e6,
  memory: (size) => ({ once: designCopies(size, 14), perThread: designCopies(size, 18) + 40 * size.terms ** 2 }),
  check: ({ columns, options, mechanism }) => checkKnockoff(columns, options, mechanism),
  async run({ columns, options, mechanism }, context) {
    const run = await runKnockoffs(prepareContest(columns, options), options, mechanism, context);
    return describeRun(run, columns.outcome, options);
  },
});
