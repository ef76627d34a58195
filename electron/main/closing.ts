import { dialog, type BrowserWindow } from 'electron';
import { messageOf } from '../../core/common/message-of';
import { Cancelled } from '../bridge-outcome';
import type { StudyKeeper } from './study-keeper';

/** Closing the window, or quitting, waits until unsaved work is saved or given up. */
export function guardClosing(window: BrowserWindow, keeper: StudyKeeper): void {
  let isAsking = false;
  window.on('close', async (event) => {
    event.preventDefault();
    if (isAsking) return;
    isAsking = true;
    try {
      // A run may finish while the question is on show.
      await keeper.confirmLeaving(await keeper.confirmLeaving());
      await keeper.close();
      window.destroy();
    } catch (error) {
      if (error instanceof Cancelled) return;
      const message = 'The study was not saved, so it stays open.';
      await dialog.showMessageBox(window, { type: 'error', title: 'Lacuna', message, detail: messageOf(error) });
    } finally {
      isAsking = false;
    }
  });
}
