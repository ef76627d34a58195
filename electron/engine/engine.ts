import { portableModel } from '../../core/analysis/apply-model';
import { rowsOfResult } from '../../core/analysis/export-rows';
import { prepareJob, type Job } from '../../core/analysis/job';
import type { Plan, Procedure } from '../../core/analysis/plan';
import type { ProcedureChoice } from '../../core/analysis/procedures';
import type { Result } from '../../core/analysis/result';
import type { Progress } from '../../core/common/progress';
import { Refusal, type Problem } from '../../core/common/refusal';
import { formatCount } from '../../core/common/words';
import type { Mechanism } from '../../core/methods/vocabulary';
import type { Block } from '../../core/report/document';
import type { ReportInput } from '../../core/report/outline';
import type { DrawnChart } from '../../core/report/outputs/chart-file';
import type { SectionName, SectionRequest } from '../../core/report/profile-sections';
import { resultBlocks } from '../../core/report/result-blocks';
import { exportBlocks } from '../../core/report/row-blocks';
import { DEFAULT_REPORT_SETTINGS, type ReportSettings } from '../../core/report/settings';
import { expectationsOf, readNewData, type Expectations } from '../../core/study/new-data';
import { provenanceOf, whyOutdated } from '../../core/study/provenance';
import type { Run, Study } from '../../core/study/study';
import type { Dataset, ReadSettings } from '../../core/table/dataset';
import { pageOfCells } from '../../core/table/page';
import type { RowFile } from '../../core/table/write/write';
import type { CellPage, CellRange, Draft, Review, Snapshot } from '../bridge';
import { FILE_WORK } from './file-work';
import type { ApplyJob } from './new-patients';
import { OpenTable, type Origin } from './open-table';
import { reportHtml, reportInput, reportOutline, reportWord } from './reports';
import { catalogue, planOfDraft } from './review';
import { startWriting, stopWriting } from './row-writer';
import { summariseRun } from './runs';
import { serve } from './serve';

/** The process that holds one data set, its profile and the results. Each file is opened in a new one. */

/** These fit models. They share a thread, and so those fits, with the evidence and the report; the counts have their own. */
const SLOW_SECTIONS = new Set<string>(['findings', 'mcar', 'predictors'] satisfies SectionName[]);

let table: OpenTable;
const runs = new Map<number, Run>();
let report = DEFAULT_REPORT_SETTINGS;

