import { partOf, type Progress } from '../../common/progress';
import { inNameOrder } from '../../models/estimates';
import type { Exhibit } from '../../models/exhibit';
import { hideAndRecover } from '../../models/imputation/hide-and-recover';
import { MODEL_TYPES, type Column } from '../../table/column';
import type { Facts, Suitability } from '../facts';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { checkTable } from './check';
import { consensusOf, runEnsemble } from './ensemble';
import { errorTable } from './exhibits';
import { describeOutcome } from './findings';
import { OPTIONS } from './options';
import { runnerOn, type Run } from './runs';
import { chooseCandidate, type Context } from './search';
import { MOST_TRAINING_ROWS } from './svm-dual';

export const optImpute = defineMethod({
  id: 'opt-impute',
  title: 'Best single table (opt.impute)',
  summary:
    'Fills each gap with a best guess from neighbours, support vector machines or trees, whichever recovers hidden ' +
    'values best. For prediction and description; it gives no valid intervals.',
  citation: 'Bertsimas, Pawlowski and Zhuo (2018), Journal of Machine Learning Research 18(196)',
  questions: ['imputation'],
  standing: 'exploratory',
  mechanisms: ['mcar', 'mar'],
  advise,
  isSlow: ({ rows, terms, incomplete }) => Math.min(rows, 1500) * terms * incomplete.length > 6e5 || rows * terms > 1e6,
  memory: (size, { variant, members }) => ({
    once:
      designCopies(size, 10) +
      (variant === 'ensemble' ? members * size.rows * size.incompleteColumns : 0) +
      30 * size.gaps,
    perThread:
      designCopies(size, 6) +
      (['knn', 'tree'].includes(variant) ? 0 : 3 * Math.min(size.rows, MOST_TRAINING_ROWS) ** 2),
  }),
  roles: { features: { types: MODEL_TYPES }, auxiliary: { types: MODEL_TYPES, optional: true } },
  options: OPTIONS,

  check: ({ columns, options }) => checkTable([...columns.features, ...columns.auxiliary], options),

  async run({ columns: { features, auxiliary }, options: settings }, { random, threads, progress }) {
    const columns = [...features, ...auxiliary];
    const seed = random.nextSeed();
    const context = (from: number, to: number): Context => ({ random, threads, progress: partOf(progress, from, to) });
    progress(0, 'Preparing the starts');
    const choice = await chooseCandidate({ columns: inNameOrder(columns), seed }, settings, context(0, 0.6));
    const [best] = choice.ranked;

    const impute = async (table: readonly Column[], report: Progress, stage: string): Promise<Run[]> => {
      const source = { columns: inNameOrder(table), seed };
      report(0, stage);
      return settings.variant === 'ensemble'
        ? runEnsemble(source, best.model, settings.members, { random, threads, progress: report })
        : [runnerOn(source)(best, (done) => report(done, stage))];
    };
    const runs = choice.run ? [choice.run] : await impute(columns, partOf(progress, 0.6, 0.78), 'Imputing');

    const errors: Exhibit[] = [];
    const recovery = await hideAndRecover(
      columns,
      async (hidden, report) => {
        const guess = consensusOf(hidden, await impute(hidden, report, 'Recovering hidden values'));
        errors.push(...errorTable(columns, hidden, guess));
        return [{ label: 'opt.impute', imputations: [guess] }];
      },
      context(0.78, 1),
    );
    recovery.exhibits.push(...errors);
    return describeOutcome({ columns, settings, choice, runs, recovery });
  },
});

function advise({ incompleteRows, mechanism }: Facts): Suitability {
  if (incompleteRows === 0) return { grade: 'poor', because: 'The chosen columns have no gap for it to fill.' };
  if (mechanism === 'mnar') return { grade: 'poor', because: 'Imputation by optimisation corrects nothing for MNAR.' };
  return {
    grade: 'usable',
    because:
      'Imputation by optimisation gives one table of best guesses, which suits prediction but not estimates with intervals.',
  };
}
