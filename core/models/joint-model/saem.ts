import { cholesky } from '../../compute/cholesky';
import { rowOf, type Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { largestMagnitude } from '../../compute/vector';
import { conditionalsAt, type Conditionals, type JointModel } from './conditionals';
import { expandRows, takeFromRows, type Copies, type Rows } from './copies';
import { expectationsAt } from './expectations';
import { drawIndex, factorInformation } from './factors';
import { Runaway } from './failures';
import { startingParameters } from './layout';
import { addNewtonStep, ascentSolver, updateNormal } from './updates';

export interface SaemFit {
  parameters: Float64Array;
  /** The standardised b after each iteration. */
  path: Float64Array[];
}

type Setting = Omit<JointModel, 'copies'>;

export const BURN_IN = 50;
const FEWEST_ITERATIONS = 300;
const MOST_ITERATIONS = 500;
const TOLERANCE = 1e-4;

/**
 * Stochastic approximation EM (Jiang, Josse and Lavielle 2020). Each iteration completes the table by a draw and moves
 * the running sums towards it by the gain, which is 1 during the burn-in and 1, 1/2, 1/3, ... after it. b and the factors'
 * models have no sufficient statistics, so they take that share of a Newton step on their averaged information.
 */
export function fitBySaem(
  setting: Setting,
  rows: Rows,
  random: Random,
  onProgress: (fraction: number) => void,
): SaemFit {
  const { backend, layout } = setting;
  const size = layout.terms.length;
  const runaway = new Runaway(layout);
  const levels = rows.levels.map((values) => startingLevels(values, random));
  const path: Float64Array[] = [];
  let parameters = startingParameters(layout);
  let averages: Matrix[] = [];

  for (let iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
    const gain = 1 / Math.max(1, iteration - BURN_IN);
    levels.forEach((_, factor) => drawFactor(setting, parameters, rows, levels, factor, random));
    const model = { ...setting, copies: drawNumbers(setting, parameters, { ...rows, levels }, random) };
    const conditionals = requireConditionals(model, parameters);
    const { moments, gradient, hessian } = expectationsAt(model, parameters, conditionals);
    const latest = [
      moments,
      { ...hessian, data: hessian.data.map((value) => -value) },
      ...layout.factors.map((one) =>
        factorInformation(backend, one, model.copies.x, conditionals.chances, conditionals.shares),
      ),
    ];
    averages = latest.map((matrix, index) => {
      const before = averages[index]?.data ?? matrix.data;
      return { ...matrix, data: before.map((value, cell) => value + gain * (matrix.data[cell] - value)) };
    });

    const next = parameters.slice();
    updateNormal(layout, averages[0], next);
    [0, ...layout.factors.map(({ at }) => at)].forEach((at, index) => {
      const information = averages[index + 1];
      addNewtonStep(ascentSolver(information), gradient.subarray(at, at + information.rows), gain, at, next);
    });
    if (layout.hasVariance) {
      // Towards the mean squared residual. The intercept's information is the number of outcomes over the variance.
      const { variance } = layout.at;
      next[variance] += (gain * 2 * parameters[variance] * gradient[variance]) / -hessian.data[0];
    }
    runaway.inspect(parameters, next);
    const change = largestMagnitude(next.map((value, index) => value - parameters[index]));
    parameters = next;
    path.push(parameters.slice(0, size));
    onProgress(iteration / MOST_ITERATIONS);
    if (iteration >= FEWEST_ITERATIONS && change < TOLERANCE) break;
  }
  return { parameters, path };
}

function requireConditionals(model: JointModel, parameters: Float64Array): Conditionals {
  const conditionals = conditionalsAt(model, parameters);
  if (conditionals) return conditionals;
  new Runaway(model.layout).refuseIfLarge(parameters);
  throw new Error('SAEM reached parameters that are no model');
}

function startingLevels(values: Float64Array, random: Random): Float64Array {
  const observed = values.filter((level) => !Number.isNaN(level));
  return values.map((level) => (Number.isNaN(level) ? observed[random.integer(observed.length)] : level));
}

/** One Gibbs step (Jiang 2020, Algorithm 4): a factor given the others, with the missing numbers integrated out. */
function drawFactor(
  setting: Setting,
  parameters: Float64Array,
  rows: Rows,
  levels: Float64Array[],
  factor: number,
  random: Random,
): void {
  const lacking = [...rows.y.keys()].filter((row) => Number.isNaN(rows.levels[factor][row]));
  const copies = expandRows(
    setting.layout,
    takeFromRows({ ...rows, levels: levels.with(factor, rows.levels[factor]) }, lacking),
  );
  const { shares } = requireConditionals({ ...setting, copies }, parameters);
  copies.rows.forEach((row, unit) => {
    levels[factor][lacking[row]] = drawIndex(shares.subarray(copies.starts[unit], copies.starts[unit + 1]), random);
  });
}

/**
 * The table with its missing numbers drawn given all else. They reach y only through the linear predictor, so that is
 * drawn first, and e ~ N(0, C) is moved along u to agree with it: x = filled + e + u (shift - b'e) / s^2.
 */
function drawNumbers(setting: Setting, parameters: Float64Array, rows: Rows, random: Random): Copies {
  const { layout, outcome } = setting;
  const copies = expandRows(layout, rows);
  const { filled, a, covariances, u, s } = requireConditionals({ ...setting, copies }, parameters);
  const variance = parameters[layout.at.variance] ?? 0;
  copies.patterns.forEach(({ missing, from, to, vectorAt, matrixAt }, index) => {
    const gaps = missing.length;
    const lower = cholesky({ rows: gaps, columns: gaps, data: covariances.subarray(matrixAt, matrixAt + gaps ** 2) });
    if (!lower) throw new Error('a conditional covariance is singular');
    const normals = new Float64Array(gaps);
    for (let unit = from; gaps > 0 && unit < to; unit++) {
      const z = rowOf(filled, unit).subarray(layout.known);
      let moved = 0;
      for (let i = 0; i < gaps; i++) {
        normals[i] = random.normal();
        let e = 0;
        for (let j = 0; j <= i; j++) e += lower.data[i * gaps + j] * normals[j];
        z[missing[i]] += e;
        moved += parameters[layout.known + missing[i]] * e;
      }
      if (Number.isNaN(copies.y[unit]) || s[index] < 1e-8) continue;
      const shift = outcome.drawShift(copies.y[unit], a[unit], s[index], variance, random);
      for (let i = 0; i < gaps; i++) z[missing[i]] += (u[vectorAt + i] * (shift - moved)) / s[index] ** 2;
    }
  });
  return { ...copies, x: filled, patterns: [{ missing: [], from: 0, to: filled.rows, vectorAt: 0, matrixAt: 0 }] };
}
