import type { Backend } from '../../compute/backend';
import { cholesky, invertCholesky, logDeterminant } from '../../compute/cholesky';
import { multiply } from '../../compute/dense';
import { zeros, type Matrix } from '../../compute/matrix';
import { invertBySweeping } from '../gaussian-step';
import type { Copies, Pattern } from './copies';
import { softmax } from './factors';
import { deviationMap, unpack, type Layout } from './layout';
import type { OutcomeModel } from './outcome';

export interface JointModel {
  backend: Backend;
  layout: Layout;
  outcome: OutcomeModel;
  copies: Copies;
}

/**
 * What the parameters say about the gaps. With K the inverse of Sigma, a pattern that lacks m has
 *
 *   C = inverse of K_mm      u = C b      s^2 = b'u
 *
 * and a copy's gaps are N(filled, C) given its observed cells, so that its linear predictor is N(a, s^2).
 */
export interface Conditionals {
  precision: Matrix;
  /** By pattern, over its missing numbers only. */
  covariances: Float64Array;
  u: Float64Array;
  s: Float64Array;
  /** By copy. */
  filled: Matrix;
  a: Float64Array;
  /** The probability of each level after the reference, for all factors. */
  chances: Matrix;
  /** The four derivatives of L in a, over L; zeros without an outcome. */
  g: Float64Array;
  /** Its share of its unit's likelihood, times the unit's weight. */
  shares: Float64Array;
  /** By unit, and their weighted sum. On the standardised scale, given W. */
  logLikelihoods: Float64Array;
  logLikelihood: number;
}

const LOG_TWO_PI = Math.log(2 * Math.PI);
/** An integral takes 25 s nodes, and only a wild trial step has a larger s than this. */
const LARGEST_SPREAD = 500;

/** Undefined where the parameters are no model, as when Sigma is not positive definite. */
export function conditionalsAt(model: JointModel, parameters: Float64Array): Conditionals | undefined {
  const { backend, layout, copies } = model;
  const lower = cholesky(unpack(parameters, layout.at.sigma, layout.numbers));
  if (!lower || (layout.hasVariance && !(parameters[layout.at.variance] > 0))) return undefined;
  const precision = invertCholesky(lower);
  const products = backend.multiply(copies.x, productMap(layout, parameters, precision));

  const count = copies.x.rows;
  const last = copies.patterns[copies.patterns.length - 1];
  const result: Conditionals = {
    precision,
    covariances: new Float64Array(last.matrixAt + last.missing.length ** 2),
    u: new Float64Array(last.vectorAt + last.missing.length),
    s: new Float64Array(copies.patterns.length),
    filled: { ...copies.x, data: copies.x.data.slice() },
    a: new Float64Array(count),
    chances: zeros(count, layout.known - layout.given),
    g: new Float64Array(4 * count),
    shares: copies.offsets.slice(),
    logLikelihoods: new Float64Array(copies.rows.length),
    logLikelihood: 0,
  };

  // `shares` gathers the log mass of each copy: log p(z_o | D) + log L + log P(F | W).
  const logVolume = logDeterminant(lower);
  const scratch = new Float64Array(Math.max(4, layout.numbers ** 2));
  for (let index = 0; index < copies.patterns.length; index++) {
    const pattern = copies.patterns[index];
    const observed = layout.numbers - pattern.missing.length;
    const constant =
      observed * LOG_TWO_PI + logVolume + solvePattern(layout, parameters, pattern, index, scratch, result);
    if (!(result.s[index] < LARGEST_SPREAD)) return undefined;
    fillPattern(model, parameters, pattern, products, constant, result);
    addOutcomes(model, parameters[layout.at.variance] ?? 0, pattern, result.s[index], scratch, result);
  }
  addFactors(model, products, result);
  normalise(copies, result);
  return Number.isFinite(result.logLikelihood) ? result : undefined;
}

/** One product gives every copy's deviation z - mu, that times K, b'x and the logits, all with 0 in the gaps. */
function productMap(layout: Layout, parameters: Float64Array, precision: Matrix): Matrix {
  const { terms, numbers, known, given, factors } = layout;
  const deviation = deviationMap(layout, parameters);
  const pull = multiply(deviation, precision);
  const width = 2 * numbers + 1 + known - given;
  const map = zeros(terms.length, width);
  for (let i = 0; i < terms.length; i++) {
    for (let j = 0; j < numbers; j++) {
      map.data[i * width + j] = deviation.data[i * numbers + j];
      map.data[i * width + numbers + j] = pull.data[i * numbers + j];
    }
    map.data[i * width + 2 * numbers] = parameters[i];
  }
  for (const { at, start, codes, firstLogit } of factors) {
    for (let k = 0; k < codes.columns; k++) {
      for (let i = 0; i < start; i++)
        map.data[i * width + 2 * numbers + 1 + firstLogit + k] = parameters[at + k * start + i];
    }
  }
  return map;
}

