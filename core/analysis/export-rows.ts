import type { Column } from '../table/column';
import type { Dataset } from '../table/dataset';
import type { RawTable } from '../table/raw-table';
import { rowTable, type RowTable } from '../table/write/row-table';
import type { Result } from './result';

export function hasRowOutputs({ rowOutputs, imputations = [] }: Result): boolean {
  return rowOutputs.length > 0 || imputations.length > 0;
}

/** The study's rows, as prepared, with what the result adds. `dataset` is the one that was analysed, built from `raw`. */
export function rowsOfResult(raw: RawTable, dataset: Dataset, { plan, rowOutputs, imputations }: Result): RowTable {
  const used = Object.values(plan.roles).flat();
  // An earlier export may be the study file, so a name such as `.prediction` does not tell a fill from an addition.
  const fills = (output: Column): boolean => {
    const own = dataset.columns.find(({ name }) => name === output.name);
    if (!own || !output.name.startsWith('.')) return own !== undefined;
    return (
      used.includes(own.name) && own.values.every((value, row) => Number.isNaN(value) || value === output.values[row])
    );
  };
  const filled = rowOutputs.filter(fills);
  const added = rowOutputs.filter((output) => !filled.includes(output));
  return rowTable(raw, dataset, { added, filled, imputations });
}
