import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { mean, range } from '../../core/compute/vector';
import { standardise } from '../../core/models/selection/standardise';
import { datasetFromColumns } from '../../core/table/dataset';
import { numberColumn } from './columns';
import { drawAutoregressive } from './regression-design';

/** The b at which sigmoid(a |x| + b) averages `share`. */
function offsetFor(values, steepness, share) {
  let [low, high] = [-40, 40];
  for (let step = 0; step < 30; step++) {
    const middle = (low + high) / 2;
    if (mean(values.map((value) => sigmoid(steepness * Math.abs(value) + middle))) < share) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * The design of Descloux and others (2022, section 4.1): standardised normal columns with correlation rho^|j - k|, whose
 * large values go missing under MNAR. `withOutcome` adds an outcome with a few effects of +-size and noise SD 0.5.
 */
export function sparseDesign({ rows = 100, width = 200, rho = 0, missing = 0.2, mnar = false, seed }) {
  const random = new Random(seed);
  const draws = Array.from({ length: rows }, () => drawAutoregressive(width, rho, random));
  const x = Array.from({ length: width }, (_, j) => standardise(Float64Array.from(draws, (row) => row[j])));
  const steepness = mnar ? 5 : 0;
  const offset = offsetFor(
    x.flatMap((values) => [...values.subarray(0, 1000)]),
    steepness,
    missing,
  );
  const hide = (value) => (random.uniform() < sigmoid(steepness * Math.abs(value) + offset) ? NaN : value);
  const predictors = x.map((values, j) => numberColumn(`x${j + 1}`, values.map(hide)));

  return {
    plan: (options = {}, planSeed = 1) => ({
      method: 'robust-lasso-zero',
      roles: { outcome: ['y'], predictors: predictors.map(({ name }) => name) },
      options,
      seed: planSeed,
    }),
    withOutcome({ effects = 3, size = 1 } = {}) {
      const chosen = [...random.shuffle(range(width)).slice(0, effects)].map((j) => [j, 2 * random.integer(2) - 1]);
      const y = draws.map((_, row) =>
        chosen.reduce((total, [j, sign]) => total + size * sign * x[j][row], 0.5 * random.normal()),
      );
      const truth = new Map(chosen.map(([j, sign]) => [predictors[j].name, sign]));
      return { dataset: datasetFromColumns([numberColumn('y', y), ...predictors]), truth };
    },
  };
}

/** Signed true positive and false discovery proportions (eqs. 15 and 16). `found` lists [name, coefficient]. */
export function signedRates(found, truth) {
  const right = found.filter(([name, value]) => truth.get(name) === Math.sign(value)).length;
  return { truePositive: right / truth.size, falseDiscovery: (found.length - right) / Math.max(found.length, 1) };
}
