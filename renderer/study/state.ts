import { countOf } from '../../core/common/words';
import type { Recoverable } from '../../core/study/autosave';
import type { Snapshot, StudyStatus } from '../../electron/bridge';
import { bridge } from '../state/bridge';
import { openData, showData } from '../state/data';
import { draftStore, keepDraftTo } from '../state/draft';
import { stepStore } from '../state/navigation';
import { announceFailure, noticeStore } from '../state/notice';
import { runAgain } from '../state/runs';
import { snapshotStore } from '../state/snapshot';
import { createStore } from '../state/store';
import { track } from '../state/tasks';

export const studyStore = createStore<StudyStatus | undefined>(undefined);
/** Unsaved work that other windows left behind, and that the analyst has not yet dealt with. */
export const recoverableStore = createStore<Recoverable[]>([]);

const NOT_SAVED = 'The study was not saved';

export async function saveStudy(how: 'save' | 'save as'): Promise<void> {
  if (noticeStore.get()?.title === NOT_SAVED) noticeStore.set(undefined);
  const outcome = await bridge.request('save', how);
  if (outcome.ok) return;
  announceFailure(NOT_SAVED, outcome.failure);
  const notice = noticeStore.get();
  if (notice?.title !== NOT_SAVED || !snapshotStore.get()) return;
  const remedy = { label: 'Save as…', act: () => void saveStudy('save as') };
  noticeStore.set({ ...notice, text: `${notice.text} Your work is still open.`, remedy });
}

export function setAside(id: string): void {
  recoverableStore.set(recoverableStore.get().filter((other) => other.id !== id));
}

export async function recover(id: string): Promise<void> {
  if (await openData({ from: 'autosave', id })) setAside(id);
}

export async function discard(id: string): Promise<void> {
  const outcome = await bridge.request('discardAutosave', id);
  if (outcome.ok) setAside(id);
  else announceFailure('Nothing was discarded', outcome.failure);
}

export async function replaceData(): Promise<void> {
  const outcome = await track('open', bridge.request('replaceData'));
  if (!outcome.ok) return announceFailure('The data were not replaced', outcome.failure);
  const { snapshot, notices } = outcome.value;
  const before = snapshotStore.get();
  showData({ ...snapshot, draft: draftStore.get() });
  // The sample's first analysis came with its data, so the study may not hold the form yet.
  draftStore.set(draftStore.get());
  keepDraftTo(snapshot);
  stepStore.set('data');

  const { source, rowCount } = snapshot.data;
  const isStale = (from: Snapshot | undefined, id: number): boolean =>
    !!from?.runs.find((run) => run.id === id)?.outdated;
  const overtaken = snapshot.runs.map(({ id }) => id).filter((id) => isStale(snapshot, id) && !isStale(before, id));
  const stale = overtaken.length > 0 ? ['The results so far are kept, and marked stale.'] : [];
  noticeStore.set({
    title: `The study now uses ${source.fileName}, with ${countOf(rowCount, 'row')}`,
    text: [...notices, ...stale].join(' '),
    isNews: notices.length === 0,
    remedy: overtaken.length > 0 ? { label: 'Run them again', act: () => void runAllAgain(overtaken) } : undefined,
  });
}

/** Stops at the first that is refused or cancelled. */
async function runAllAgain(ids: number[]): Promise<void> {
  stepStore.set('results');
  for (const id of ids) {
    const { catalogue, runs } = snapshotStore.get()!;
    const run = runs.find((other) => other.id === id);
    if (!run) continue;
    await runAgain(catalogue, run);
    if (snapshotStore.get()!.runs.at(-1)?.id === runs.at(-1)?.id) return;
  }
}
