import { observedMoments, sum } from '../../compute/vector';
import { isFactor, type Column } from '../../table/column';
import { completedColumn, type Imputation } from '../../table/filled-gaps';
import type { Settings } from './options';

/** How far the imputed values of a column's hidden cells lie from the truth: in its own units, or 1 for a wrong level. */
export function hiddenErrors(column: Column, hidden: Column, imputation: Imputation): Float64Array {
  const { values } = completedColumn(hidden, imputation);
  return column.values
    .map((truth, row) => (isFactor(column) ? Number(values[row] !== truth) : Math.abs(values[row] - truth)))
    .filter((_, row) => Number.isNaN(hidden.values[row]) && !Number.isNaN(column.values[row]));
}

/** Section 2.6: the mean absolute (or squared) error over hidden numbers, in SDs, plus the share of hidden levels wrong. */
export function validationError(
  columns: readonly Column[],
  hidden: readonly Column[],
  imputation: Imputation,
  criterion: Settings['criterion'],
): number {
  const power = criterion === 'mae' ? 1 : 2;
  const [numbers, levels] = [0, 1].map(() => ({ loss: 0, cells: 0 }));
  columns.forEach((column, place) => {
    if (hidden[place].missingCount === column.missingCount) return;
    const scale = isFactor(column) ? 1 : observedMoments(column.values).standardDeviation || 1;
    const errors = hiddenErrors(column, hidden[place], imputation);
    const total = isFactor(column) ? levels : numbers;
    total.loss += sum(errors.map((error) => (error / scale) ** power));
    total.cells += errors.length;
  });
  return (numbers.loss / Math.max(numbers.cells, 1) + levels.loss / Math.max(levels.cells, 1)) ** (1 / power);
}
