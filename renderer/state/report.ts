import type { ReportFormat, RunSummary } from '../../electron/bridge';
import { bridge } from './bridge';
import { stepStore } from './navigation';
import { announceFailure, noticeStore } from './notice';
import { snapshotStore } from './snapshot';
import { createStore } from './store';

/** The results that the analyst has unticked. */
export const leftOutStore = createStore<readonly number[]>([]);
export const exportStore = createStore<{ writing?: ReportFormat; savedAs?: string }>({});

export function isReported(run: RunSummary, leftOut: readonly number[]): boolean {
  return !run.outdated && !leftOut.includes(run.id);
}

export function setReported(id: number, reported: boolean): void {
  const others = leftOutStore.get().filter((other) => other !== id);
  leftOutStore.set(reported ? others : [...others, id]);
}

export async function exportReport(format: ReportFormat): Promise<void> {
  const snapshot = snapshotStore.get();
  if (!snapshot || exportStore.get().writing) return;
  // From the menu too, the analyst sees which results go in.
  stepStore.set('report');
  noticeStore.set(undefined);
  exportStore.set({ writing: format });
  const runs = snapshot.runs.filter((run) => isReported(run, leftOutStore.get())).map((run) => run.id);
  const outcome = await bridge.request('exportReport', { format, runs });
  exportStore.set(outcome.ok ? { savedAs: outcome.value.fileName } : {});
  if (!outcome.ok) announceFailure('The report was not saved', outcome.failure);
}

export async function showExport(how: 'open' | 'folder'): Promise<void> {
  const outcome = await bridge.request('showExport', how);
  if (!outcome.ok) announceFailure('The report was not opened', outcome.failure);
}
