import { cholesky, solveCholesky } from '../../core/compute/cholesky';
import { crossProduct, multiplyVector } from '../../core/compute/dense';
import { fromRows, transpose } from '../../core/compute/matrix';
import { plainBackend } from '../../core/compute/plain-backend';
import { observedMoments } from '../../core/compute/vector';
import { inOwnUnits } from '../../core/methods/partially-linear/exhibits';
import { ESTIMATORS, OPTIONS } from '../../core/methods/partially-linear/options';
import { degreesOfFreedom, prepareSample } from '../../core/methods/partially-linear/sample';
import { fitOnce } from '../../core/methods/partially-linear/single-fit';
import { layOut, standardise } from '../../core/methods/partially-linear/standardise';
import { toEstimates } from '../../core/models/estimates';
import { chanceEstimator } from '../../core/models/weighting/chance-model';
import { inverseWeights } from '../../core/models/weighting/propensity';
import { readVisits, runCurve, simulateCurve, simulateSeveral } from './partially-linear-design';

/** Fits single estimators, by the sandwich and without the findings, for simulations and for exact sums. */
export function estimatorsFor({ y, x, z, id }, given = {}, sums = undefined) {
  const defaults = Object.fromEntries(Object.entries(OPTIONS).map(([name, option]) => [name, option.default]));
  const options = { ...defaults, curve: ['z'], ...given };
  const sample = prepareSample({ outcome: y, predictors: [x, z], patient: id }, options);
  const data = standardise(plainBackend, sample, options);
  const counts = data.y.map(() => 1);
  const { probabilities, propensity } = chanceEstimator(plainBackend, data)(counts);
  const layouts = layOut(data, data.bandwidth, sums);
  return (estimator, { clustered = false, chances = probabilities } = {}) => {
    const weights = estimator === 'complete' ? data.seen : inverseWeights(data.seen, chances);
    const fit = fitOnce(
      estimator === 'complete' ? 'weighted' : estimator,
      { backend: plainBackend, data, layouts, weights, counts },
      {
        patients: clustered ? sample.patients : undefined,
        propensity: estimator === 'weighted' ? propensity : undefined,
      },
    );
    return (
      fit &&
      toEstimates(
        data.terms,
        inOwnUnits(data, fit.coefficients),
        inOwnUnits(data, fit.standardErrors),
        clustered ? degreesOfFreedom(sample) : Infinity,
      )[0]
    );
  };
}

/** [what, obtained, expected] for pbcseq at a bandwidth of 3 years. The figures are from an independent calculation. */
export async function visitFigures(sums) {
  const fit = estimatorsFor(await readVisits(), { bandwidth: 3 }, sums);
  return [
    ['complete-case slope', fit('complete').estimate, 0.973414],
    ['weighted slope', fit('weighted').estimate, 0.99042],
    ['augmented slope', fit('augmented').estimate, 1.046034],
    ['standard error by patient', fit('augmented', { clustered: true }).se, 0.128042],
    ['standard error ignoring patients', fit('augmented').se, 0.092657],
  ];
}

/** Least squares of `y` on `columns`, in their order. */
export function leastSquares(columns, y, weights = y.map(() => 1)) {
  const x = fromRows(Array.from(y, (_, row) => columns.map((values) => (weights[row] > 0 ? values[row] : 0))));
  const weighted = y.map((value, row) => value * weights[row]);
  return solveCholesky(cholesky(crossProduct(x, weights)), multiplyVector(transpose(x), weighted));
}

/** The local line or plane from its definition: a regression at each row, in a window widened by a full sort. */
export function literalSmooth(axes, weights, values) {
  return values.map((_, row) => {
    const gaps = axes.map((axis) => axis.map((position) => position - axis[row]));
    const distances = values.map((__, k) =>
      weights[k] > 0 ? Math.max(...gaps.map((gap) => Math.abs(gap[k]))) : Infinity,
    );
    const radius = Math.max(1, 1.25 * distances.sort()[9]);
    const kernel = weights.map((weight, k) =>
      gaps.reduce((product, gap) => product * Math.max(1 - (gap[k] / radius) ** 2, 0) ** 2, weight),
    );
    return leastSquares([values.map(() => 1), ...gaps], values, kernel)[0];
  });
}

/** With nothing missing: how far each estimator is from least squares on the residuals of literal smooths. */
export async function distanceFromLeastSquares() {
  const table = simulateCurve({ seed: 1, rows: 150, complete: true });
  const [axis, ones] = [table.z.values.map((z) => z / 0.2), table.z.values.map(() => 1)];
  const [x, y] = [table.x, table.y].map(({ values }) =>
    literalSmooth([axis], ones, values).map((smooth, row) => values[row] - smooth),
  );
  const fits = await Promise.all(
    Object.keys(ESTIMATORS).map((estimator) => runCurve(table, { estimator, bandwidth: 0.2 })),
  );
  return Math.max(...fits.map(({ estimates }) => Math.abs(estimates[0].estimate - leastSquares([x], y)[0])));
}

/** With a bandwidth of a million SD: how far the weighted estimator is from weighted least squares on (1, X, Z). */
export async function distanceFromStraightLine(rows) {
  const table = simulateCurve({ seed: 1, rows });
  const { y, x, z, chance } = table;
  const bandwidth = 1e6 * observedMoments(z.values).standardDeviation;
  const { estimates } = await runCurve(table, { estimator: 'weighted', bandwidth }, { probability: ['chance'] });
  const weights = chance.values.map((value, row) => (Number.isNaN(x.values[row]) ? 0 : 1 / value));
  return Math.abs(
    estimates[0].estimate - leastSquares([y.values.map(() => 1), x.values, z.values], y.values, weights)[1],
  );
}

/** Coefficients, then standard errors, on `simulateSeveral({ seed: 1, rows: 300 })`: NumPy, with a regression at each row. */
const ALL = { predictors: ['arm', 'u', 'x', 'x2', 'z'] };
const CLUSTERED = { ...ALL, patient: ['id'], variance: ['variance'] };
const BLOCK = { predictors: ['x', 'x2', 'z'] };
// prettier-ignore
export const NUMPY_FITS = [
  ['augmented', {}, ALL, [0.36623316, -0.46780977, 0.97032527, 0.4883834, 0.14860983, 0.06722187, 0.07147133, 0.06710966]],
  ['augmented, patients and variances', {}, CLUSTERED, [0.45842107, -0.47101706, 0.94190019, 0.4780292, 0.15247154, 0.07134276, 0.07252857, 0.07355174]],
  ['weighted', { estimator: 'weighted' }, ALL, [0.36748813, -0.47932816, 0.98002858, 0.49523108, 0.15480477, 0.07013457, 0.07465605, 0.06716651]],
  ['weighted, patients and variances', { estimator: 'weighted' }, CLUSTERED,
    [0.45758355, -0.47687951, 0.94321279, 0.47939022, 0.153674, 0.07489428, 0.07611908, 0.07301604]],
  ['published', { estimator: 'published' }, BLOCK, [0.74892404, 0.59537445, 0.07715566, 0.07590526]],
  ['kernel chances', { propensity: 'kernel' }, BLOCK, [0.7564641, 0.5710632, 0.07747551, 0.07140216]],
];

export async function distanceFromNumpy([, options, roles, expected]) {
  const { estimates } = await runCurve(simulateSeveral({ seed: 1, rows: 300 }), options, roles);
  const figures = [...estimates.map(({ estimate }) => estimate), ...estimates.map(({ se }) => se)];
  return Math.max(...expected.map((value, k) => Math.abs(figures[k] - value)));
}
