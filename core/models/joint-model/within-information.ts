import { congruence, multiply, multiplyVector } from '../../compute/dense';
import { columnOf, identity, rowOf, transpose, zeros, type Matrix } from '../../compute/matrix';
import { addScaled } from '../../compute/vector';
import type { Conditionals, JointModel } from './conditionals';
import type { Pattern } from './copies';
import { deviationMap, packed, triangle, unpack, type Layout } from './layout';
import { OuterSum } from './outer-sum';
import { curvatureWeights, PatternSums } from './pattern-sums';

/**
 * The second derivatives of a copy's log p(z_o | D) + log L(a, s^2) that involve Lambda, Sigma or the residual variance.
 *
 * Stack Theta = (Lambda; Sigma). With P = K - K C K (the inverse of Sigma_oo, padded), w = K u, t = T x = (D, K (z - mu))
 * and m = dTheta' t:
 *
 *   da = x'db + w'm          ds^2 = 2 U'db + w' dSigma w          d^2 log p = tr(P dSigma P dSigma) / 2 - m' P m
 *
 * By the chain rule a pattern then adds, at Theta_ij and Theta_kl, (T A T')_ik P_jl + (T B T')_ik w_j w_l, and at b_p and
 * Theta_kl, (N T')_pk w_l + (C K)_pl (T score)_k. Here A, B and N are the sums over its copies that `sumPatterns` forms.
 */
export function addWithinInformation(
  model: JointModel,
  parameters: Float64Array,
  conditionals: Conditionals,
  information: Matrix,
): void {
  const { layout } = model;
  const { terms, known, numbers, at } = layout;
  const size = terms.length;
  const sums = sumPatterns(model, parameters, conditionals);
  const map = identity(size);
  map.data.set(transpose(multiply(deviationMap(layout, parameters), conditionals.precision)).data, known * size);

  const place = (i: number, j: number): number =>
    i < known ? at.lambda + i * numbers + j : at.sigma + packed(i - known, j);
  const subtract = (row: number, column: number, value: number, mirrored: boolean): void => {
    information.data[row * information.columns + column] -= value;
    if (mirrored) information.data[column * information.columns + row] -= value;
  };

  for (let l = 0; l < numbers; l++) {
    for (let j = l; j < numbers; j++) {
      const { data } = congruence(map, unpack(rowOf(sums.thetaTheta, packed(j, l)), 0, size));
      for (let i = 0; i < size; i++) {
        for (let k = 0; k < size; k++) subtract(place(i, j), place(k, l), data[i * size + k], j !== l);
      }
    }
    const cross = { rows: size, columns: size, data: rowOf(sums.slopeTheta, l) };
    for (let p = 0; p < numbers; p++) addScaled(rowOf(cross, known + p), 1, rowOf(sums.fillTheta, p * numbers + l));
    multiply(cross, map, { transposeRight: true }).data.forEach((value, cell) =>
      subtract(Math.floor(cell / size), place(cell % size, l), value, true),
    );
    if (!layout.hasVariance) continue;
    multiplyVector(map, columnOf(sums.varianceTheta, l)).forEach((value, k) =>
      subtract(at.variance, place(k, l), value, true),
    );
  }
  if (!layout.hasVariance) return;
  sums.varianceSlope.forEach((value, p) => subtract(at.variance, p, value, true));
  subtract(at.variance, at.variance, sums.varianceVariance, false);
}

interface Sums {
  thetaTheta: Matrix;
  slopeTheta: Matrix;
  fillTheta: Matrix;
  varianceTheta: Matrix;
  varianceSlope: Float64Array;
  varianceVariance: number;
}

