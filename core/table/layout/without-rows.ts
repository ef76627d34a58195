import type { RawColumn } from '../raw-table';

/**
 * The first `rowCount` rows, less those at `dropped` (in rising order), and less the texts that only they held.
 * Cells move within their arrays to save a second copy of a large table, so the columns passed in are spent.
 */
export function withoutRows(
  columns: readonly RawColumn[],
  dropped: readonly number[],
  rowCount = columns[0].numbers.length,
): RawColumn[] {
  const gaps = dropped.filter((row) => row < rowCount);
  return columns.map((column) => {
    const { numbers, marks } = column;
    const holdsText = (row: number): boolean => marks[row] > 0 && Number.isNaN(numbers[row]);
    const losesText = gaps.some(holdsText) || marks.subarray(rowCount).some((_, row) => holdsText(rowCount + row));
    gaps.forEach((row, earlier) => {
      const end = gaps[earlier + 1] ?? rowCount;
      numbers.copyWithin(row - earlier, row + 1, end);
      marks.copyWithin(row - earlier, row + 1, end);
    });
    const kept = rowCount - gaps.length;
    const shorter = { ...column, numbers: numbers.subarray(0, kept), marks: marks.subarray(0, kept) };
    return losesText ? withUsedTexts(shorter) : shorter;
  });
}

function withUsedTexts(column: RawColumn): RawColumn {
  const { numbers, marks } = column;
  const texts = [''];
  const positions = new Uint32Array(column.texts.length);
  for (let row = 0; row < marks.length; row++) {
    const old = marks[row];
    if (old === 0 || !Number.isNaN(numbers[row])) continue;
    marks[row] = positions[old] ||= texts.push(column.texts[old]) - 1;
  }
  return { ...column, texts };
}
