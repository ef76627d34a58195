import { partOf } from '../../common/progress';
import { mean } from '../../compute/vector';
import { DEFAULT_ITERATIONS, imputeChained } from '../../models/imputation/chained';
import { isFactor, type Column } from '../../table/column';
import { completedColumn, type Imputation } from '../../table/filled-gaps';
import type { Model } from './optimise';
import { runTask, type Run, type Source } from './runs';
import type { Context } from './search';
import { bestLevel, holdsWholeNumbers } from './table';

/** opt.mi (section 2.7): the model is optimised from each of several tables drawn by chained equations. */
export async function runEnsemble(source: Source, model: Model, members: number, context: Context): Promise<Run[]> {
  const { imputations } = await imputeChained(
    source.columns,
    { m: members, iterations: DEFAULT_ITERATIONS, continuous: 'pmm' },
    { ...context, progress: partOf(context.progress, 0, 0.1) },
  );
  const jobs = imputations.map((start) => ({ model, start }));
  return context.threads.map(runTask, source, jobs, (done) =>
    context.progress(0.1 + 0.9 * done, 'Optimising each table'),
  );
}

/** The members' mean, or their commonest level. */
export function consensusOf(columns: readonly Column[], members: readonly Run[]): Imputation {
  return members[0].imputation.map((filled, place) => {
    const column = columns.find(({ name }) => name === filled.name)!;
    const isWhole = holdsWholeNumbers(column);
    const fills = filled.fills.map((first, gap) => {
      const values = members.map(({ imputation }) => imputation[place].fills[gap]);
      if (isFactor(column))
        return bestLevel(
          column.levels.map((_, level) => values.filter((value) => value === level).length),
          first,
        );
      const average = first + mean(values.map((value) => value - first));
      return isWhole ? Math.round(average) : average;
    });
    return { ...filled, fills };
  });
}

/**
 * The members go out side by side, as `.member1.NAME`. They are never `Findings.imputations`: an export stacks those
 * under `.imp`, which other programs take as an invitation to pool by Rubin's rules.
 */
export function memberColumns(columns: readonly Column[], members: readonly Run[]): Column[] {
  const incomplete = columns.filter(({ missingCount }) => missingCount > 0);
  return members.flatMap(({ imputation }, member) =>
    incomplete.map((column) => {
      const { name, type, values, levels, missingCount } = completedColumn(column, imputation);
      return { name: `.member${member + 1}.${name}`, type, values, levels, missingCount };
    }),
  );
}
