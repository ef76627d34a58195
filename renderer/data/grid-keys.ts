export interface Cell {
  row: number;
  column: number;
}

/** Where a key takes the active cell, as in a spreadsheet; undefined for any other key. */
export function cellAfterKey(
  { key, ctrlKey, metaKey }: Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey'>,
  from: Cell,
  last: Cell,
  pageRows: number,
): Cell | undefined {
  const far = ctrlKey || metaKey;
  const stride = far ? Infinity : 1;
  const moves: Partial<Record<string, [rows: number, columns: number]>> = {
    ArrowUp: [-stride, 0],
    ArrowDown: [stride, 0],
    ArrowLeft: [0, -stride],
    ArrowRight: [0, stride],
    PageUp: [-pageRows, 0],
    PageDown: [pageRows, 0],
    Home: [far ? -Infinity : 0, -Infinity],
    End: [far ? Infinity : 0, Infinity],
  };
  const move = moves[key];
  const within = (value: number, most: number): number => Math.max(0, Math.min(most, value));
  return move && { row: within(from.row + move[0], last.row), column: within(from.column + move[1], last.column) };
}
