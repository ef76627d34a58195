import { rowsOfResult } from '../../core/analysis/export-rows';
import { Refusal } from '../../core/common/refusal';
import { listOf } from '../../core/common/words';
import { profileDataset } from '../../core/profile/profile';
import { notices, type Block } from '../../core/report/document';
import { resultBlocks } from '../../core/report/result-blocks';
import { readStudy } from '../../core/study/file';
import { replayStudy, type Replay, type ReplayedRun } from '../../core/study/replay';
import type { Run, Study } from '../../core/study/study';
import type { Invocation } from './arguments';
import { equivalentCommand } from './equivalent';
import { saveRows } from './export';
import { replayJson } from './json';
import { outputPaths } from './output-path';
import { parseWholeNumber } from './plan';
import { readingBlocks } from './questions';
import { wantedReports, writeReports, type WantedReports } from './report';
import { withWorkers } from './run';
import { print, printJson, tell, textWidth } from './terminal';
import { blocksAsText } from './text';

const VERDICTS: Record<ReplayedRun['verdict'], string> = {
  reproduced: 'reproduced',
  differs: 'NOT reproduced',
  stale: 'run afresh, since the saved result is stale',
  'new data': 'run on the new data',
  refused: 'refused',
};

export async function replayCommand(invocation: Invocation): Promise<void> {
  const { file, flags } = invocation;
  const reports = wantedReports(invocation);
  const exports = outputPaths(invocation, 'export', ['csv', 'xlsx']);
  const saved = await readStudy(file);
  const study = { ...saved, runs: chosenRuns(saved, invocation) };
  if (exports.length > 0 && study.runs.length !== 1) {
    throw new Refusal(`--export writes the rows of one result. ${choiceOfResults(saved)}`);
  }
  const data = flags.get('data')?.[0];
  const replay = await withWorkers((settings) => replayStudy(study, { ...settings, data }));

  if (flags.has('json')) printJson(replayJson(replay));
  else print(blocksAsText(replayBlocks(replay), textWidth()));
  for (const run of replay.runs) if (run.verdict === 'differs') tell(`Warning: ${verdictSentence(run)}`);
  const refused = replay.runs.filter(({ verdict }) => verdict === 'refused');
  // A report without them would pass for the whole study.
  if (refused.length > 0) throw new Refusal(refused.map(verdictSentence).join(' '));

  if (reports.paths.length > 0) await reportReplay(reports, study, replay, data !== undefined);
  const result = replay.runs.at(0)?.result;
  if (result && exports.length > 0) await saveRows(exports, rowsOfResult(replay.raw, replay.dataset, result), result);
}

function chosenRuns(study: Study, { flags }: Invocation): Run[] {
  const wanted = flags.get('result')?.map((text) => parseWholeNumber(text, 'result'));
  const absent = wanted?.find((number) => !study.runs.some(({ id }) => id === number));
  if (absent !== undefined) throw new Refusal(`The study has no result ${absent}. ${choiceOfResults(study)}`);
  return study.runs.filter(({ id }) => wanted?.includes(id) ?? true);
}

function choiceOfResults({ runs }: Study): string {
  const numbers = runs.map(({ id }) => String(id));
  return runs.length > 0 ? `Give --result with ${listOf(numbers, 'or', Infinity)}.` : 'It has none yet.';
}

function verdictSentence({ stored, verdict, reason }: ReplayedRun): string {
  return `Result ${stored.id} was ${VERDICTS[verdict]}.${reason ? ` ${reason}` : ''}`;
}

function replayBlocks({ dataset, notices: changes, runs }: Replay): Block[] {
  return [
    ...readingBlocks(dataset),
    ...notices('warning', 'How the new data differ', changes),
    ...runs.flatMap((run): Block[] => [
      { kind: 'heading', text: `Result ${run.stored.id}` },
      ...(run.result ? resultBlocks(run.result) : []),
    ]),
    ...notices('information', 'Replay', runs.length > 0 ? runs.map(verdictSentence) : ['The study has no results.']),
  ];
}

async function reportReplay(reports: WantedReports, study: Study, replay: Replay, hasNewData: boolean): Promise<void> {
  const { dataset } = replay;
  const reported = replay.runs.flatMap(({ stored: { id, note }, result }) =>
    result && !study.report.leftOut?.includes(id) ? [{ id, note, result }] : [],
  );
  // What the analyst wrote about other figures must not be printed beside these.
  const isChanged = hasNewData || replay.runs.some(({ verdict }) => verdict !== 'reproduced');
  const { difference, shift, conclusions, ...standing } = study.report.fields;
  if (isChanged && (difference || shift || conclusions)) {
    tell('The report leaves out your conclusions and remarks on the results, which were written for other figures.');
  }
  await writeReports(reports, {
    dataset,
    profile: profileDataset(dataset),
    results: reported.map(({ result }) => result),
    numbers: reported.map(({ id }) => id),
    notes: isChanged ? [] : reported.map(({ note }) => note),
    commands: reported.map(({ result }) => equivalentCommand(dataset.source.fileName, dataset.settings, result.plan)),
    settings: isChanged ? { ...study.report, fields: standing } : study.report,
  });
}
