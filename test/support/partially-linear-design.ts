import { runAnalysis } from '../../core/analysis/run';
import { normalCdf, sigmoid } from '../../core/compute/distributions';
import { plainBackend } from '../../core/compute/plain-backend';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { readDataset } from '../../core/table/read';
import { columnNamed, factorColumn, numberColumn } from './columns';
import { sharedPath } from './shared';

function tableOf(rows) {
  const column = (name) =>
    (name === 'arm' ? factorColumn : numberColumn)(
      name,
      rows.map((row) => row[name]),
    );
  return Object.fromEntries(Object.keys(rows[0]).map((name) => [name, column(name)]));
}

export const trueCurve = (z) => Math.sin(2 * Math.PI * z);

/** Y = X + sin(2 pi Z) + e, with 43% of X missing. With several `visits`, a patient shares half of each variance. */
export function simulateCurve({ seed, rows = 500, visits = 1, complete = false }) {
  const random = new Random(seed);
  let shared = [];
  const draw = (_, row) => {
    if (row % visits === 0) shared = [random.normal(), random.normal()];
    const [u, e] = shared.map((part) => (part + random.normal()) / Math.SQRT2);
    const z = random.uniform();
    const y = z + u + trueCurve(z) + e;
    const chance = sigmoid(0.3 + 0.6 * y - 0.5 * z);
    return { y, z, x: complete || random.uniform() < chance ? z + u : NaN, chance, id: Math.floor(row / visits) };
  };
  return tableOf(Array.from({ length: rows }, draw));
}

/** In name order. */
export const SEVERAL = { arm: 0.5, u: -0.5, x: 1, x2: 0.5 };

/** Two numbers that are missing together, one of them skewed; a number and a factor without gaps; a normal Z. */
export function simulateSeveral({ seed, rows = 500 }) {
  const random = new Random(seed);
  const draw = (_, row) => {
    const z = random.normal();
    const [u, arm] = [0.5 * z + random.normal(), Number(random.uniform() < 0.4)];
    const x = Math.cos(z) + 0.4 * u + random.normal();
    const x2 = 0.3 * x + 0.5 * arm - Math.log(random.uniform());
    const y = 0.5 * arm - 0.5 * u + x + 0.5 * x2 + Math.sin(1.5 * z) + random.normal();
    const gap = random.uniform() < sigmoid(0.2 + 0.4 * y - 0.3 * z + 0.3 * u) ? 0 : NaN;
    return { y, z, u, arm, x: x + gap, x2: x2 + gap, id: row >> 1, variance: 1 + (row % 3) };
  };
  return tableOf(Array.from({ length: rows }, draw));
}

/** Case 1 of Liang and others (2004), section 5. */
export function simulatePaper(seed) {
  const random = new Random(seed);
  const draw = () => {
    const [x, z] = [random.uniform(), random.uniform()];
    const y = 0.5 * x + random.normal();
    return { y, z, x: random.uniform() < normalCdf(2 * y) ? x : NaN };
  };
  return tableOf(Array.from({ length: 200 }, draw));
}

/** survival::pbcseq: log bilirubin on log cholesterol and years of follow-up. */
export async function readVisits() {
  const file = await readDataset(sharedPath('data/pbcseq.csv'));
  const derive = (name, source, change) => numberColumn(name, columnNamed(file, source).values.map(change));
  return {
    y: derive('y', 'bili', Math.log),
    x: derive('x', 'chol', Math.log),
    z: derive('z', 'day', (day) => day / 365.25),
    id: derive('id', 'id', (id) => id),
  };
}

export function runCurve(table, options = {}, roles = {}, seed = 1) {
  const plan = {
    method: 'partially-linear',
    roles: { outcome: ['y'], predictors: ['x', 'z'], ...roles },
    options: { curve: 'z', intervals: 'sandwich', ...options },
    seed,
  };
  return runAnalysis(datasetFromColumns(Object.values(table)), plan, { backend: plainBackend });
}