function sumPatterns(model: JointModel, parameters: Float64Array, conditionals: Conditionals): Sums {
  const { backend, layout, copies } = model;
  const { terms, known, numbers } = layout;
  const size = terms.length;
  const count = copies.patterns.length;
  const thetaTheta = new OuterSum(backend, triangle(numbers), triangle(size), 2 * count);
  const slopeTheta = new OuterSum(backend, numbers, size * size, count);
  const fillTheta = new OuterSum(backend, numbers * numbers, size, count);
  const varianceTheta = new OuterSum(backend, size, numbers, count);
  const varianceSlope = new Float64Array(size);
  let varianceVariance = 0;

  const sigma = unpack(parameters, layout.at.sigma, numbers);
  const curvatures = curvatureWeights(conditionals);
  const sums = new PatternSums(model, conditionals);
  const own = new PatternMatrices(layout, conditionals);
  const [a, b] = [zeros(size, size), zeros(size, size)];
  const [lower, vector] = [new Float64Array(triangle(size)), new Float64Array(size)];
  for (const pattern of copies.patterns) {
    sums.gather(pattern);
    own.compute(pattern);
    scatter(conditionals, curvatures, copies.starts[pattern.from], copies.starts[pattern.to], a, b);

    sums.addTerms(a, sums.first, -1, -1, -sums.second, -sums.count / 2);
    for (let i = 0; i < numbers; i++) {
      for (let j = 0; j <= i; j++)
        a.data[(known + i) * size + known + j] += (sums.count / 2) * sigma.data[i * numbers + j];
    }
    thetaTheta.add(own.inverse, pack(a, lower));
    sums.addTerms(b, sums.third, 0.5, 0.5, sums.fourth / 4, 0);
    thetaTheta.add(own.squares, pack(b, lower));
    // B becomes N.
    sums.addTerms(b, sums.third, 0, 0.5, sums.fourth / 4, 0);
    slopeTheta.add(own.w, b.data);
    vector.set(sums.first);
    sums.addU(vector, sums.second);
    fillTheta.add(own.fill, vector);

    // The residual variance adds to s^2.
    for (let j = 0; j < size; j++) vector[j] = sums.third[j] / 2;
    sums.addU(vector, sums.fourth / 4);
    varianceTheta.add(vector, own.w);
    sums.addU(vector, sums.fourth / 4);
    addScaled(varianceSlope, 1, vector);
    varianceVariance += sums.fourth / 4;
  }
  return {
    thetaTheta: thetaTheta.total(),
    slopeTheta: slopeTheta.total(),
    fillTheta: fillTheta.total(),
    varianceTheta: varianceTheta.total(),
    varianceSlope,
    varianceVariance,
  };
}

/** Over the given copies: the lower half of -sum share x x' into `a`, and sum curvature x x' into `b`. */
function scatter(
  { filled, shares }: Conditionals,
  curvatures: Float64Array,
  from: number,
  to: number,
  a: Matrix,
  b: Matrix,
): void {
  const { data: x, columns: size } = filled;
  const [first, second] = [a.data.fill(0), b.data.fill(0)];
  for (let copy = from; copy < to; copy++) {
    for (let i = 0; i < size; i++) {
      const share = shares[copy] * x[copy * size + i];
      const curvature = curvatures[copy] * x[copy * size + i];
      for (let j = 0; j <= i; j++) {
        first[i * size + j] -= share * x[copy * size + j];
        second[i * size + j] += curvature * x[copy * size + j];
      }
    }
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) second[j * size + i] = second[i * size + j];
}

function pack({ data, rows }: Matrix, lower: Float64Array): Float64Array {
  for (let i = 0, next = 0; i < rows; i++) for (let j = 0; j <= i; j++) lower[next++] = data[i * rows + j];
  return lower;
}

/** For one pattern at a time: w, C K, and the lower halves of P and w w'. */
export class PatternMatrices {
  readonly w: Float64Array;
  readonly fill: Float64Array;
  readonly inverse: Float64Array;
  readonly squares: Float64Array;

  constructor(
    { numbers }: Layout,
    private readonly conditionals: Conditionals,
  ) {
    this.w = new Float64Array(numbers);
    this.fill = new Float64Array(numbers * numbers);
    this.inverse = new Float64Array(triangle(numbers));
    this.squares = new Float64Array(triangle(numbers));
  }

  compute({ missing, vectorAt, matrixAt }: Pattern): void {
    const { w, fill, inverse, squares } = this;
    const { precision, covariances, u } = this.conditionals;
    const { data: k, rows: size } = precision;
    const gaps = missing.length;
    w.fill(0);
    fill.fill(0);
    for (let i = 0; i < gaps; i++) {
      for (let l = 0; l < size; l++) {
        w[l] += u[vectorAt + i] * k[missing[i] * size + l];
        for (let j = 0; j < gaps; j++) {
          fill[missing[i] * size + l] += covariances[matrixAt + i * gaps + j] * k[missing[j] * size + l];
        }
      }
    }
    for (let j = 0, next = 0; j < size; j++) {
      for (let l = 0; l <= j; l++, next++) {
        inverse[next] = k[j * size + l];
        for (let i = 0; i < gaps; i++) inverse[next] -= k[missing[i] * size + j] * fill[missing[i] * size + l];
        squares[next] = w[j] * w[l];
      }
    }
  }
}
