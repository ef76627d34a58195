import { runAnalysis } from '../../core/analysis/run';
import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn, withColumns } from '../support/columns';
import { drawAutoregressive } from '../support/regression-design';
import { printMemory, printRatio, runPeer, timeWarm, withCsv } from './harness';

const ROWS = 100_000;
const PREDICTORS = Array.from({ length: 10 }, (_, j) => `x${j + 1}`);

/** Ten correlated predictors. Each column in `gaps` is missing at random in about a fifth of the rows. */
function simulate(family, gaps) {
  const random = new Random(1);
  const table = Object.fromEntries(['y', ...PREDICTORS].map((name) => [name, new Float64Array(ROWS)]));
  for (let row = 0; row < ROWS; row++) {
    const x = drawAutoregressive(PREDICTORS.length, 0.5, random);
    const eta = x.reduce((total, value, j) => total + 0.4 * Math.cos(j) * value, -0.5);
    const y = family === 'binomial' ? Number(random.uniform() < sigmoid(eta)) : eta + random.normal();
    [y, ...x].forEach((value, j) => (table[j === 0 ? 'y' : PREDICTORS[j - 1]][row] = value));
    const chance = sigmoid(-1.4 + 0.5 * x[9] + (gaps.includes('y') ? 0 : 0.5 * y));
    for (const name of gaps) if (random.uniform() < chance) table[name][row] = NaN;
  }
  const outcome = (family === 'binomial' ? factorColumn : numberColumn)('y', table.y);
  return datasetFromColumns([outcome, ...PREDICTORS.map((name) => numberColumn(name, table[name]))]);
}

const TILT = { family: 'gaussian', gaps: ['y'], options: { oddsRatio: 2, sensitivity: false } };
const SMOOTHED = { ...TILT, method: 'el-nonignorable', options: { ...TILT.options, missingnessModel: 'kernel' } };

/** The options ask for the point estimate alone, or with a sandwich where the method always gives one. */
const CASES = {
  'multiply-robust': {
    family: 'gaussian',
    gaps: ['y'],
    options: { intervals: 'none' },
    // Without an auxiliary column the outcome model would set no constraint.
    roles: { outcome: ['y'], predictors: PREDICTORS.slice(0, 9), auxiliary: ['x10'] },
  },

  'el-nonignorable': TILT,
  'el-nonignorable-kernel-1': { ...SMOOTHED, only: ['x10'] },
  'el-nonignorable-kernel-2': { ...SMOOTHED, only: ['x9', 'x10'] },

  'weighted-ee': { family: 'binomial', gaps: ['x1'], options: { otherFits: false } },

  'single-index-gee': { family: 'gaussian', gaps: ['x1'], options: { intervals: 'none' } },

  'partially-linear': { family: 'gaussian', gaps: ['x1'], options: { intervals: 'sandwich', otherFits: false } },

  multistage: {
    family: 'binomial',
    gaps: ['x1', 'x2'],
    options: { intervals: 'none', tiltRange: 0, otherFits: false },
  },
  'multistage-cox': {
    method: 'multistage',
    family: 'binomial',
    gaps: ['x1', 'x2'],
    options: { intervals: 'none', tiltRange: 0, otherFits: false },
    roles: { time: ['time'], event: ['y'], predictors: PREDICTORS },
  },

  'score-tests': { family: 'binomial', gaps: ['x1'], options: { tested: 'x2', fitTests: false } },
};

async function measure(
  name,
  { method = name, family, gaps, options, only = PREDICTORS, roles = { outcome: ['y'], predictors: only } },
) {
  const dataset = datasetFromColumns(
    simulate(family, gaps).columns.filter((column) => ['y', ...only].includes(column.name)),
  );
  const work = `100,000 x ${only.length}, ${family}, gaps in ${gaps.join(' and ')}`;
  // A Cox model gets the same rows with a time, and is held to the same glm.
  const random = new Random(2);
  const times = roles.time?.map((time) =>
    numberColumn(
      time,
      Array.from({ length: ROWS }, () => -Math.log(random.uniform())),
    ),
  );
  const analysed = times ? withColumns(dataset, ...times) : dataset;
  const seconds = await timeWarm(() => runAnalysis(analysed, { method, roles, options }));
  printMemory(work, 2);
  const peer = await withCsv(dataset, (path) => runPeer('glm.R', path, family));
  printRatio({ work, seconds, peer: 'R glm, complete cases', peerSeconds: peer?.seconds, target: 0.1 });
}

export const WEIGHTING_BENCHMARKS = Object.fromEntries(
  Object.entries(CASES).map(([method, settings]) => [`weighting-${method}`, () => measure(method, settings)]),
);