function snapshot(): Snapshot {
  const { revision, summary, dataset, suggestion } = table;
  const summaries = [...runs.values()].map((run) => summariseRun(run, dataset));
  return { revision, data: summary, runs: summaries, catalogue: catalogue(), suggestion, report };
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

/** What came of reading a file. */
export interface Reading {
  sha256: string;
  settings: ReadSettings;
  notices: string[];
}

/** A job, and what its result must remember of the data. */
export type Prepared = { job: Job } & Pick<Run, 'provenance' | 'settings'>;

function prepare(dataset: Dataset, plan: Plan, problems?: Problem[]): Prepared {
  const job = prepareJob(dataset, plan, problems);
  return { job, provenance: provenanceOf(dataset, job.plan), settings: dataset.settings };
}

function reportOn(ids: number[]): Promise<ReportInput> {
  return reportInput(table, ids.map(findRun), report);
}

function exportedReportOn(ids: number[]): Promise<ReportInput> {
  ids.forEach(currentResult);
  return reportOn(ids);
}

const engine = {
  ...FILE_WORK,
  async open({ origin, settings }: { origin: Origin; settings: ReadSettings }, progress: Progress): Promise<Reading> {
    table = await OpenTable.read(origin, settings, progress);
    return { sha256: table.dataset.source.sha256, settings, notices: [] };
  },
  async openNewData(
    { path, expected }: { path: string; expected: Expectations },
    progress: Progress,
  ): Promise<Reading> {
    const { raw, dataset, notices } = await readNewData(path, expected, progress);
    table = new OpenTable(raw, dataset.settings);
    return { sha256: raw.source.sha256, settings: dataset.settings, notices };
  },
  expectations: (): Expectations =>
    expectationsOf(
      table.dataset,
      [...runs.values()].map(({ result }) => result.plan),
    ),
  restore(study: Pick<Study, 'runs' | 'report'>): Snapshot {
    for (const run of study.runs) runs.set(run.id, run);
    report = study.report;
    return snapshot();
  },
  snapshot,
  changeSettings(settings: ReadSettings): Snapshot {
    table = table.replace(settings);
    return snapshot();
  },
  cells({ firstRow, rowCount, firstColumn, columnCount }: CellRange): CellPage {
    const { dataset } = table;
    const cells = pageOfCells(dataset, firstRow, rowCount, firstColumn, columnCount);
    return { cells, fileRows: cells.map((_, row) => 1 + (dataset.sourceRows?.[firstRow + row] ?? firstRow + row)) };
  },
  findRow(fileRow: number): number {
    const row = table.dataset.sourceRows?.indexOf(fileRow - 1) ?? fileRow - 1;
    if (row < 0)
      throw new Refusal(`A filter leaves out row ${formatCount(fileRow)}. Remove it under Prepare to see the row.`);
    return row;
  },
  profileSection(request: SectionRequest): Promise<Block[]> {
    const { profile, sections } = table.threads;
    return (SLOW_SECTIONS.has(request.section) ? profile : sections).call('profileSection', request);
  },
  evidence: (): Promise<Record<Mechanism, string>> => table.threads.profile.call('evidence', undefined),
  review: (draft: Draft): Promise<Review> => table.threads.checks.call('review', draft),
  async prepare(draft: Draft): Promise<Prepared> {
    const { dataset, threads } = table;
    // Which method is advised takes every method's checks, and that thread has mostly done them already.
    const method = draft.method ?? (await threads.checks.call('review', draft)).method;
    const plan = planOfDraft({ ...draft, method });
    return prepare(dataset, plan, await threads.checks.call('check', plan));
  },
  procedureChoices: (run: number): Promise<ProcedureChoice[]> =>
    table.threads.checks.call('procedureChoices', findRun(run).result.plan),
  prepareProcedure({ run, procedure }: { run: number; procedure: Procedure }): Prepared {
    return prepare(table.dataset, { ...findRun(run).result.plan, procedure });
  },
  changeNote({ run, text }: { run: number; text: string }): Snapshot {
    runs.set(run, { ...findRun(run), note: text });
    return snapshot();
  },
  changeReport(settings: ReportSettings): Snapshot {
    report = settings;
    return snapshot();
  },
  addRun(run: Run): Snapshot {
    runs.set(run.id, run);
    return snapshot();
  },
  removeRun(id: number): Snapshot {
    runs.delete(id);
    return snapshot();
  },
  resultBlocks(id: number): Block[] {
    return resultBlocks(findRun(id).result, { patientLevel: true });
  },
  reportBlocks: (ids: number[]) => reportOn(ids).then(reportOutline),
  reportHtml: (ids: number[]) => exportedReportOn(ids).then(reportHtml),
  reportWord: (ids: number[]) => exportedReportOn(ids).then(reportWord),
  chartFile: async (chart: DrawnChart): Promise<string | Uint8Array> =>
    (await import('../../core/report/outputs/chart-file')).chartFile(chart),
  rowBlocks(id: number): Block[] {
    const result = currentResult(id);
    const used = Object.values(result.plan.roles).flat();
    return exportBlocks(rowsOfResult(table.raw, table.dataset, result), used, result.model);
  },
  writeRows({ run, ...file }: RowFile & { run: number }, progress: Progress): Promise<void> {
    return startWriting(rowsOfResult(table.raw, table.dataset, currentResult(run)), file, progress);
  },
  stopWriting,
  model(id: number): Pick<ApplyJob, 'model'> {
    const result = currentResult(id);
    return { model: portableModel(result, table.dataset) };
  },
};

export type EngineService = typeof engine;

serve(engine);
