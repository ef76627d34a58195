import type { Result } from '../analysis/result';
import { runAnalysis, type RunSettings } from '../analysis/run';
import { ignoreProgress, partOf } from '../common/progress';
import { Refusal } from '../common/refusal';
import { VERSION } from '../common/version';
import type { Dataset } from '../table/dataset';
import { buildDataset, type RawTable } from '../table/read';
import { firstDifference } from './agreement';
import { expectationsOf, readNewData } from './new-data';
import { whyOutdated } from './provenance';
import { readSource } from './source';
import type { Run, Study } from './study';

export interface ReplaySettings extends RunSettings {
  /** The path of a later export, to be read in place of the study's data. */
  data?: string;
}

export interface ReplayedRun {
  stored: Run;
  /**
   * `stale`: the study's data or preparation changed after the stored result ran, so the two are not compared; nor are
   * they on `new data`. `refused`: the plan cannot be run on these data.
   */
  verdict: 'reproduced' | 'differs' | 'stale' | 'new data' | 'refused';
  /** Why it differs, is stale or was refused, in sentences. */
  reason?: string;
  /** Absent only where it was refused. */
  result?: Result;
}

export interface Replay {
  raw: RawTable;
  dataset: Dataset;
  /** How the new data differ from the study's: levels, types, unused columns. */
  notices: string[];
  runs: ReplayedRun[];
}

/** Runs every plan again with its seed. The study is not changed. Refuses new data that lack a column which it uses. */
export async function replayStudy(study: Study, { data, ...settings }: ReplaySettings = {}): Promise<Replay> {
  const raw = await readSource(study.source, study.settings);
  const own = { raw, dataset: buildDataset(raw, study.settings), notices: [] };
  const plans = study.runs.map(({ result }) => result.plan);
  const table = data === undefined ? own : await readNewData(data, expectationsOf(own.dataset, plans));

  const runs: ReplayedRun[] = [];
  for (const [place, stored] of study.runs.entries()) {
    const progress = partOf(settings.progress ?? ignoreProgress, place / plans.length, (place + 1) / plans.length);
    try {
      const result = await runAnalysis(table.dataset, stored.result.plan, { ...settings, progress });
      runs.push({ stored, result, ...(table === own ? judge(stored, result, own.dataset) : { verdict: 'new data' }) });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      runs.push({ stored, verdict: 'refused', reason: error.message });
    }
  }
  return { ...table, runs };
}

function judge(stored: Run, result: Result, dataset: Dataset): Pick<ReplayedRun, 'verdict' | 'reason'> {
  const outdated = whyOutdated(stored.provenance, dataset);
  if (outdated) return { verdict: 'stale', reason: outdated };
  const difference = firstDifference(stored.result, result);
  if (!difference) return { verdict: 'reproduced' };
  const { version } = stored.result;
  const release = version === VERSION ? '' : ` It first ran in Lacuna ${version}, and this is ${VERSION}.`;
  return { verdict: 'differs', reason: difference + release };
}
