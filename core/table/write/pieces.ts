import type { Progress } from '../../common/progress';

const PIECE_LENGTH = 2 ** 18;

/** The rows' text as UTF-8, a little at a time, so that no file is ever held whole. */
export function* piecesOfRows(
  rowCount: number,
  textOf: (row: number) => string,
  progress: Progress,
): Generator<Buffer> {
  for (let row = 0; row < rowCount;) {
    progress(row / rowCount, 'Writing rows');
    let text = '';
    while (row < rowCount && text.length < PIECE_LENGTH) text += textOf(row++);
    yield Buffer.from(text);
  }
}
