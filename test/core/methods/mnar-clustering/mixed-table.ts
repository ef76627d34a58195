import { normalCdf } from '../../../../core/compute/distributions';
import { Random } from '../../../../core/compute/random';
import { describeFeature, encodeSample, usableColumns } from '../../../../core/methods/mnar-clustering/sample';
import { datasetFromColumns } from '../../../../core/table/dataset';
import { factorColumn, numberColumn } from '../../../support/columns';

export const MIXED = ['a', 'b', 'whole', 'visits', 'stage'];

function poisson(rate, random) {
  let count = 0;
  for (let product = random.uniform(); product > Math.exp(-rate); product *= random.uniform()) count++;
  return count;
}

/** Two clusters (60% and 40%) of every type of column. The gaps of a, b and visits follow MNARy, uncentred. */
export function simulateMixed(rows, seed, correlation = 0) {
  const random = new Random(seed);
  const truth = Array.from({ length: rows }, () => Number(random.uniform() < 0.4));
  const noise = truth.map(() => random.normal());
  const hidden = {
    a: truth.map((k, row) => 2 * k + noise[row]),
    b: truth.map((k, row) => -2 * k + correlation * noise[row] + Math.sqrt(1 - correlation ** 2) * random.normal()),
    whole: truth.map((k) => 50 + 30 * k + 10 * random.normal()),
    visits: truth.map((k) => poisson(3 + 4 * k, random)),
    stage: truth.map((k) => (random.uniform() < 0.6 ? 2 * k : random.integer(3))),
  };
  const masked = (values, margin) =>
    values.map((y, row) => (random.uniform() < normalCdf(margin(y, truth[row])) ? NaN : y));
  const dataset = datasetFromColumns([
    numberColumn(
      'a',
      masked(hidden.a, (y) => -1 + y),
    ),
    numberColumn(
      'b',
      masked(hidden.b, (y) => -1 - 0.8 * y),
    ),
    numberColumn('whole', hidden.whole),
    numberColumn(
      'visits',
      masked(hidden.visits, (y) => -1 + 0.2 * y),
      'count',
    ),
    factorColumn(
      'stage',
      masked(hidden.stage, (_, k) => k - 1),
      ['I', 'II', 'III'],
    ),
  ]);
  return { dataset, truth, hidden };
}

export function sampleOf(chosen, centre = true) {
  const columns = usableColumns(chosen);
  return encodeSample(
    columns.map((column) => describeFeature(column, { centre, logSkewed: false })),
    columns,
  );
}
