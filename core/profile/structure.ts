import { countRows, emptyBits, rowsOf } from '../compute/bits';
import { sum } from '../compute/vector';
import type { Column } from '../table/column';
import { emptiestFirst, gapsOf, observedRows } from './column-gaps';
import type { ColumnProfile } from './types';

/**
 * Van Buuren (2018, section 4.1.3), as in `mice::flux`. Over the rows to which a column applies:
 *
 *   influx  = observed cells in the rows where it is missing  / all observed cells
 *   outflux = missing cells in the rows where it is observed / all missing cells
 */
export function fluxOf(columns: readonly Column[], rowCount: number): Pick<ColumnProfile, 'influx' | 'outflux'>[] {
  const missing = new Int32Array(rowCount);
  const observed = new Int32Array(rowCount).fill(columns.length);
  const rowsOfGaps = (column: Column): Int32Array[] => {
    const gaps = gapsOf(column);
    return [rowsOf(gaps.missing), rowsOf(gaps.setAside ?? emptyBits(0))];
  };
  for (const column of columns) {
    const [lacking, inapplicable] = rowsOfGaps(column);
    addAt(missing, lacking, 1);
    addAt(observed, lacking, -1);
    addAt(observed, inapplicable, -1);
  }
  const [allMissing, allObserved] = [sum(missing), sum(observed)];
  return columns.map((column) => {
    const [lacking, inapplicable] = rowsOfGaps(column);
    const missingCells = allMissing - sumAt(missing, inapplicable);
    const observedCells = allObserved - sumAt(observed, inapplicable);
    return {
      ...(observedCells > 0 && { influx: sumAt(observed, lacking) / observedCells }),
      ...(missingCells > 0 && { outflux: (missingCells - sumAt(missing, lacking)) / missingCells }),
    };
  });
}

function addAt(counts: Int32Array, rows: Int32Array, amount: number): void {
  for (let index = 0; index < rows.length; index++) counts[rows[index]] += amount;
}

function sumAt(counts: Int32Array, rows: Int32Array): number {
  let total = 0;
  for (let index = 0; index < rows.length; index++) total += counts[rows[index]];
  return total;
}

/**
 * The rows that lack a column but have an emptier one. Nested sets are in order of size, so if any order of the columns
 * makes the pattern monotone, this one does.
 */
export function countNonMonotoneRows(columns: readonly Column[], rowCount: number): number {
  const observedLater = emptyBits(rowCount);
  const breaking = emptyBits(rowCount);
  for (const column of emptiestFirst(columns)) {
    const [missing, observed] = [gapsOf(column).missing, observedRows(column)];
    for (let word = 0; word < breaking.length; word++) {
      breaking[word] |= missing[word] & observedLater[word];
      observedLater[word] |= observed[word];
    }
  }
  return countRows(breaking);
}
