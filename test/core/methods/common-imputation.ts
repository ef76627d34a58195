import { expect } from 'vitest';
import { completedColumn, gapRows, imputationOf } from '../../../core/table/filled-gaps';
import { columnNamed } from '../../support/columns';

/** What every imputer owes, whether it makes several imputations or fills the columns once. */
export function expectFilled(dataset, names, { imputations, rowOutputs }) {
  const columns = names.map((name) => columnNamed(dataset, name));
  for (const imputation of imputations ?? [imputationOf(columns, rowOutputs)]) {
    for (const column of columns) {
      const { rows = new Int32Array() } = imputation.find(({ name }) => name === column.name) ?? {};
      expect(rows, `the rows filled in ${column.name}`).toEqual(gapRows(column));
      const { values } = completedColumn(column, imputation);
      const isValid = (value) => (column.levels.length > 0 ? value in column.levels : Number.isFinite(value));
      expect(values.every(isValid), `the values of ${column.name}`).toBe(true);
    }
  }
}
