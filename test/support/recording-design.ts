import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn } from './columns';

/** Designs in which the chance of being recorded may depend on the value. */

export const LOGISTIC_TRUTH = [0.5, 1, -1, 0.5, 0, -0.5];
export const LOGISTIC_ROLES = { outcome: ['y'], predictors: ['x1', 'x2', 'x3', 'x4', 'x5'] };

/** The chance that column j of a row is recorded. */
export const RECORDED = {
  always: () => 1,
  mcar: () => 0.5,
  selfMasked: (x, j) => (j === 0 ? sigmoid(-2 * x[0]) : 1),
};

/** Five standard normals with correlation 0.5, and a logistic outcome. */
export function logisticDesign({ rows = 2000, recorded, seed }) {
  const random = new Random(seed);
  const table = Array.from({ length: rows }, () => {
    const shared = random.normal();
    const x = Array.from({ length: 5 }, () => Math.SQRT1_2 * (shared + random.normal()));
    const eta = x.reduce((total, value, j) => total + LOGISTIC_TRUTH[j + 1] * value, LOGISTIC_TRUTH[0]);
    const y = Number(random.uniform() < sigmoid(eta));
    return [y, ...x.map((value, j) => (random.uniform() < recorded(x, j, y) ? value : NaN))];
  });
  const column = (j) => table.map((row) => row[j]);
  return datasetFromColumns([
    factorColumn('y', column(0)),
    ...LOGISTIC_ROLES.predictors.map((name, j) => numberColumn(name, column(j + 1))),
  ]);
}

/** Independent Uniform(0, 1) columns, each missing with chance 0.2 + 0.6 x: recorded values average 0.4, missing 0.6. */
export function uniformDesign({ rows = 1000, columns = 20, seed }) {
  const random = new Random(seed);
  const draw = () => {
    const value = random.uniform();
    return random.uniform() < 0.2 + 0.6 * value ? NaN : value;
  };
  return datasetFromColumns(
    Array.from({ length: columns }, (_, j) => numberColumn(`u${j}`, Array.from({ length: rows }, draw))),
  );
}
