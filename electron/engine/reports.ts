import type { Outline, ReportInput } from '../../core/report/outline';
import type { ReportSettings } from '../../core/report/settings';
import { whyOutdated } from '../../core/study/provenance';
import type { Run } from '../../core/study/study';
import type { OpenTable } from './open-table';
import { commandOf } from './runs';

/** The writers are loaded when first asked for: Vega is slow to load, and nothing else in the engine needs it. */

export async function reportInput(table: OpenTable, runs: Run[], settings: ReportSettings): Promise<ReportInput> {
  const { dataset, threads } = table;
  return {
    dataset,
    profile: await threads.profile.call('profile', undefined),
    results: runs.map(({ result }) => result),
    numbers: runs.map(({ id }) => id),
    commands: runs.map(commandOf),
    notes: runs.map(({ note }) => note),
    stale: runs.map(({ provenance }) => whyOutdated(provenance, dataset)),
    settings,
    date: new Date(),
  };
}

export async function reportOutline(input: ReportInput): Promise<Outline> {
  return (await import('../../core/report/outline')).outlineReport(input);
}

export async function reportHtml(input: ReportInput): Promise<string> {
  return (await import('../../core/report/html')).renderReport(input);
}

export async function reportWord(input: ReportInput): Promise<Uint8Array> {
  return (await import('../../core/report/word/word')).renderWord(input);
}
