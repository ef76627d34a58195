import { cholesky } from '../../core/compute/cholesky';
import { multiplyVector } from '../../core/compute/dense';
import { sigmoid } from '../../core/compute/distributions';
import { fromRows } from '../../core/compute/matrix';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn } from './columns';

/** The simulation designs of Jiang (2020). In each the outcome is `y`, and predictors go missing completely at random. */

export const rolesOf = ({ columns }) => ({ outcome: ['y'], predictors: columns.slice(1).map(({ name }) => name) });

/** `drawRow` gives y and then the predictors. `levels` has an entry for each column that is a factor. */
export function simulateTable({ rows, missing, seed, names, levels = {} }, drawRow) {
  const random = new Random(seed);
  const table = Array.from({ length: rows }, () =>
    drawRow(random).map((value, j) => (j > 0 && random.uniform() < missing ? NaN : value)),
  );
  return datasetFromColumns(
    ['y', ...names].map((name, j) => {
      const values = table.map((row) => row[j]);
      return levels[name] ? factorColumn(name, values, levels[name]) : numberColumn(name, values);
    }),
  );
}

const linear = ([intercept, ...slopes], x) => x.reduce((total, value, j) => total + value * slopes[j], intercept);
export const drawEvent = (eta, random) => Number(random.uniform() < sigmoid(eta));

export const NORMAL_TRUTH = [-0.2, 0.5, -0.3, 1, 0, -0.6];
const ROOT = cholesky(
  fromRows([
    [1, 0.8, 0, 0, 0],
    [0.8, 1, 0, 0, 0],
    [0, 0, 1, 0.3, 0.6],
    [0, 0, 0.3, 1, 0.7],
    [0, 0, 0.6, 0.7, 1],
  ]),
);

/** Section 2.5.1: means and SDs both 1 to 5. */
export function normalDesign({ rows = 1000, missing = 0.1, truth = NORMAL_TRUTH, seed }) {
  const names = ['x1', 'x2', 'x3', 'x4', 'x5'];
  return simulateTable({ rows, missing, seed, names, levels: { y: ['0', '1'] } }, (random) => {
    const normals = new Float64Array(5).map(() => random.normal());
    const x = Array.from(multiplyVector(ROOT, normals), (value, j) => (j + 1) * (1 + value));
    return [drawEvent(linear(truth, x), random), ...x];
  });
}

export const MIXED_TRUTH = [0, 3, -1, 2, 2, -3];

/** Equations 2.18 to 2.22, with the last level of each factor as reference. With `family` linear, the noise has SD 1. */
export function mixedDesign({ rows = 1000, missing = 0.1, family = 'logistic', seed }) {
  const levels = { u1: ['c', 'a', 'b'], u2: ['b', 'a'], ...(family === 'logistic' && { y: ['0', '1'] }) };
  return simulateTable({ rows, missing, seed, names: ['u1', 'u2', 'z1', 'z2'], levels }, (random) => {
    const chance = random.uniform();
    const [u1, u2] = [chance < 0.2 ? 1 : chance < 0.7 ? 2 : 0, Number(random.uniform() < 0.6)];
    const d = [Number(u1 === 1), Number(u1 === 2), u2];
    const z = [linear([0, 2, 3, 2], d) + random.normal(), linear([0, 3, 2, 3], d) + random.normal()];
    const eta = linear(MIXED_TRUTH, [...d, ...z]);
    return [family === 'logistic' ? drawEvent(eta, random) : eta + random.normal(), u1, u2, ...z];
  });
}

export const LINEAR_TRUTH = [2, 3, -1];

/** Section 5.1.2: means 1, variances 1 and 4, covariance 1, noise SD 0.25. */
export function linearDesign({ rows = 500, missing, seed }) {
  return simulateTable({ rows, missing, seed, names: ['x1', 'x2'] }, (random) => {
    const shared = random.normal();
    const x = [1 + shared, 1 + shared + Math.sqrt(3) * random.normal()];
    return [linear(LINEAR_TRUTH, x) + 0.25 * random.normal(), ...x];
  });
}

/** Of test/fixtures/saem-logistic.csv, from an independent fit in NumPy. */
export const REFERENCE_FIT = {
  beta: [0.045161, 0.478122, -0.373339, 0.912488, 0.020306, -0.575574],
  errors: [0.18151008, 0.1796752, 0.09134323, 0.06800758, 0.03684416, 0.05005947],
};
