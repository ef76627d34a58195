import type { TableBlock } from '../document';

/** The row of headings above a table's own, or none where no column has a group. */
export function columnGroups(columns: TableBlock['columns']): { text: string; span: number }[] {
  if (!columns.some(({ group }) => group)) return [];
  const starts = columns.flatMap(({ group }, index) =>
    index > 0 && columns[index - 1].group === group ? [] : [index],
  );
  return starts.map((start, index) => ({
    text: columns[start].group ?? '',
    span: (starts[index + 1] ?? columns.length) - start,
  }));
}
