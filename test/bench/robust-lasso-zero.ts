import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runAnalysis } from '../../core/analysis/run';
import { rowOf } from '../../core/compute/matrix';
import { Random } from '../../core/compute/random';
import { sum } from '../../core/compute/vector';
import { prepareSample } from '../../core/models/selection/sample';
import { drawGaussianDictionary, drawNoise } from '../../core/methods/robust-lasso-zero/solvers/program';
import { simplexSolver } from '../../core/methods/robust-lasso-zero/solvers/simplex';
import { completeRows } from '../../core/table/column';
import { sparseDesign } from '../support/sparse-design';
import { printMemory, printRatio, runPeer, startThreads, timeWarm } from './harness';

const threads = startThreads();
/** 30 dictionaries, for the outcome and 199 noise outcomes. */
const PROGRAMS = 6000;
let seed = 0;

/** Every run has a new seed, so that none remembers the noise outcomes of another. */
function runner(shape, options = {}) {
  const design = sparseDesign({ ...shape, mnar: true, seed: 1 });
  const { dataset } = design.withOutcome();
  return { dataset, run: () => runAnalysis(dataset, design.plan(options, ++seed), { threads }) };
}

/** Seconds per program, on 100 that the simplex also solves, so that the two are seen to agree. */
function timeHighs({ columns: [outcome, ...columns] }) {
  const { predictors, y } = prepareSample({ outcome, predictors: columns });
  const corruptible = new Uint8Array(y.length).fill(1);
  for (const row of completeRows(columns)) corruptible[row] = 0;
  const random = new Random(1);
  const dictionaries = Array.from({ length: 5 }, () => drawGaussianDictionary(y.length, random));
  const outcomes = [y, ...Array.from({ length: 19 }, () => drawNoise(y.length, random))];
  const lists = (matrix) => Array.from({ length: matrix.rows }, (_, row) => [...rowOf(matrix, row)]);

  const folder = mkdtempSync(join(tmpdir(), 'lacuna-bench-'));
  try {
    const path = join(folder, 'programs.json');
    const programs = {
      predictors: lists(predictors),
      corruptible: [...corruptible],
      dictionaries: dictionaries.map(lists),
      outcomes: outcomes.map((values) => [...values]),
    };
    writeFileSync(path, JSON.stringify(programs));
    const peer = runPeer('highs.py', path);
    if (!peer) return undefined;
    const solutions = simplexSolver({ predictors, corruptible, lambda: 1 }, dictionaries)(outcomes).flat();
    solutions.forEach(({ beta, omega, gamma }, index) => {
      const objective = sum([...beta, ...omega, ...gamma].map(Math.abs));
      const gaps = [peer.usual, peer.tuned].map(({ objectives }) => Math.abs(objective - objectives[index]));
      if (!(Math.max(...gaps) < 1e-6)) throw new Error(`HiGHS disagrees on program ${index}`);
    });
    return { usual: peer.usual.seconds / solutions.length, tuned: peer.tuned.seconds / solutions.length };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function robustLassoZeroSimplex() {
  const { dataset, run } = runner({ rows: 100, width: 200 });
  const seconds = await timeWarm(run);
  const perProgram = timeHighs(dataset);
  for (const [form, words] of [
    ['usual', 'linprog at its defaults'],
    ['tuned', 'the dual form without presolve'],
  ]) {
    printRatio({
      work: `100 x 200, 20% missing, defaults, on ${threads.count} threads`,
      seconds,
      peer: `the same 6,000 programs in SciPy's HiGHS (${words}), from 100 of them`,
      peerSeconds: perProgram && perProgram[form] * PROGRAMS,
      target: 25,
    });
  }
  await runner({ rows: 1000, width: 200 }).run();
  printMemory('1,000 x 200, defaults', 2);
}

export async function robustLassoZeroScaling() {
  const small = await timeWarm(runner({ rows: 500, width: 50 }).run);
  printRatio({
    work: '500 x 50, 20% missing, defaults',
    seconds: small,
    peer: 'itself at 5,000 rows',
    peerSeconds: await timeWarm(runner({ rows: 5000, width: 50 }).run, 1),
    target: 'at most 15',
  });
  // Each thread holds four outcomes at a time, so neither setting changes what is in memory.
  await runner({ rows: 50_000, width: 50 }, { nullDraws: 39, iterations: 20 }).run();
  printMemory('50,000 x 50, 39 noise outcomes of 20 iterations', 2);
}
