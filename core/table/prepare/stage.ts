import { Refusal } from '../../common/refusal';
import { quotedList } from '../../common/words';
import { isFactor, type Column } from '../column';
import type { Dataset } from '../dataset';
import { findColumn } from '../find-column';
import type { PreparationRecord, Step } from '../steps';

/** The table between two steps. */
export type Stage = Pick<Dataset, 'rowCount' | 'columns' | 'queries' | 'sourceRows'>;

export interface StepResult extends Omit<PreparationRecord, 'rowsBefore' | 'rowsAfter'> {
  changes: Partial<Stage>;
}

export type StepOf<Kind extends Step['do']> = Step & { do: Kind };

export function hasOpenQuestion({ queries = [] }: Pick<Stage, 'queries'>, name: string): boolean {
  return queries.some(({ kind, columns }) => kind === 'question' && columns.includes(name));
}

/** A column whose cells are not in doubt. */
export function settledColumn(stage: Stage, name: string): Column {
  const column = findColumn(stage, name);
  if (!hasOpenQuestion(stage, name)) return column;
  throw new Refusal(`There is an open question about how to read "${name}". Answer it first.`, [name]);
}

export function settledFactor(stage: Stage, name: string): Column {
  const column = settledColumn(stage, name);
  if (isFactor(column)) return column;
  throw new Refusal(`"${name}" has the type ${column.type}, so it has no levels. Make it categorical first.`, [name]);
}

export function findLevel(column: Column, level: string): number {
  const { name, levels } = column;
  const position = levels.indexOf(level);
  if (position >= 0) return position;
  const remedy = isFactor(column) ? `Its levels are ${quotedList(levels)}.` : 'Check the spelling.';
  throw new Refusal(`"${name}" has no ${isFactor(column) ? 'level' : 'value'} "${level}". ${remedy}`, [name]);
}

/** In place of the column of that name. */
export function replacing({ columns }: Stage, column: Column): Partial<Stage> {
  return { columns: columns.map((other) => (other.name === column.name ? column : other)) };
}