/** Writes C, u and s, and returns log det K_mm. */
function solvePattern(
  { known, numbers }: Layout,
  parameters: Float64Array,
  { missing, vectorAt, matrixAt }: Pattern,
  index: number,
  scratch: Float64Array,
  { precision, covariances, u, s }: Conditionals,
): number {
  const gaps = missing.length;
  for (let i = 0; i < gaps; i++) {
    for (let j = 0; j < gaps; j++) scratch[i * gaps + j] = precision.data[missing[i] * numbers + missing[j]];
  }
  const logVolume = invertBySweeping(scratch, gaps);
  let variance = 0;
  for (let i = 0; i < gaps; i++) {
    for (let j = 0; j < gaps; j++) {
      covariances[matrixAt + i * gaps + j] = scratch[i * gaps + j];
      u[vectorAt + i] += scratch[i * gaps + j] * parameters[known + missing[j]];
    }
    variance += u[vectorAt + i] * parameters[known + missing[i]];
  }
  s[index] = Math.sqrt(variance);
  return logVolume;
}

/** With d the deviation of a copy whose gaps hold 0, they are filled by -C (K d)_m, which also completes the square. */
function fillPattern(
  { layout: { known, numbers }, copies: { starts } }: JointModel,
  parameters: Float64Array,
  { missing, from, to, matrixAt }: Pattern,
  { data: products, columns: width }: Matrix,
  constant: number,
  { covariances, filled, a, shares }: Conditionals,
): void {
  const gaps = missing.length;
  for (let copy = starts[from]; copy < starts[to]; copy++) {
    const pull = copy * width + numbers;
    let distance = 0;
    for (let j = 0; j < numbers; j++) distance += products[copy * width + j] * products[pull + j];
    let predictor = products[pull + numbers];
    for (let i = 0; i < gaps; i++) {
      let value = 0;
      for (let j = 0; j < gaps; j++) value -= covariances[matrixAt + i * gaps + j] * products[pull + missing[j]];
      filled.data[copy * filled.columns + known + missing[i]] = value;
      distance += value * products[pull + missing[i]];
      predictor += value * parameters[known + missing[i]];
    }
    a[copy] = predictor;
    shares[copy] -= (constant + distance) / 2;
  }
}

function addOutcomes(
  { outcome, copies: { starts, y } }: JointModel,
  variance: number,
  { from, to }: Pattern,
  s: number,
  scratch: Float64Array,
  { a, g, shares }: Conditionals,
): void {
  for (let unit = from; unit < to; unit++) {
    if (Number.isNaN(y[unit])) continue;
    for (let copy = starts[unit]; copy < starts[unit + 1]; copy++) {
      shares[copy] += outcome.integrate(y[unit], a[copy], s, variance, scratch);
      for (let k = 0; k < 4; k++) g[4 * copy + k] = scratch[k];
    }
  }
}

function addFactors({ layout, copies }: JointModel, products: Matrix, { chances, shares }: Conditionals): void {
  layout.factors.forEach(({ firstLogit, codes: { columns: count } }, index) => {
    const levels = copies.levels[index];
    for (let copy = 0; copy < chances.rows; copy++) {
      const first = copy * chances.columns + firstLogit;
      const source = copy * products.columns + 2 * layout.numbers + 1 + firstLogit;
      for (let k = 0; k < count; k++) chances.data[first + k] = products.data[source + k];
      shares[copy] += softmax(chances.data, first, count, levels[copy]);
    }
  });
}

function normalise({ starts, weights }: Copies, result: Conditionals): void {
  const { shares, logLikelihoods } = result;
  let logLikelihood = 0;
  for (let unit = 0; unit < weights.length; unit++) {
    const first = starts[unit];
    const end = starts[unit + 1];
    if (end === first + 1) {
      logLikelihoods[unit] = shares[first];
      shares[first] = weights[unit];
    } else {
      let largest = -Infinity;
      for (let copy = first; copy < end; copy++) largest = Math.max(largest, shares[copy]);
      let total = 0;
      for (let copy = first; copy < end; copy++) total += shares[copy] = Math.exp(shares[copy] - largest);
      for (let copy = first; copy < end; copy++) shares[copy] *= weights[unit] / total;
      logLikelihoods[unit] = largest + Math.log(total);
    }
    logLikelihood += weights[unit] * logLikelihoods[unit];
  }
  result.logLikelihood = logLikelihood;
}
