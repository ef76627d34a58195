import type { Procedure } from '../../core/analysis/plan';
import type { BackendStatus, Catalogue, Draft, Failure, Outcome, RunSummary, Snapshot } from '../../electron/bridge';
import { announce } from './announcement';
import { bridge } from './bridge';
import { draftOf, draftStore, replaceDraft } from './draft';
import { stepStore } from './navigation';
import { announceFailure, noticeStore } from './notice';
import { snapshotStore } from './snapshot';
import { createStore } from './store';
import { progressStores, track } from './tasks';

export const backendStore = createStore<BackendStatus | undefined>(undefined);
/** Where undefined or removed, the latest is shown. */
export const selectedRunStore = createStore<number | undefined>(undefined);
/** Why the last run gave no result. It holds only for the form and the data that it came from. */
export const runFailureStore = createStore<{ failure: Failure; draft: Draft; revision: string } | undefined>(undefined);

export async function runDraft(): Promise<void> {
  const revision = snapshotStore.get()?.revision;
  if (!revision || progressStores.run.get()) return;
  const draft = draftStore.get();
  runFailureStore.set(undefined);
  stepStore.set('analysis');
  startProgress();

  const outcome = await track('run', bridge.request('run', draft));
  const isWatching = stepStore.get() === 'analysis';
  if (outcome.ok) {
    showNewResult(outcome.value);
    if (isWatching) stepStore.set('results');
  } else {
    runFailureStore.set({ failure: outcome.failure, draft, revision });
    if (!isWatching || draft !== draftStore.get()) announceFailure('The analysis gave no result', outcome.failure);
  }
}

export function runProcedure({ id }: RunSummary, procedure: Procedure): Promise<void> {
  return runFromResult(() => bridge.request('runProcedure', { run: id, procedure }));
}

/** Gives a new result from the same choices. The old one and the Analysis form stay as they are. */
export function runAgain(catalogue: Catalogue, run: RunSummary): Promise<void> {
  const { procedure } = run.plan;
  if (procedure) return runProcedure(run, procedure);
  return runFromResult(() => bridge.request('run', draftOf(catalogue, run.plan)));
}

async function runFromResult(start: () => Promise<Outcome<Snapshot>>): Promise<void> {
  if (progressStores.run.get()) return;
  noticeStore.set(undefined);
  startProgress();
  const outcome = await track('run', start());
  if (!outcome.ok) return announceFailure('The analysis gave no result', outcome.failure);
  showNewResult(outcome.value);
}

function startProgress(): void {
  progressStores.run.set({ fraction: 0, stage: 'Starting' });
  announce('The analysis has started.');
}

function showNewResult(snapshot: Snapshot): void {
  const run = snapshot.runs.at(-1);
  snapshotStore.set(snapshot);
  selectedRunStore.set(run?.id);
  if (run) announce(`Result ${run.id} is ready.`);
}

export async function changeNote(run: number, text: string): Promise<void> {
  const outcome = await bridge.request('changeNote', { run, text });
  if (outcome.ok) snapshotStore.set(outcome.value);
  else announceFailure('The note was not kept', outcome.failure);
}

export function reviseRun(catalogue: Catalogue, { plan }: RunSummary): void {
  replaceDraft(draftOf(catalogue, plan));
  stepStore.set('analysis');
}

export async function removeRun(id: number): Promise<void> {
  const outcome = await bridge.request('removeRun', id);
  if (!outcome.ok) return announceFailure('The result was not removed', outcome.failure);
  snapshotStore.set(outcome.value);
  announce(`Result ${id} was removed.`);
}
