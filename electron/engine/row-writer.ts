import type { Progress } from '../../core/common/progress';
import type { RowTable } from '../../core/table/write/row-table';
import { writeRows, type RowFile } from '../../core/table/write/write';

/** Writing yields between pieces, so it can be stopped without ending the process. */

let writing: AbortController | undefined;

export function startWriting(table: RowTable, file: RowFile, progress: Progress): Promise<void> {
  writing = new AbortController();
  return writeRows(table, file, progress, writing.signal);
}

export function stopWriting(): void {
  writing?.abort();
}
