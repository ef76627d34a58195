import type { ColumnChange, Opening, Outcome, RecentFile, Snapshot } from '../../electron/bridge';
import { bridge } from './bridge';
import { startDraft } from './draft';
import { stepStore } from './navigation';
import { announceFailure, noticeStore } from './notice';
import { exportStore } from './report';
import { snapshotStore } from './snapshot';
import { createStore } from './store';
import { track } from './tasks';

export const recentStore = createStore<RecentFile[]>([]);
/** The position of the column whose settings are shown. */
export const selectedColumnStore = createStore(0);

export function showData(snapshot: Snapshot): void {
  startDraft(snapshot);
  snapshotStore.set(snapshot);
  selectedColumnStore.set(0);
  noticeStore.set(undefined);
  exportStore.set({});
  stepStore.set('data');
}

async function receive(reading: Promise<Outcome<Snapshot>>): Promise<void> {
  const outcome = await track('open', reading);
  if (outcome.ok) showData(outcome.value);
  else announceFailure('The file was not opened', outcome.failure);
}

export function openData(opening: Opening): Promise<void> {
  return receive(bridge.request('open', opening));
}

export async function openDropped(files: FileList): Promise<void> {
  if (files.length > 1) noticeStore.set({ title: 'Nothing was opened', text: 'Drop one file at a time.' });
  else if (files.length === 1) await receive(bridge.openDropped(files[0]));
}

export async function changeColumn(change: ColumnChange): Promise<Outcome<Snapshot>> {
  const outcome = await bridge.request('changeColumn', change);
  if (outcome.ok) snapshotStore.set(outcome.value);
  return outcome;
}
