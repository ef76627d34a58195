import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { applyModel } from '../../../core/analysis/apply';
import { canApply, portableModel } from '../../../core/analysis/apply-model';
import { rowsOfResult } from '../../../core/analysis/export-rows';
import { profileDataset } from '../../../core/profile/profile';
import { renderReport } from '../../../core/report/html';
import { resultBlocks } from '../../../core/report/result-blocks';
import { readStudy, stampOf } from '../../../core/study/file';
import { whyOutdated } from '../../../core/study/provenance';
import { replayStudy } from '../../../core/study/replay';
import { readSource } from '../../../core/study/source';
import { buildDataset } from '../../../core/table/read';

/** Studies as releases saved them. If a test here fails, convert the old format on reading: never remake the file. */

describe('format 1', () => {
  const path = fileURLToPath(new URL('fixtures/format-1.lacuna', import.meta.url));
  let study, raw, dataset;
  beforeAll(async () => {
    study = await readStudy(path);
    raw = await readSource(study.source, study.settings);
    dataset = buildDataset(raw, study.settings);
  });

  test('the file is the one that was saved', async () => {
    expect(await stampOf(path)).toBe('32b4b1fa6d8d7793d67a19455835b3f68c8f0e3574dba903acd03d3052497de1');
  });

  test('holds the data, the steps, the form, the notes and the report settings', () => {
    expect([raw.rowCount, dataset.rowCount, dataset.columns.length]).toEqual([418, 312, 22]);
    expect(dataset.source.credit).toContain('Mayo Clinic');
    expect(study).toMatchObject({
      lastRun: 13,
      draft: { roles: { predictors: ['age', 'logbili', 'chol'] }, options: { mice: { m: 5 } }, seed: 3 },
      report: { primary: 2, hideCountsUnder: 5, leftOut: [11], notes: 'Bilirubin is on the log scale.' },
    });
    expect(study.runs[1]).toMatchObject({
      note: 'Primary analysis, as in the protocol.',
      result: { plan: { seed: 2024 } },
    });
  });

  test('holds every result, and only the last is stale', () => {
    expect(study.runs.map(({ result: { plan } }) => plan.procedure?.kind ?? plan.method).join(' ')).toBe(
      'complete-case mice saem-logistic em-linear richardson-sgd debiased-sgd robust-lasso-zero mnar-clustering ' +
        'compare sensitivity trial complete-case',
    );
    expect(study.runs.map(({ provenance }) => whyOutdated(provenance, dataset))).toEqual([
      ...Array(11).fill(undefined),
      'The missing codes of "trig" changed after it ran.',
    ]);
    // R: glm(status == 2 ~ age + log(bili) + chol, binomial, subset(pbc, !is.na(trt)))
    [-4.3402314117, 0.0641271682, 1.2273317932, -0.0001832582].forEach((expected, term) =>
      expect(study.runs[0].result.estimates[term].estimate).toBeCloseTo(expected, 8),
    );
  });

  test('every result is drawn, in the window and in the report', async () => {
    for (const { result } of study.runs) {
      const blocks = resultBlocks(result, { patientLevel: true });
      expect(blocks.map(({ kind }) => kind)).toContain('table');
      expect(JSON.stringify(blocks)).not.toMatch(/undefined|NaN/);
    }
    const results = study.runs.slice(0, 11).map(({ result }) => result);
    const input = { dataset, profile: profileDataset(dataset), results, settings: study.report, date: new Date() };
    const report = await renderReport(input);
    for (const text of ['Death in the randomised patients', 'Does bilirubin predict death?'])
      expect(report).toContain(text);
  });

  test('the imputations are exported', () => {
    const { rowCount, columns } = rowsOfResult(raw, dataset, study.runs[1].result);
    const { cell } = columns.find(({ name }) => name === 'chol');
    const cells = Array.from({ length: rowCount }, (_, row) => cell(row));
    const numbers = (from, to) => cells.slice(from, to).filter((value) => Number(value?.value ?? value) > 0).length;
    expect([rowCount, numbers(0, 312), numbers(312)]).toEqual([6 * 312, 284, 5 * 312]);
  });

  test('every fitted model scores the patients as it did then', () => {
    const fitted = study.runs.slice(0, 11).filter(({ result }) => canApply(result));
    expect(fitted).toHaveLength(7);
    for (const { result } of fitted) {
      const [{ name, values }] = applyModel(portableModel(result, dataset), raw).outputs;
      const stored = result.rowOutputs.find((column) => column.name === name).values;
      stored.forEach((value, row) => expect(values[dataset.sourceRows[row]]).toBeCloseTo(value, 9));
    }
  });

  test('the complete-case fit is reproduced', async () => {
    const { runs } = await replayStudy({ ...study, runs: study.runs.slice(0, 1) });
    expect(runs[0].verdict).toBe('reproduced');
  });
});
