import { portableModel, type PortableModel } from '../../core/analysis/apply-model';
import { rowsOfResult } from '../../core/analysis/export-rows';
import { prepareJob, type Job } from '../../core/analysis/job';
import type { Result } from '../../core/analysis/result';
import type { Progress } from '../../core/common/progress';
import { Refusal } from '../../core/common/refusal';
import type { Mechanism } from '../../core/methods/vocabulary';
import type { Block } from '../../core/report/document';
import type { SectionRequest } from '../../core/report/profile-sections';
import { resultBlocks } from '../../core/report/result-blocks';
import { exportBlocks } from '../../core/report/row-blocks';
import type { ReadSettings } from '../../core/table/dataset';
import { pageOfRows } from '../../core/table/page';
import type { RowFile } from '../../core/table/write/write';
import type { CellRange, Draft, Review, Snapshot } from '../bridge';
import { OpenTable, type Origin } from './open-table';
import { provenanceOf, whyOutdated, type Provenance } from './provenance';
import { catalogue, planOfDraft } from './review';
import { startWriting, stopWriting } from './row-writer';
import { summariseRun, type Run } from './runs';
import { serve } from './serve';

/** The process that holds one data set, its profile and the results. Each file is opened in a new one. */

let table: OpenTable;
const runs = new Map<number, Run>();

function snapshot(): Snapshot {
  const { revision, summary, dataset, suggestion } = table;
  const summaries = [...runs.values()].map((run) => summariseRun(run, dataset));
  return { revision, data: summary, runs: summaries, catalogue: catalogue(), suggestion };
}

function findRun(id: number): Run {
  const run = runs.get(id);
  if (!run) throw new Refusal('That result has been removed.');
  return run;
}

/** Nothing leaves the app from a result that no longer describes the open data. */
function currentResult(id: number): Result {
  const run = findRun(id);
  const reason = whyOutdated(run.provenance, table.dataset);
  if (reason) throw new Refusal(`Result ${id} does not describe the open data. ${reason} Run it again.`);
  return run.result;
}

const engine = {
  async open({ origin, settings }: { origin: Origin; settings?: ReadSettings }, progress: Progress): Promise<Snapshot> {
    table = await OpenTable.read(origin, settings, progress);
    return snapshot();
  },
  snapshot,
  changeSettings(settings: ReadSettings): Snapshot {
    table = table.replace(settings);
    return snapshot();
  },
  cells({ firstRow, rowCount, firstColumn, columnCount }: CellRange): (string | null)[][] {
    return pageOfRows(table.dataset, firstRow, rowCount, firstColumn, columnCount);
  },
  profileBlocks: (): Promise<Block[]> => table.threads.profile.call('profileBlocks', undefined),
  profileSection: (request: SectionRequest): Promise<Block[]> => table.threads.sections.call('profileSection', request),
  evidence: (): Promise<Record<Mechanism, string>> => table.threads.profile.call('evidence', undefined),
  review: (draft: Draft): Promise<Review> => table.threads.checks.call('review', draft),
  prepare(draft: Draft): { job: Job; provenance: Provenance } {
    const job = prepareJob(table.dataset, planOfDraft(table.dataset, draft));
    return { job, provenance: provenanceOf(table.dataset, job.plan) };
  },
  addRuns(added: Run[]): Snapshot {
    for (const run of added) runs.set(run.id, run);
    return snapshot();
  },
  removeRun(id: number): Snapshot {
    runs.delete(id);
    return snapshot();
  },
  resultBlocks(id: number): Block[] {
    return resultBlocks(findRun(id).result, { patientLevel: true });
  },
  async report(ids: number[]): Promise<string> {
    const { dataset, threads } = table;
    const results = ids.map(currentResult);
    const profile = await threads.profile.call('profile', undefined);
    // Vega is slow to load, and nothing else here needs it.
    const { renderReport } = await import('../../core/report/html');
    return renderReport({ dataset, profile, results, numbers: ids, date: new Date() });
  },
  rowBlocks(id: number): Block[] {
    const result = currentResult(id);
    const used = Object.values(result.plan.roles).flat();
    return exportBlocks(rowsOfResult(table.raw, table.dataset, result), used, result.model);
  },
  writeRows({ run, ...file }: RowFile & { run: number }, progress: Progress): Promise<void> {
    return startWriting(rowsOfResult(table.raw, table.dataset, currentResult(run)), file, progress);
  },
  stopWriting,
  model(id: number): PortableModel {
    return portableModel(currentResult(id), table.dataset);
  },
};

export type EngineService = typeof engine;

serve(engine);
