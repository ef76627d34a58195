import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { runAnalysis } from '../../../core/analysis/run';
import { DEFAULT_REPORT_SETTINGS } from '../../../core/report/settings';
import { provenanceOf } from '../../../core/study/provenance';
import { readSource } from '../../../core/study/source';
import { buildDataset } from '../../../core/table/read';
import { SAMPLE } from '../../../core/table/sample';

export const SAMPLE_BYTES = new Uint8Array(readFileSync(new URL('../../../build/sample/pbc.csv', import.meta.url)));
export const DEATH = { method: 'complete-case', roles: SAMPLE.roles, options: SAMPLE.options };
export const IMPUTED = { ...DEATH, method: 'mice', options: { ...SAMPLE.options, m: 3 }, seed: 7 };

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-study-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The sample with these plans run on it. */
export async function sampleStudy(plans, settings = SAMPLE.settings) {
  const source = { fileName: SAMPLE.fileName, credit: SAMPLE.credit, bytes: SAMPLE_BYTES };
  const dataset = buildDataset(await readSource(source, settings), settings);
  const runs = [];
  for (const plan of plans) {
    const result = await runAnalysis(dataset, plan);
    runs.push({ id: runs.length + 1, result, provenance: provenanceOf(dataset, result.plan), settings });
  }
  return { source, settings, runs, lastRun: runs.length, report: DEFAULT_REPORT_SETTINGS };
}
