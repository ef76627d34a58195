import { defineTask } from '../../compute/task';
import { isFactor, type Column } from '../../table/column';
import { completedColumn, imputationOf, type Imputation } from '../../table/filled-gaps';
import type { Candidate } from './candidates';
import { optimise, type Model } from './optimise';
import { startingFilling, type Start } from './starts';
import { completeColumns, scaleColumns, type Filling } from './table';

/** The columns, in name order, and the seed of any random start or training sample. */
export interface Source {
  columns: readonly Column[];
  seed: number;
}

export interface Run {
  imputation: Imputation;
  costs: number[];
  converged: boolean;
}

/** A candidate, or a model and the completed table to start it from. */
type Job = Candidate | { model: Model; start: Imputation };

/** Scales the columns once, and computes each start once. */
export function runnerOn({ columns, seed }: Source): (job: Job, onProgress?: (fraction: number) => void) => Run {
  const features = scaleColumns(columns);
  const starts = new Map<Start, Filling>();

  function fillingOf(start: Job['start']): Filling {
    if (typeof start !== 'object') {
      if (!starts.has(start)) starts.set(start, startingFilling(features, start, seed));
      return starts.get(start)!;
    }
    return features.map(({ name, values, levels, centre, scale }) => {
      const column = completedColumn(
        columns.find((other) => other.name === name)!,
        start,
      );
      const code = (value: number): number => (isFactor(column) ? levels.indexOf(value) : (value - centre) / scale);
      return values.map((value, row) => (Number.isNaN(value) ? code(column.values[row]) : value));
    });
  }

  return ({ model, start }, onProgress) => {
    const { filling, costs, converged } = optimise(features, fillingOf(start), model, seed, onProgress);
    return { imputation: imputationOf(columns, completeColumns(columns, features, filling)), costs, converged };
  };
}

export const runTask = defineTask('opt-impute', (source: Source) => {
  const run = runnerOn(source);
  return (job: Job): Run => run(job);
});
