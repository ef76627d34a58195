import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { APP_FOLDER } from '../../electron/launch';
import { checkFigure } from './figure';

const worker = pathToFileURL(join(APP_FOLDER, 'dist/worker.js'));

// Below 1, a run that was let through could be killed. Far above it, runs that would fit are refused.
test.each([
  { method: 'mice', rows: 100_000, predictors: 10, threads: 2, options: { m: 60, iterations: 1 } },
  { method: 'mnar-clustering', rows: 100_000, predictors: 10, threads: 2, options: { k: 2, starts: 2, model: 'MCAR' } },
  {
    method: 'robust-lasso-zero',
    rows: 20_000,
    predictors: 100,
    incomplete: 5,
    threads: 2,
    options: { keep: 3, iterations: 20, dictionaries: 4 },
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
])('the memory estimate of $method covers its peak', (design) => {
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
