import type { Result } from '../../core/analysis/result';
import { runAnalysis, type RunSettings } from '../../core/analysis/run';
import { createThreads } from '../../core/compute/threads';
import { profileDataset } from '../../core/profile/profile';
import { resultBlocks } from '../../core/report/result-blocks';
import type { Dataset } from '../../core/table/dataset';
import type { Invocation } from './arguments';
import { equivalentCommand } from './equivalent';
import { exportRows, prepareExport } from './export';
import { resultJson } from './json';
import { parseChoices, parseRoles } from './plan';
import { parseProcedure } from './procedure-flags';
import { readingBlocks, withAnswers } from './questions';
import { namesOf, readInput } from './read';
import { wantedReports, writeReports } from './report';
import { print, printJson, textWidth, withProgress } from './terminal';
import { blocksAsText } from './text';

export async function runCommand(invocation: Invocation): Promise<void> {
  const choices = parseChoices(invocation);
  const reports = wantedReports(invocation);
  const rows = await prepareExport(invocation, choices.method);
  const { raw, dataset } = await readInput(invocation);
  const procedure = parseProcedure(invocation, namesOf(dataset));
  const plan = { ...choices, roles: parseRoles(invocation, dataset), procedure };
  const result = await withAnswers(dataset, () => withWorkers((settings) => runAnalysis(dataset, plan, settings)));

  // The result is printed first, so that it survives a file that cannot be written.
  if (invocation.flags.has('json')) printJson(resultJson(result, dataset));
  else printResult(result, dataset);
  if (reports.paths.length > 0) {
    const commands = [equivalentCommand(dataset.source.fileName, dataset.settings, result.plan)];
    await writeReports(reports, { dataset, profile: profileDataset(dataset), results: [result], commands });
  }
  if (rows.files.length > 0) await exportRows(rows, raw, dataset, result);
}

/** Lends `work` the threads and the progress line. */
export async function withWorkers<Value>(
  work: (settings: RunSettings) => Promise<Value>,
  workerUrl = new URL('./worker.js', import.meta.url),
): Promise<Value> {
  const threads = createThreads(workerUrl);
  try {
    return await withProgress((progress) => work({ progress, threads }));
  } finally {
    await threads.close();
  }
}

export function printResult(result: Result, dataset: Dataset): void {
  print(blocksAsText([...readingBlocks(dataset), ...resultBlocks(result)], textWidth()));
}
