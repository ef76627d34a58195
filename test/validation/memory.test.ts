import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { METHODS } from '../../core/methods/registry';
import { APP_FOLDER } from '../../electron/launch';
import { checkFigure } from './figure';

const worker = pathToFileURL(join(APP_FOLDER, 'dist/worker.js'));

const NETWORK = { rows: 50_000, predictors: 20, threads: 2, options: { steps: 200, m: 5, refits: 2, score: false } };
const ONE_GAP = { rows: 200_000, predictors: 10, incomplete: 1, threads: 2 };
const RESAMPLED = { intervals: 'bootstrap', resamples: 50 };

const DESIGNS = [
  { method: 'mice', rows: 100_000, predictors: 10, threads: 2, options: { m: 60, iterations: 1 } },
  { method: 'mnar-clustering', rows: 100_000, predictors: 10, threads: 2, options: { k: 2, starts: 2, model: 'MCAR' } },
  {
    method: 'robust-lasso-zero',
    rows: 20_000,
    predictors: 100,
    incomplete: 5,
    threads: 2,
    options: { nullDraws: 19, iterations: 20, dictionaries: 4 },
  },
  { method: 'complete-case', rows: 1_000_000, predictors: 20, incomplete: 1, binary: true },
  { method: 'debiased-sgd', rows: 500_000, predictors: 20 },
  { method: 'richardson-sgd', rows: 50_000, predictors: 10, binary: true },
  { method: 'em-linear', rows: 200_000, predictors: 20, incomplete: 8, options: { selection: 'never' } },
  {
    method: 'saem-logistic',
    rows: 100_000,
    predictors: 20,
    incomplete: 8,
    binary: true,
    options: { selection: 'never', folds: 2 },
  },
  { method: 'multiply-robust', ...ONE_GAP, incomplete: 0, outcomeGaps: true, options: RESAMPLED },
  {
    method: 'el-nonignorable',
    ...ONE_GAP,
    incomplete: 0,
    outcomeGaps: true,
    options: { ...RESAMPLED, oddsRatio: 2, sensitivity: false },
  },
  { method: 'weighted-ee', ...ONE_GAP, binary: true },
  { method: 'partially-linear', ...ONE_GAP, options: { intervals: 'sandwich' } },
  { method: 'single-index-gee', ...ONE_GAP },
  { method: 'score-tests', ...ONE_GAP, binary: true },
  { method: 'multistage', ...ONE_GAP, rows: 50_000, incomplete: 3, options: { ...RESAMPLED, tiltRange: 0 } },
  { method: 'prime', rows: 20_000, predictors: 10, incomplete: 3, threads: 2, options: RESAMPLED },
  { method: 'abslope', rows: 50_000, predictors: 20, incomplete: 4, options: { folds: 2 } },
  { method: 'miss-knockoff', rows: 50_000, predictors: 20, incomplete: 4, threads: 2 },
  { method: 'opt-impute', rows: 30_000, predictors: 20, threads: 2, options: { variant: 'tree' } },
  {
    method: 'mnar-ppca',
    rows: 100_000,
    predictors: 20,
    incomplete: 3,
    threads: 2,
    loading: 1,
    options: { resamples: 50 },
  },
  {
    method: 'av-lr',
    rows: 50_000,
    predictors: 10,
    incomplete: 3,
    binary: true,
    mechanism: 'mnar',
    options: { steps: 200, sweep: false, folds: 2, intervals: 'scores' },
  },
  { method: 'nimiwae', ...NETWORK },
  { method: 'posterior-consistency', ...NETWORK },
  { method: 'psmvae', ...NETWORK },
  { method: 'vsae', ...NETWORK },
  { method: 'conditional-vae', ...NETWORK, incomplete: 18, options: { steps: 200, score: false, prior: 'regression' } },
  { method: 'recalibrated-wgan', ...NETWORK, options: { steps: 200 } },
];

test('every method has a design', () => {
  expect(DESIGNS.map(({ method }) => method).sort()).toEqual(METHODS.map(({ id }) => id).sort());
});

// Below 1, a run that was let through could be killed. Far above it, runs that would fit are refused.
test.each(DESIGNS)('the memory estimate of $method covers its peak', (design) => {
  const script = ['build/run.js', 'test/validation/peak-memory.ts', JSON.stringify({ ...design, worker })];
  const { peak, estimate } = JSON.parse(execFileSync(process.execPath, script, { cwd: APP_FOLDER, encoding: 'utf8' }));
  checkFigure({
    method: design.method,
    what: 'estimated memory / peak',
    against: 'the operating system’s count of resident memory',
    obtained: estimate / peak,
    atLeast: 1,
    atMost: 3,
  });
});
