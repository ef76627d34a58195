import type { Failure } from '../../electron/bridge';
import { failureText } from './bridge';
import { createStore } from './store';

export interface Notice {
  title: string;
  text: string;
  /** Where it tells of something that went well. */
  isNews?: boolean;
  remedy?: { label: string; act(): void };
}

/** The last thing that went wrong, shown above every step until it is dismissed. */
export const noticeStore = createStore<Notice | undefined>(undefined);

export function announceFailure(title: string, failure: Failure): void {
  if (failure.kind !== 'cancelled') noticeStore.set({ title, text: failureText(failure) });
}
