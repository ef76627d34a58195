import { afterEach, expect, test, vi } from 'vitest';
import { checkPlan } from '../../../core/analysis/check';
import { prepareJob } from '../../../core/analysis/job';
import { affordableThreads } from '../../../core/analysis/memory';
import { runAnalysis } from '../../../core/analysis/run';
import { Refusal } from '../../../core/common/refusal';
import { explainShortage, OUT_OF_MEMORY } from '../../../core/common/shortage';
import { memoryBudget } from '../../../core/compute/memory';
import { Random } from '../../../core/compute/random';
import { singleThread } from '../../../core/compute/threads';
import { findMethod } from '../../../core/methods/registry';
import { datasetFromColumns } from '../../../core/table/dataset';
import { reviewerOf } from '../../../electron/engine/review';
import { commandInFolder } from '../../support/command';
import { SAMPLE_PATH } from '../../e2e/support/files';

const { lacuna } = commandInFolder();
const allow = (megabytes) => vi.stubEnv('LACUNA_MEMORY_MB', String(megabytes));
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const random = new Random(1);
function column(name, missingCount) {
  const values = Float64Array.from({ length: 20_000 }, (_, row) => (row < missingCount ? NaN : random.normal()));
  return { name, type: 'continuous', levels: [], values, missingCount };
}
const dataset = datasetFromColumns([column('y', 0), column('a', 10_000), column('b', 0)]);
const roles = { outcome: ['y'], predictors: ['a', 'b'] };
const imputing = (m) => ({ method: 'mice', roles, options: { m, iterations: 1 } });
const refusals = (plan) =>
  checkPlan(dataset, plan).flatMap(({ severity, message }) => (severity === 'refusal' ? [message] : []));

test.each([undefined, { kind: 'sensitivity', column: 'a' }, { kind: 'trial' }])(
  'too many imputations are refused, with procedure %j',
  (procedure) => {
    allow(150);
    expect(refusals({ ...imputing(1000), procedure })).toEqual([
      expect.stringMatching(/needs about \d+ MB of memory for 20,000 rows and 3 terms.*150 MB. Use fewer imputations/),
    ]);
    expect(refusals({ ...imputing(5), procedure })).toEqual([]);
  },
);

test('a comparison names the method that does not fit, and runs the others', async () => {
  allow(120);
  const many = datasetFromColumns([...dataset.columns, ...['c', 'd', 'e'].map((name) => column(name, 12_000))]);
  const plan = {
    method: 'complete-case',
    roles: { ...roles, predictors: ['a', 'b', 'c', 'd', 'e'] },
    procedure: { kind: 'compare' },
  };
  const { comparisons } = await runAnalysis(many, plan);
  const of = (id) => comparisons.find(({ method }) => method === id);
  expect(of('mice').unavailable).toMatch(/needs about \d+ MB/);
  expect(of('complete-case').rowsUsed).toBe(8000);
});

test('a run that fits only on fewer threads is given fewer', async () => {
  allow(130);
  const atMost = vi.spyOn(singleThread, 'atMost');
  await runAnalysis(dataset, imputing(2));
  expect(atMost).toHaveBeenCalledWith(1);
  allow(5000);
  expect(prepareJob(dataset, imputing(2)).mostThreads).toBe(8);
});

test('the cap on a process counts however much is free', () => {
  const { inputs } = prepareJob(dataset, imputing(1000));
  const budget = { free: 1e12, perProcess: 150e6, isSet: false };
  expect(() => affordableThreads(findMethod('mice'), inputs, budget)).toThrow(/one analysis 150 MB.*lacuna command/);
});

test('a container’s limit counts, and a setting that is no number is refused', () => {
  vi.spyOn(process, 'constrainedMemory').mockReturnValue(90e6);
  expect(refusals(imputing(2))).toEqual([expect.stringMatching(/MB is free.*close other programs/)]);
  allow('lots');
  expect(memoryBudget).toThrow(/LACUNA_MEMORY_MB must be a number/);
});

test('the form’s refusal goes once memory is freed', () => {
  const review = reviewerOf(dataset);
  const draft = {
    question: 'regression',
    roles,
    mechanism: 'mar',
    levels: {},
    method: 'mice',
    options: { mice: { m: 1000 } },
  };
  const isRefused = () => review(draft).problems.some(({ severity }) => severity === 'refusal');
  allow(150);
  expect(isRefused()).toBe(true);
  allow(1000);
  expect(isRefused()).toBe(false);
});

test('the command refuses too', () => {
  const args = ['run', SAMPLE_PATH, '--method', 'mice', '--outcome', 'bili', '--predictors', 'age,copper'];
  const { status, stdout, stderr } = lacuna(args, { LACUNA_MEMORY_MB: '50' });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/needs about \d+ MB of memory/);
});

test('a failed allocation is explained, and no other error', () => {
  const thrown = (work) => {
    try {
      work();
    } catch (error) {
      return explainShortage(error);
    }
  };
  // No computer has four petabytes.
  expect(thrown(() => new ArrayBuffer(2 ** 52))).toEqual(new Refusal(OUT_OF_MEMORY));
  expect(thrown(() => new Array(-1))).toBeInstanceOf(RangeError);
});
