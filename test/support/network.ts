import { runAnalysis } from '../../core/analysis/run';
import { Random } from '../../core/compute/random';
import { EncodedTable, layoutOf } from '../../core/models/neural/layout';
import { Noise } from '../../core/models/neural/noise';
import { evaluate, valueAndGradients } from '../../core/models/neural/optimiser';
import { Parameters } from '../../core/models/neural/parameters';
import { Units } from '../../core/models/neural/units';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn } from './columns';

/** One column of each kind, all driven by one factor. `dose` and `level` share their gaps; `visits` is complete. */
export function mixedColumns(rows = 120, missing = 0.25) {
  const random = new Random(5);
  const factor = Array.from({ length: rows }, () => random.normal());
  const gaps = () => factor.map(() => random.uniform() < missing);
  const made = (isMissing, value) => factor.map((z, row) => (isMissing[row] ? NaN : value(z + 0.5 * random.normal())));
  const panel = gaps();
  return [
    numberColumn(
      'age',
      made(gaps(), (z) => 60 + 10 * z),
    ),
    numberColumn(
      'dose',
      made(panel, (z) => 5 - z),
    ),
    numberColumn(
      'level',
      made(panel, (z) => z),
    ),
    numberColumn(
      'visits',
      made([], (z) => Math.max(0, Math.round(4 + 1.8 * z))),
      'count',
    ),
    factorColumn(
      'sex',
      made(gaps(), (z) => Number(z > 0)),
    ),
    factorColumn(
      'stage',
      made(gaps(), (z) => Number(z > -0.5) + Number(z > 0.5)),
      ['I', 'II', 'III'],
    ),
  ];
}

/** An untrained network, and `batch()` of its first rows, for use inside `evaluate`. */
export function untrained(columns, build, rows = 16) {
  const table = new EncodedTable(layoutOf(columns), columns);
  const parameters = new Parameters(new Random(3));
  const units = new Units(Int32Array.from({ length: rows }, (_, row) => row));
  return { table, parameters, network: build(parameters, table), batch: () => table.batch(units) };
}

export const fixedNoise = (seed = 9) => new Noise(new Random(seed), true);

/** The slope of the mean objective along its own gradient, by central differences, over the gradient's length. */
export function slopeOverGradient({ parameters, network, batch }) {
  const objective = () => network.objective(batch(), fixedNoise());
  const gradient = evaluate(() => valueAndGradients(parameters, objective))
    .slice(1)
    .flatMap((values) => [...values]);
  const [start, length, step] = [parameters.save(), Math.hypot(...gradient), 0.005];
  const [above, below] = [step, -step].map((distance) => {
    parameters.restore(start.map((value, index) => value + (distance * gradient[index]) / length));
    return evaluate(() => [objective().mean()])[0][0];
  });
  parameters.restore(start);
  return (above - below) / (2 * step) / length;
}

/** Fills the gaps of all `columns` once, at the method's defaults but for `options`, and with no hide-and-recover. */
export function imputeOnce(method, columns, { options = {}, ...plan } = {}) {
  return runAnalysis(datasetFromColumns(columns), {
    method,
    roles: { features: columns.map(({ name }) => name) },
    options: { tables: 'single', score: false, ...options },
    seed: 1,
    ...plan,
  });
}

export const exhibitNamed = ({ exhibits }, title) => exhibits.find((exhibit) => exhibit.title.startsWith(title));
