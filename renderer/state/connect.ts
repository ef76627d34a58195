import type { AppEvent, Command } from '../../electron/bridge';
import { keepDraftInStudy } from '../study/kept-draft';
import { recoverableStore, replaceData, saveStudy, studyStore } from '../study/state';
import { bridge } from './bridge';
import { addDictionary, openData, recentStore, showData } from './data';
import { previewStore } from './data-view';
import { snapshotStore } from './snapshot';
import { editCommand, listenForUndoKeys } from './undo';
import { stepStore } from './navigation';
import { announceFailure } from './notice';
import { exportReport } from './report';
import { backendStore, runDraft } from './runs';
import { progressStores, reportProgress } from './tasks';

function obey(command: Command): unknown {
  switch (command.do) {
    case 'open':
      return openData(command.opening);
    case 'save':
    case 'save as':
      return saveStudy(command.do);
    case 'replace data':
      return replaceData();
    case 'show':
      return stepStore.set(command.step);
    case 'export':
      return exportReport(command.format);
    case 'run':
      return runDraft();
    case 'preview':
      return snapshotStore.get() && !previewStore.get() && previewStore.set({});
    case 'add dictionary':
      return !previewStore.get() && addDictionary();
    case 'undo':
    case 'redo':
      return editCommand(command.do);
    case 'cancel':
      return bridge.request('cancel', progressStores.open.get() ? 'open' : progressStores.rows.get() ? 'rows' : 'run');
  }
}

function receive(event: AppEvent): unknown {
  switch (event.kind) {
    case 'command':
      return obey(event.command);
    case 'progress':
      return reportProgress(event.task, event);
    case 'backend':
      return backendStore.set(event.backend);
    case 'study':
      return studyStore.set(event.status);
    case 'recent':
      return recentStore.set(event.recent);
  }
}

export function listen(): void {
  bridge.listen((event) => void receive(event));
  listenForUndoKeys();
  keepDraftInStudy();
}

/** Takes up what the main process holds. */
export async function connect(): Promise<void> {
  const outcome = await bridge.request('start');
  if (!outcome.ok) return announceFailure('The data could not be restored', outcome.failure);
  const { recent, recoverable, backend, snapshot, hasHandedFile } = outcome.value;
  recentStore.set(recent);
  recoverableStore.set(recoverable);
  if (backend) backendStore.set(backend);
  if (snapshot) showData(snapshot);
  if (hasHandedFile) await openData({ from: 'handed' });
}
