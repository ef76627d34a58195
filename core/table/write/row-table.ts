import type { Column } from '../column';
import { placeOfRow, type FilledGaps, type Imputation } from '../filled-gaps';
import { hasOpenQuestion, type Stage } from '../prepare/stage';
import type { RawTable } from '../raw-table';
import { analysedCells, computedCells, originalCells, type CellReader } from './cell';

/** What a method has for the rows that the filters kept. Every column spans all of them. */
export interface Additions {
  added: readonly Column[];
  /** Each is named like a column of the file, and fills its gaps. */
  filled: readonly Column[];
  imputations?: readonly Imputation[];
}

export interface OutputColumn {
  name: string;
  origin: 'file' | 'filled' | 'added';
  /** Of an added column: the name that the method gave it, which the file may have had already. */
  givenName?: string;
  cell: CellReader;
}

/** Rows to write. A cell is made only when it is read, so a table takes no memory of its own. */
export interface RowTable {
  rowCount: number;
  columns: OutputColumn[];
  /** How many imputations follow the original rows; 0 unless the table is in long form. */
  imputationCount: number;
}

/** The rows of `prepared`, which has the file's columns and any that its steps made, with a method's additions. */
export function rowTable(raw: RawTable, prepared: Stage, additions: Additions): RowTable {
  const { added, filled, imputations = [] } = additions;
  const { rowCount, sourceRows } = prepared;
  const isLong = imputations.length > 0;
  const stacked = (blocks: CellReader[]): CellReader =>
    isLong ? (row) => blocks[Math.floor(row / rowCount) % blocks.length](row % rowCount) : blocks[0];
  const rawColumns = new Map(raw.columns.map((column) => [column.name, column]));

  const own = prepared.columns.map((column): OutputColumn => {
    const { name, values } = column;
    const source = rawColumns.get(name);
    // A reading that is still in doubt must not leave as if it were settled.
    if (source && hasOpenQuestion(prepared, name)) {
      return { name, origin: 'file', cell: stacked([originalCells(source, sourceRows)]) };
    }
    const original = source ? analysedCells(source, column, sourceRows) : computedCells(column);
    const named = (other: { name: string }): boolean => other.name === name;
    const fills = isLong
      ? [undefined, ...imputations.map((imputation) => imputation.find(named))]
      : [filled.find(named)];
    const blocks = fills.map((fill): CellReader => {
      const filling = fill && ('fills' in fill ? imputedCells(column, fill) : computedCells(fill));
      // In long form a gap loses its code, since R would take -99 for an observation.
      return (row) => (Number.isNaN(values[row]) ? (filling?.(row) ?? (isLong ? null : original(row))) : original(row));
    });
    return { name, origin: fills.some(Boolean) ? 'filled' : 'file', cell: stacked(blocks) };
  });

  const extra: [string, CellReader][] = added.map((column) => [column.name, stacked([computedCells(column)])]);
  if (isLong)
    extra.push(
      ['.imp', (row) => Math.floor(row / rowCount)],
      ['.id', (row) => 1 + (sourceRows?.[row % rowCount] ?? row % rowCount)],
    );
  const taken = new Set(own.map(({ name }) => name));
  const appended = extra.map(([givenName, cell]): OutputColumn => {
    let name = givenName;
    for (let copy = 2; taken.has(name); copy++) name = `${givenName}_${copy}`;
    taken.add(name);
    return { name, origin: 'added', givenName, cell };
  });

  return {
    rowCount: rowCount * (1 + imputations.length),
    columns: [...own, ...appended],
    imputationCount: imputations.length,
  };
}

function imputedCells(column: Column, filled: FilledGaps): CellReader {
  const cell = computedCells({ ...column, values: filled.fills });
  return (row) => {
    const place = placeOfRow(filled, row);
    return place < 0 ? null : cell(place);
  };
}
