import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import * as lacuna from '../../../build/entry/core.js';
import * as source from '../../../core/library/index';
import { writeStudy } from '../../../core/study/file';
import { SAMPLE } from '../../../core/table/sample';
import { DEATH, sampleStudy, scratchFolder } from '../study/support';

vi.stubEnv('LACUNA_BACKEND', 'cpu');
const { advise, apply, listMethods, profile, readStudy, Refusal, renderReport, replayStudy, rowsOf, run } = lacuna;
const { tableFromColumns } = lacuna;

// A two-by-two table: the odds ratio is (20 x 30) / (10 x 10), and the risks are 2/3 and 1/4.
const cells = [
  ['yes', 1, 20],
  ['yes', 0, 10],
  ['no', 1, 10],
  ['no', 0, 30],
  [null, 1, 5],
];
const rows = cells.flatMap(([smoker, died, count]) => Array(count).fill({ smoker, died }));
const trial = () => tableFromColumns({ smoker: rows.map((row) => row.smoker), died: rows.map((row) => row.died) });
const PLAN = { method: 'complete-case', roles: { outcome: 'died', predictors: ['smoker'] } };

it('hands on every export of its source', () => {
  expect(Object.keys(lacuna).sort()).toEqual(Object.keys(source).sort());
});

it('profiles, advises, runs and reports on arrays', async () => {
  const table = trial();
  expect(profile(table)).toMatchObject({ rows: 75, completeRows: 70, patternCount: 2 });
  const [best] = advise(table, { question: 'regression', roles: PLAN.roles, mechanism: 'mar' });
  expect(listMethods().find(({ id }) => id === best.method).mechanisms).toContain('mar');

  const result = await run(table, PLAN);
  expect(Object.keys(result).join()).toBe(
    'method,mechanism,seed,backend,rowsUsed,model,estimates,statistics,selected,adjustments,warnings',
  );
  expect(result.estimates[1]).toMatchObject({ term: 'smoker=yes', estimate: expect.closeTo(Math.log(6), 7) });
  expect(await renderReport(table, [result], { title: 'Smoking' })).toMatch(/Smoking.*6\.00/s);
  await expect(renderReport(trial(), [result])).rejects.toThrow('another table');
});

it('reads numbers exactly, also where some are given as text', () => {
  const x = [1.125, '2.250', '3', 1e-7, NaN, undefined, '-99', -99];
  const [column] = profile(tableFromColumns({ x }, { missingCodes: ['-99'] })).columns;
  expect(column).toEqual({ name: 'x', type: 'continuous', missing: 4, mean: expect.closeTo(6.3750001 / 4, 12) });
  expect(tableFromColumns({ x: [0, '0', 1, '1', '1', 0] }).columns[0].type).toBe('binary');
});

it('gives imputed rows, and scores new patients', async () => {
  const imputed = rowsOf(await run(trial(), { ...PLAN, method: 'mice', options: { m: 2 } }));
  const { values } = imputed.find(({ name }) => name === 'smoker');
  expect([values.length, values.filter((value) => value === null).length]).toEqual([3 * 75, 5]);

  const result = await run(trial(), PLAN);
  const [risk] = apply(result, tableFromColumns({ smoker: ['yes', 'no'] })).columns;
  expect(risk).toEqual({ name: '.prediction', values: [expect.closeTo(2 / 3, 7), expect.closeTo(1 / 4, 7)] });
  expect(() => apply(result, tableFromColumns({ smoker: ['pipe'] }))).toThrow(Refusal);
  expect(() => apply(result, tableFromColumns({ smoker: ['no'] }, { missingCodes: ['no'] }))).toThrow('other settings');
});

it('replays a study, and will not report its stale result', async () => {
  const path = join(scratchFolder(), 'a.lacuna');
  const saved = await sampleStudy([DEATH]);
  await writeStudy(path, saved);
  expect((await replayStudy(await readStudy(path))).results).toMatchObject([{ number: 1, verdict: 'reproduced' }]);

  const keep = { match: 'all', conditions: [{ column: 'age', is: '>', value: '40' }] };
  await writeStudy(path, { ...saved, settings: { ...SAMPLE.settings, steps: [{ do: 'filter', keep }] } });
  const { table, results } = await readStudy(path);
  await expect(renderReport(table, [results[0].result])).rejects.toThrow('stale');
});

it.each([
  ['"b" has 1 rows', () => tableFromColumns({ a: [1, 2], b: [1] })],
  ['Row 2 of "a"', () => tableFromColumns({ a: [1, Infinity] })],
  ['not an array', () => tableFromColumns([{ a: 1 }])],
  ['missingCode', () => tableFromColumns({ a: [1] }, { missingCode: ['9'] })],
  ['"option"', () => run(trial(), { ...PLAN, option: { m: 5 } })],
  ['not a copy', () => profile({ ...trial() })],
])('refuses bad input: %s', async (words, call) => {
  const error = await Promise.resolve()
    .then(call)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toContain(words);
});
