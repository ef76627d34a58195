import type { ReadSettings } from '../../core/table/dataset';
import { createStore } from './store';

export type Direction = 'undo' | 'redo';

/** The settings to which each direction leads, the nearest last. */
export type History = Record<Direction, readonly ReadSettings[]>;

export const NO_HISTORY: History = { undo: [], redo: [] };

export const historyStore = createStore(NO_HISTORY);

/** Notes that the settings `left` were replaced: by a new change, or by a move through the history. */
export function record(left: ReadSettings, direction?: Direction): void {
  const { undo, redo } = historyStore.get();
  if (direction === 'undo') historyStore.set({ undo: undo.slice(0, -1), redo: [...redo, left] });
  else historyStore.set({ undo: [...undo, left], redo: direction ? redo.slice(0, -1) : [] });
}
