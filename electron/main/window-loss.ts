import { dialog, type BrowserWindow } from 'electron';
import type { Tasks } from './tasks';

/** A page that crashes is reloaded, and knows nothing of work that the old one began: that is stopped, and this says so. */
export function explainWindowLoss(window: BrowserWindow, tasks: Tasks): void {
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    const wasBusy = tasks.cancelAll();
    void dialog.showMessageBox(window, {
      type: 'warning',
      title: 'Lacuna',
      message: 'The window stopped unexpectedly, perhaps for lack of memory.',
      detail: `Your data and results are safe.${wasBusy ? ' The work in progress was stopped: start it again.' : ''}`,
    });
  });
}
