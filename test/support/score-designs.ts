import { runAnalysis } from '../../core/analysis/run';
import { sigmoid } from '../../core/compute/distributions';
import { plainBackend } from '../../core/compute/plain-backend';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { columnNamed, factorColumn, numberColumn, withColumns } from './columns';
import { drawPoisson } from './regression-design';
import { loadSample } from './sample';

/** Jin (2007), chapter 5; `c` is the departure from the null model. `v` is the true regressor of being recorded. */
const DESIGNS = {
  A(random, _z, c) {
    const x = random.uniform() < 1 / 3 ? -random.uniform() : 2 * random.uniform() - 1;
    const y = 2 * x + c * x * x + (2 / 3) * (1.5 - x * x) * random.normal();
    return { x, y, v: Math.cbrt(y), logit: 1 + Math.cbrt(y) };
  },
  B(random, z, c) {
    const x = random.integer(2);
    const y = 0.8 * x + z + c * z * z + random.normal();
    return { x, y, v: Math.cbrt(y), logit: 1 + Math.cbrt(y) };
  },
  C(random, z, c) {
    const y = Number(random.uniform() < sigmoid(z + c * z * z));
    return { x: 2 * random.uniform() - 1, y, v: y * z * z, logit: y * (3 * z * z - 0.4) };
  },
  // The rest are ours.
  interaction(random, z, c) {
    const x = 2 * random.uniform() - 1;
    const y = Number(random.uniform() < sigmoid(z + c * x * z));
    return { x, y, v: y * z * z, logit: y * (3 * z * z - 0.4) };
  },
  normal(random, z, c) {
    const x = 0.5 * z + random.normal();
    const y = 0.8 * x + z + c * z * z + random.normal();
    return { x, y, v: y, logit: 0.8 + 0.5 * y };
  },
  counts(random, z, c) {
    const x = 0.5 * z + random.normal();
    const y = drawPoisson(Math.exp(0.5 + 0.3 * x + 0.4 * z + c * z * z), random);
    return { x, y, v: y, logit: -0.3 + 0.4 * y };
  },
  cells(random, z, c) {
    const [group, x] = [Number(z > 0), random.normal()];
    const y = Number(random.uniform() < sigmoid(x + c * group));
    return { x, y, z: group, v: y * group, logit: 0.2 + 1.5 * y * group };
  },
};

export function simulateScoreDesign(name, { rows = 500, c = 0, seed }) {
  const random = new Random(seed);
  const table = Array.from({ length: rows }, (_, row) => {
    const z = -1 + (2 * (row + 1)) / rows;
    const { logit, ...drawn } = DESIGNS[name](random, z, c);
    return { z, ...drawn, pi: sigmoid(logit), x: random.uniform() < sigmoid(logit) ? drawn.x : NaN };
  });
  return datasetFromColumns(
    Object.keys(table[0]).map((key) => {
      const values = table.map((row) => row[key]);
      const isBinary = values.every((value) => value === 0 || value === 1 || Number.isNaN(value));
      return isBinary
        ? factorColumn(key, values)
        : numberColumn(key, values, name === 'counts' && key === 'y' ? 'count' : 'continuous');
    }),
  );
}

export const runScoreTests = (dataset, roles, options = {}) =>
  runAnalysis(
    dataset,
    { method: 'score-tests', roles: { outcome: ['y'], ...roles }, options },
    { backend: plainBackend },
  );

/** Four columns of Henderson and Velleman's (1981) cars. */
export const CARS = datasetFromColumns([
  factorColumn('y', [...'11100000000000000111000001111111'].map(Number)),
  ...Object.entries({
    wt:
      '2.62 2.875 2.32 3.215 3.44 3.46 3.57 3.19 3.15 3.44 3.44 4.07 3.73 3.78 5.25 5.424 5.345 2.2 1.615 1.835 2.465 ' +
      '3.52 3.435 3.84 3.845 1.935 2.14 1.513 3.17 2.77 3.57 2.78',
    hp: '110 110 93 110 175 105 245 62 95 123 123 180 180 180 205 215 230 66 52 65 97 150 150 245 175 66 91 113 264 175 335 109',
    qsec:
      '16.46 17.02 18.61 19.44 17.02 20.22 15.84 20 22.9 18.3 18.9 17.4 17.6 18 17.98 17.82 17.42 19.47 18.52 19.9 ' +
      '20.01 16.87 17.3 15.41 17.05 18.9 16.7 16.9 14.5 15.5 14.6 18.6',
  }).map(([name, text]) => numberColumn(name, text.split(' ').map(Number))),
]);

/** The 312 randomised patients of PBC: log bilirubin on log cholesterol and age, testing albumin and oedema as a number. */
export async function testPbc() {
  const pbc = await loadSample();
  const first = (name) => columnNamed(pbc, name).values.slice(0, 312);
  const dataset = datasetFromColumns([
    numberColumn('y', first('bili').map(Math.log)),
    numberColumn('chol', first('chol').map(Math.log)),
    numberColumn('age', first('age')),
    numberColumn('albumin', first('albumin')),
    numberColumn('edema', first('edema')),
  ]);
  const roles = { predictors: ['chol', 'age', 'albumin', 'edema'] };
  const options = { tested: 'albumin,edema', propensityColumns: 'y,age' };
  const estimated = await runScoreTests(dataset, roles, options);
  // A row that is not complete has no weight, so any chance will do there.
  const chances = estimated.rowOutputs[0].values.map((weight) => (weight > 0 ? 1 / weight : 0.9));
  const known = await runScoreTests(
    withColumns(dataset, numberColumn('pi', chances)),
    { ...roles, probability: ['pi'] },
    options,
  );
  const nullFit = estimated.exhibits.find(({ title }) => title.includes('null hypothesis')).rows;
  return { estimated, known, nullFit: Object.fromEntries(nullFit) };
}
