import { createStore } from './store';

/** The count makes the same words news again. */
export const announcementStore = createStore({ text: '', count: 0 });

/** Tells a screen reader what the eye would notice by itself. */
export function announce(text: string): void {
  announcementStore.set({ text, count: announcementStore.get().count + 1 });
}
