import type { Plan } from '../../core/analysis/plan';
import type { Result } from '../../core/analysis/result';
import { runAnalysis } from '../../core/analysis/run';
import { createThreads } from '../../core/compute/threads';
import { profileDataset } from '../../core/profile/profile';
import { resultBlocks } from '../../core/report/result-blocks';
import type { Dataset } from '../../core/table/dataset';
import type { Invocation } from './arguments';
import { exportRows, prepareExport } from './export';
import { resultJson } from './json';
import { parseChoices, parseRoles } from './plan';
import { parseProcedure } from './procedure-flags';
import { readingBlocks, withAnswers } from './questions';
import { namesOf, readInput } from './read';
import { reportPaths, writeReports } from './report';
import { print, printJson, textWidth, withProgress } from './terminal';
import { blocksAsText } from './text';

export async function runCommand(invocation: Invocation): Promise<void> {
  const choices = parseChoices(invocation);
  const reports = reportPaths(invocation);
  const rows = await prepareExport(invocation, choices.method);
  const { raw, dataset } = await readInput(invocation);
  const procedure = parseProcedure(invocation, namesOf(dataset));
  const plan = { ...choices, roles: parseRoles(invocation, dataset), procedure };
  const result = await withAnswers(dataset, () => analyse(dataset, plan, new URL('./worker.js', import.meta.url)));

  // The result is printed first, so that it survives a file that cannot be written.
  if (invocation.flags.has('json')) printJson(resultJson(result, dataset));
  else printResult(result, dataset);
  if (reports.length > 0) await writeReports(reports, { dataset, profile: profileDataset(dataset), results: [result] });
  if (rows.files.length > 0) await exportRows(rows, raw, dataset, result);
}

export async function analyse(dataset: Dataset, plan: Plan, workerUrl: URL): Promise<Result> {
  const threads = createThreads(workerUrl);
  try {
    return await withProgress((progress) => runAnalysis(dataset, plan, { progress, threads }));
  } finally {
    await threads.close();
  }
}

export function printResult(result: Result, dataset: Dataset): void {
  print(blocksAsText([...readingBlocks(dataset), ...resultBlocks(result)], textWidth()));
}
