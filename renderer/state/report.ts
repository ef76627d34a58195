import type { ReportSettings } from '../../core/report/settings';
import type { ReportFormat, Snapshot } from '../../electron/bridge';
import { bridge } from './bridge';
import { stepStore } from './navigation';
import { announceFailure, noticeStore } from './notice';
import { snapshotStore } from './snapshot';
import { createStore } from './store';

export const exportStore = createStore<{ writing?: ReportFormat; savedAs?: string }>({});

/** A stale result stays out, since the report describes the data as they are now. */
export function reportedRuns({ runs, report: { leftOut = [] } }: Snapshot): number[] {
  return runs.filter(({ id, outdated }) => !outdated && !leftOut.includes(id)).map(({ id }) => id);
}

/** The form shows the change at once; the engine's answer would lag behind the typing. */
export async function changeReport(change: Partial<ReportSettings>): Promise<void> {
  const snapshot = snapshotStore.get();
  if (!snapshot) return;
  const report = { ...snapshot.report, ...change };
  snapshotStore.set({ ...snapshot, report });
  if (exportStore.get().savedAs) exportStore.set({});
  const outcome = await bridge.request('changeReport', report);
  if (!outcome.ok) announceFailure('The report was not changed', outcome.failure);
}

export async function exportReport(format: ReportFormat): Promise<void> {
  const snapshot = snapshotStore.get();
  if (!snapshot || exportStore.get().writing) return;
  // From the menu too, the analyst sees which results go in.
  stepStore.set('report');
  noticeStore.set(undefined);
  exportStore.set({ writing: format });
  const outcome = await bridge.request('exportReport', { format, runs: reportedRuns(snapshot) });
  exportStore.set(outcome.ok ? { savedAs: outcome.value.fileName } : {});
  if (!outcome.ok) announceFailure('The report was not saved', outcome.failure);
}

export async function showExport(how: 'open' | 'folder'): Promise<void> {
  const outcome = await bridge.request('showExport', how);
  if (!outcome.ok) announceFailure('The report was not opened', outcome.failure);
}
