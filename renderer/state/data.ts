import type { ReadSettings } from '../../core/table/dataset';
import type { Failure, Opening, Outcome, RecentFile, Snapshot } from '../../electron/bridge';
import { countToCheck } from '../data/remarks';
import { announce } from './announcement';
import { bridge } from './bridge';
import { activeRowStore, previewStore, selectedColumnStore, tabStore } from './data-view';
import { restoreDraft } from '../study/kept-draft';
import { keepDraftTo, startDraft } from './draft';
import { historyStore, NO_HISTORY, record, type Direction } from './history';
import { stepStore } from './navigation';
import { announceFailure, noticeStore } from './notice';
import { exportStore } from './report';
import { selectedRunStore } from './runs';
import { snapshotStore } from './snapshot';
import { createStore } from './store';
import { track } from './tasks';

export const recentStore = createStore<RecentFile[]>([]);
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
  restoreDraft(snapshot);
  selectedRunStore.set(undefined);
  snapshotStore.set(snapshot);
  startView(snapshot);
  previewStore.set(undefined);
  noticeStore.set(undefined);
  exportStore.set({});
  stepStore.set(snapshot.runs.length > 0 ? 'results' : 'data');
  announce('The file is open.');
}

function startView({ data }: Snapshot): void {
  selectedColumnStore.set(0);
  activeRowStore.set({ row: 0 });
  tabStore.set(countToCheck(data) > 0 ? 'check' : 'column');
}

async function receive(reading: Promise<Outcome<Snapshot>>): Promise<boolean> {
  const outcome = await track('open', reading);
  if (outcome.ok) showData(outcome.value);
  else announceFailure('The file was not opened', outcome.failure);
  if (!outcome.ok && outcome.failure.kind === 'refusal') await offerPreview(outcome.failure);
  return outcome.ok;
}

/** Where the first lines of a refused file can be shown, other settings may open it. */
async function offerPreview(refusal: Failure): Promise<void> {
  const notice = noticeStore.get();
  const preview = await bridge.request('preview', { of: 'refused' });
  if (!preview.ok || !notice || noticeStore.get() !== notice) return;
  noticeStore.set({ ...notice, remedy: { label: 'Change how it is read…', act: () => previewStore.set({ refusal }) } });
}

/** Resolves to why the file was refused again, if it was. */
export async function openRefused(settings: ReadSettings): Promise<Failure | undefined> {
  const outcome = await track('open', bridge.request('open', { from: 'refused', settings }));
  if (!outcome.ok) return outcome.failure;
  showData(outcome.value);
  return undefined;
}

/** Resolves to whether it was opened. */
export function openData(opening: Opening): Promise<boolean> {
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
    announce(direction === 'undo' ? 'The change was undone.' : 'The change was made.');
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

export async function addDictionary(): Promise<void> {
  if (!snapshotStore.get()) return noticeStore.set({ title: 'No file is open', text: 'Open the REDCap export first.' });
  const chosen = await bridge.request('chooseDictionary');
  const failure = chosen.ok
    ? await trySettings((settings) => ({ ...settings, dictionary: chosen.value }))
    : chosen.failure;
  if (failure) announceFailure('The dictionary was not added', failure);
  else stepStore.set('data');
}

export function settingsOfSheet(sheet: string): ReadSettings {
  return { ...sheetSettings.get(sheet), sheet };
}

function showChange({ data: before }: Snapshot, snapshot: Snapshot): void {
  const { source, columns } = snapshot.data;
  const selected = before.columns[selectedColumnStore.get()]?.name;
  sheetSettings.set(before.source.sheet, before.settings);
  if (source.sheet === before.source.sheet) {
    keepDraftTo(snapshot);
    selectedColumnStore.set(
      Math.max(
        0,
        columns.findIndex(({ name }) => name === selected),
      ),
    );
  } else {
    startDraft(snapshot);
    startView(snapshot);
  }
  snapshotStore.set(snapshot);
  exportStore.set({});
  noticeStore.set(undefined);
}
