import { runAnalysis } from '../../core/analysis/run';
import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { observedMoments } from '../../core/compute/vector';
import { datasetFromColumns } from '../../core/table/dataset';
import { readDataset } from '../../core/table/read';
import { columnNamed, factorColumn, numberColumn } from './columns';
import { sharedPath } from './shared';

/** The log odds of responding in cases 1 to 4 of Niu and others (2014), section 4.1. */
export const CASES = {
  1: (x, y) => 0.5 * x + 0.4 * x * x + 0.3 * y,
  2: (x, y) => -0.15 + 0.3 * x + 0.6 * y,
  3: (x, y) => 0.8 * Math.sin(x) + 0.6 * y,
  4: (x, y) => 0.3 * Math.exp(x) + 0.1 * y,
};

function withGaps(predictors, outcomes, logOdds, recontactedShare, random) {
  const responds = logOdds.map((value) => random.uniform() < sigmoid(value));
  const absent = random.shuffle(responds.flatMap((isSeen, row) => (isSeen ? [] : [row])));
  const recontacted = new Set(absent.slice(0, Math.round(recontactedShare * absent.length)));
  const y = outcomes.map((value, row) => (responds[row] || recontacted.has(row) ? value : NaN));
  const flags = y.map((_, row) => Number(recontacted.has(row)));
  return {
    outcome: numberColumn('y', y),
    predictors: predictors.map((values, index) => numberColumn(`x${index + 1}`, values)),
    ...(recontactedShare > 0 && { recontacted: factorColumn('called', flags) }),
  };
}

/** y = x + error. The paper's "variances" of 0.5 and 0.25 give its response rates only if they are SDs. */
export function simulatePaper({ seed, rows = 100, response = CASES[2], recontactedShare = 0.3 }) {
  const random = new Random(seed);
  const x = Array.from({ length: rows }, () => 1 + 0.5 * random.normal());
  const y = x.map((value) => value + 0.25 * random.normal());
  const logOdds = y.map((value, row) => response(x[row], value));
  return withGaps([x], y, logOdds, recontactedShare, random);
}

/** Per unit of y in `simulateTilted`. */
export const GAMMA = -0.8;

/** Standard normal predictors, each with the slope 1 / sqrt(count), and an intercept of 0. */
export function simulateTilted({ seed, rows = 500, count = 1, recontactedShare = 0 }) {
  const random = new Random(seed);
  const x = Array.from({ length: count }, () => Array.from({ length: rows }, () => random.normal()));
  const y = x[0].map((_, row) => x.reduce((total, values) => total + values[row] / Math.sqrt(count), random.normal()));
  const logOdds = y.map((value) => 0.8 - GAMMA * value);
  return withGaps(x, y, logOdds, recontactedShare, random);
}

export const oddsRatioOf = ({ outcome }, gamma) => Math.exp(gamma * observedMoments(outcome.values).standardDeviation);

export function runTilt(columns, options = {}, plan = {}, settings = {}) {
  const roles = Object.fromEntries(
    Object.entries(columns).map(([role, chosen]) => [role, [chosen].flat().map(({ name }) => name)]),
  );
  const dataset = datasetFromColumns(Object.values(columns).flat());
  return runAnalysis(dataset, { method: 'el-nonignorable', roles, options, ...plan }, settings);
}

/** One fit and nothing else. */
export const ALONE = { sensitivity: false, intervals: 'wald' };

export async function readActg() {
  const dataset = await readDataset(sharedPath('data/actg175.csv'));
  const [outcome, ...predictors] = ['cd496', 'treat', 'cd40'].map((name) => columnNamed(dataset, name));
  return { outcome, predictors };
}

/** From an independent calculation: gamma per cell, the options, then the intercept, treat and cd40. */
export const ACTG_FITS = [
  [-0.005, { estimator: 'weighted' }, [-27.5288, 63.9228, 0.7731]],
  [-0.005, { estimator: 'imputed' }, [-18.2603, 63.4539, 0.744]],
  [-0.005, { estimator: 'augmented' }, [-19.2821, 63.6782, 0.7486]],
  [0, { estimator: 'augmented' }, [-0.7506, 64.9434, 0.7816]],
  [0.005, { estimator: 'augmented' }, [10.7656, 72.5766, 0.8437]],
  [-0.005, { missingnessModel: 'logistic' }, [-20.4857, 64.7886, 0.7458]],
];

/** Of the augmented estimator at -0.005. The limits are those of treat. */
export const ACTG_INFERENCE = { se: [13.3013, 8.6469, 0.0337], likelihood: [46.78, 80.79], wald: [46.73, 80.63] };
