import type { Progress } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { formatCount } from '../../common/words';
import { checkMemory, checkSize } from '../limits';
import { RawColumnWriter, type RawColumn } from '../raw-table';
import type { ByteReader } from './byte-reader';
import { declare, isUserMissing, type Cell, type Description } from './description';

export interface Variable extends Description {
  /** The cell in the row that starts at `start`. Text from a numeric variable is a missing value: blank, or a tag. */
  read: (bytes: ByteReader, start: number) => Cell;
}

/** A file whose structure has been checked, and whose rows are all known to be there. */
export interface StoredTable {
  format: string;
  sheet?: string;
  sheets?: string[];
  variables: Variable[];
  rowCount: number;
  /** Called once for each row, in order. */
  locateRow: (row: number) => { bytes: ByteReader; start: number };
  warnings: string[];
}

export function unstatedRowsWarning(rowCount: number): string {
  return `The file does not say how many rows it should have. Check that ${formatCount(rowCount)} is right.`;
}

const CELLS_BETWEEN_REPORTS = 100_000;

export function tabulate({ variables, rowCount, locateRow }: StoredTable, progress: Progress): RawColumn[] {
  if (variables.length === 0 || rowCount === 0) {
    const lacking = variables.length === 0 ? 'variables' : 'rows of data';
    throw new Refusal(`This file has no ${lacking}. Export it again, or choose another file.`);
  }
  checkSize(rowCount, variables.length);
  const collectors = variables.map((variable) => new Collector(variable, rowCount));
  const rowsBetweenReports = Math.ceil(CELLS_BETWEEN_REPORTS / variables.length);
  for (let row = 0; row < rowCount; row++) {
    if (row % rowsBetweenReports === 0) {
      checkMemory();
      progress(row / rowCount, 'Reading the rows');
    }
    const { bytes, start } = locateRow(row);
    for (let column = 0; column < variables.length; column++) {
      collectors[column].set(row, variables[column].read(bytes, start));
    }
  }
  return collectors.map((collector) => collector.finish());
}

class Collector {
  private readonly writer: RawColumnWriter;
  private readonly tags = new Set<string>();
  /** The position of each displayed number's text, since dates repeat and are slow to write. */
  private readonly displayed = new Map<number, number>();

  constructor(
    private readonly variable: Variable,
    private readonly rowCount: number,
  ) {
    this.writer = new RawColumnWriter(rowCount);
  }

  set(row: number, cell: Cell): void {
    const { writer, variable } = this;
    if (typeof cell === 'string') {
      if (cell !== '' && variable.isNumeric) this.tags.add(cell);
      writer.setText(row, cell === '' ? 0 : writer.positionOf(cell));
    } else if (!Number.isFinite(cell)) {
      writer.setText(row, Number.isNaN(cell) ? 0 : writer.positionOf(String(cell)));
    } else {
      const position = variable.display && this.positionOfDisplayed(cell);
      if (position === undefined) writer.setNumber(row, cell);
      else writer.setText(row, position);
    }
  }

  finish(): RawColumn {
    const { variable } = this;
    const codes = [...(variable.missingValues ?? []).map(String), ...[...this.tags].sort()];
    const column = this.writer.finish(variable.name, this.rowCount, codes);
    return { ...column, declared: declare(variable, column) };
  }

  private positionOfDisplayed(value: number): number | undefined {
    let position = this.displayed.get(value);
    if (position !== undefined || isUserMissing(this.variable, value)) return position;
    const text = this.variable.display?.(value);
    if (text === undefined) return undefined;
    position = this.writer.positionOf(text);
    this.displayed.set(value, position);
    return position;
  }
}
