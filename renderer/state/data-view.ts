import type { Failure } from '../../electron/bridge';
import { bridge } from './bridge';
import { announceFailure, noticeStore } from './notice';
import { createStore } from './store';

/** What the Data step is showing. */

export type Tab = 'check' | 'column' | 'prepare' | 'rules';

export const tabStore = createStore<Tab>('column');
/** The position of the column whose settings are shown. */
export const selectedColumnStore = createStore(0);
/** The grid's active row. `reveal` asks the grid to scroll to it. */
export const activeRowStore = createStore<{ row: number; reveal?: boolean }>({ row: 0 });
/** Set while the preview is open: of the open file, or of the one that met this refusal. */
export const previewStore = createStore<{ refusal?: Failure } | undefined>(undefined);

/** `fileRow` counts the file's data rows from 1, whatever the filters keep. */
export async function jumpTo(fileRow: number, column: number): Promise<void> {
  const outcome = await bridge.request('findRow', fileRow);
  if (!outcome.ok) return announceFailure('The cell cannot be shown', outcome.failure);
  noticeStore.set(undefined);
  selectedColumnStore.set(column);
  activeRowStore.set({ row: outcome.value, reveal: true });
}
