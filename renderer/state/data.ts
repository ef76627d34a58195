import type { ReadSettings } from '../../core/table/dataset';
import type { Failure, Opening, Outcome, RecentFile, Snapshot } from '../../electron/bridge';
import { bridge } from './bridge';
import { keepDraftTo, startDraft } from './draft';
import { historyStore, NO_HISTORY, record, type Direction } from './history';
import { stepStore } from './navigation';
import { announceFailure, noticeStore } from './notice';
import { exportStore } from './report';
import { snapshotStore } from './snapshot';
import { createStore } from './store';
import { track } from './tasks';

export const recentStore = createStore<RecentFile[]>([]);
/** The position of the column whose settings are shown. */
export const selectedColumnStore = createStore(0);
/** Whether a change of settings is being applied. */
export const changingStore = createStore(false);

/** The choices made on the open workbook's other sheets, for when the analyst turns back to them. */
const sheetSettings = new Map<string | undefined, ReadSettings>();
let changes: Promise<unknown> = Promise.resolve();
let filesShown = 0;

export function showData(snapshot: Snapshot): void {
  filesShown++;
  sheetSettings.clear();
  historyStore.set(NO_HISTORY);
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

/** The next settings, given those in force when its turn comes. Undefined for no change. */
export type Revision = (settings: ReadSettings) => ReadSettings | undefined;

/** Changes take turns, so that a quick second one builds on the first. Resolves to why it was not made, if it was not. */
export function trySettings(revise: Revision, direction?: Direction): Promise<Failure | undefined> {
  const file = filesShown;
  const change = changes.then(async () => {
    const before = snapshotStore.get();
    if (!before || file !== filesShown) return CANCELLED;
    const next = revise(before.data.settings);
    if (!next || (!direction && JSON.stringify(next) === JSON.stringify(before.data.settings))) return undefined;
    changingStore.set(true);
    const outcome = await track('open', bridge.request('changeSettings', next));
    changingStore.set(false);
    if (file !== filesShown) return CANCELLED;
    if (!outcome.ok) return outcome.failure;
    record(before.data.settings, direction);
    showChange(before, outcome.value);
    return undefined;
  });
  changes = change.catch(() => undefined);
  return change;
}

const CANCELLED: Failure = { kind: 'cancelled', message: '', columns: [] };

/** Replaces the settings, as one step that can be undone. A refusal is shown, and leaves all as it was. */
export async function changeSettings(next: ReadSettings | Revision): Promise<boolean> {
  if (typeof next !== 'function' && changingStore.get()) {
    noticeStore.set({ title: 'Nothing was changed', text: 'The last change was still being applied. Try again.' });
    return false;
  }
  const failure = await trySettings(typeof next === 'function' ? next : () => next);
  if (failure) announceFailure('Nothing was changed', failure);
  return !failure;
}

export async function travel(direction: Direction): Promise<void> {
  if (historyStore.get()[direction].length === 0) return;
  // The analyst sees what is undone.
  stepStore.set('data');
  const failure = await trySettings(() => historyStore.get()[direction].at(-1), direction);
  if (failure) announceFailure('Nothing was changed', failure);
}

export function settingsOfSheet(sheet: string): ReadSettings {
  return { ...sheetSettings.get(sheet), sheet };
}

function showChange({ data: before }: Snapshot, snapshot: Snapshot): void {
  const { source, columns } = snapshot.data;
  const selected = before.columns[selectedColumnStore.get()]?.name;
  sheetSettings.set(before.source.sheet, before.settings);
  if (source.sheet === before.source.sheet) keepDraftTo(snapshot);
  else startDraft(snapshot);
  snapshotStore.set(snapshot);
  selectedColumnStore.set(
    Math.max(
      0,
      columns.findIndex(({ name }) => name === selected),
    ),
  );
  exportStore.set({});
  noticeStore.set(
    source.sha256 === before.source.sha256
      ? undefined
      : { title: `${source.fileName} has changed since it was opened`, text: 'You now see the new version.' },
  );
}
