import * as z from 'zod';
import { readStudy as readStudyFile } from '../study/file';
import { whyOutdated } from '../study/provenance';
import { replayStudy as replay } from '../study/replay';
import { readSource } from '../study/source';
import type { Study } from '../study/study';
import { buildDataset } from '../table/read';
import { issueResult, RUN_SETTINGS, withThreads } from './analyses';
import { checked, Handles } from './arguments';
import type * as Public from './public';
import { issueTable } from './tables';

const REPLAY_SETTINGS = RUN_SETTINGS.extend({ data: z.string().optional() });

const studies = new Handles<Public.Study, Study>('a study from readStudy');

export const readStudy: typeof Public.readStudy = async (path) => {
  const study = await readStudyFile(checked('path', z.string(), path));
  const raw = await readSource(study.source, study.settings);
  const table = { raw, dataset: buildDataset(raw, study.settings) };
  const results = study.runs.map(({ id, result, provenance }) => {
    const stale = whyOutdated(provenance, table.dataset);
    return { number: id, result: issueResult({ result, table, stale }), stale };
  });
  return studies.issue({ table: issueTable(table), results }, study);
};

export const replayStudy: typeof Public.replayStudy = async (handle, settings = {}) => {
  const study = studies.open(handle);
  const { data, onProgress } = checked('settings', REPLAY_SETTINGS, settings);
  const { runs, notices, ...table } = await withThreads(onProgress, (lent) => replay(study, { ...lent, data }));
  return {
    table: issueTable(table),
    results: runs.map(({ stored, verdict, reason, result }) => ({
      number: stored.id,
      verdict,
      reason,
      result: result && issueResult({ result, table }),
    })),
    warnings: notices,
  };
};
