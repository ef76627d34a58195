import { textWidth } from '../charts/text';
import { CHART_WIDTH, type TableBlock } from '../document';

/** In CSS pixels. Eight-point Arial is a little narrower than Inter of this size, by which text is measured. */
const FONT_SIZE = 10.6;
export const CELL_MARGIN = 4;
/** A word or a figure wider than this breaks. */
const WIDEST_UNBROKEN = 150;
const WIDEST_WANTED = 420;
const LEAST_FOR_PROSE = 100;

export interface TablePart {
  /** Positions among the table's columns. */
  columns: number[];
  widths: number[];
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** What a column needs to keep figures on one line and words whole, and what it needs not to wrap at all. */
function measure({ columns, rows }: TableBlock, column: number): { least: number; wanted: number } {
  const { heading, align } = columns[column];
  const widest = (texts: string[], most: number): number =>
    Math.min(
      most,
      texts.reduce((width, text) => Math.max(width, textWidth(text, FONT_SIZE)), 0),
    ) +
    2 * CELL_MARGIN +
    2;
  const cells = rows.map((row) => row[column]);
  const pieces = align === 'right' ? cells : cells.flatMap((text) => text.split(' '));
  const least = Math.max(
    widest(pieces, WIDEST_UNBROKEN),
    widest(cells, LEAST_FOR_PROSE),
    1.06 * widest(heading.split(' '), WIDEST_UNBROKEN),
  );
  return { least, wanted: Math.max(least, widest(cells, WIDEST_WANTED), widest([heading], LEAST_FOR_PROSE)) };
}

/** Widths that fill the page. Word would let a wider table run off it, so that continues in parts with the first column. */
export function fitColumns(table: TableBlock): TablePart[] {
  const measures = table.columns.map((_, column) => measure(table, column));
  const leastOf = (columns: number[]): number => sum(columns.map((column) => measures[column].least));
  const parts = [[0]];
  for (let column = 1; column < measures.length; column++) {
    const last = parts[parts.length - 1];
    if (leastOf([...last, column]) <= CHART_WIDTH) last.push(column);
    else parts.push([0, column]);
  }
  return parts.map((columns) => {
    const kept = columns.map((column) => measures[column]);
    const spare = CHART_WIDTH - leastOf(columns);
    const wish = sum(kept.map(({ least, wanted }) => wanted - least));
    const granted = wish > spare ? spare / wish : 1;
    const extra = Math.max(0, spare - wish) / kept.length;
    return { columns, widths: kept.map(({ least, wanted }) => least + granted * (wanted - least) + extra) };
  });
}
