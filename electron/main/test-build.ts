import { app, type BrowserWindow } from 'electron';

/** Packaging gives the app this name when it rests on the offline Electron. */
export const isTestBuild = (): boolean => app.name === 'Lacuna test build';

/** Keeps the warning in the title bar, whatever the study sets there. */
export function markAsTestBuild(window: BrowserWindow): void {
  const setTitle = window.setTitle.bind(window);
  window.setTitle = (title) => setTitle(`${title} – TEST BUILD, not for patient data`);
  window.setTitle(window.getTitle());
}
