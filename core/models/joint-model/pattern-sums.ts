import type { Matrix } from '../../compute/matrix';
import type { Conditionals, JointModel } from './conditionals';
import type { Pattern } from './copies';

/** Share-weighted sums over the copies of one pattern at a time, with x the filled row and U = u padded with zeros. */
export class PatternSums {
  /** Of g1 x, and of (g3 - g1 g2) x. */
  readonly first: Float64Array;
  readonly third: Float64Array;
  /** Of 1, of g2, and of g4 - g2^2. */
  count = 0;
  second = 0;
  fourth = 0;
  private pattern: Pattern;

  constructor(
    private readonly model: JointModel,
    private readonly conditionals: Conditionals,
  ) {
    this.first = new Float64Array(model.layout.terms.length);
    this.third = new Float64Array(model.layout.terms.length);
    this.pattern = model.copies.patterns[0];
  }

  gather(pattern: Pattern): void {
    const { first, third } = this;
    const { g, shares, filled } = this.conditionals;
    const { data: x, columns: size } = filled;
    const { starts } = this.model.copies;
    for (let j = 0; j < size; j++) first[j] = third[j] = 0;
    let count = 0;
    let second = 0;
    let fourth = 0;
    for (let copy = starts[pattern.from]; copy < starts[pattern.to]; copy++) {
      const share = shares[copy];
      const g2 = g[4 * copy + 1];
      const slope = share * g[4 * copy];
      const skew = share * g[4 * copy + 2] - slope * g2;
      count += share;
      second += share * g2;
      fourth += share * (g[4 * copy + 3] - g2 * g2);
      for (let j = 0; j < size; j++) {
        first[j] += slope * x[copy * size + j];
        third[j] += skew * x[copy * size + j];
      }
    }
    this.count = count;
    this.second = second;
    this.fourth = fourth;
    this.pattern = pattern;
  }

  /** target += factor U. */
  addU(target: Float64Array, factor: number): void {
    const { missing, vectorAt } = this.pattern;
    const { known } = this.model.layout;
    for (let i = 0; i < missing.length; i++) target[known + missing[i]] += factor * this.conditionals.u[vectorAt + i];
  }

  /** target += left vector U' + right U vector' + squared U U' + spread C. */
  addTerms(target: Matrix, vector: Float64Array, left: number, right: number, squared: number, spread: number): void {
    const { missing, vectorAt, matrixAt } = this.pattern;
    const { u, covariances } = this.conditionals;
    const { known } = this.model.layout;
    const { data, columns: size } = target;
    const gaps = missing.length;
    for (let i = 0; i < gaps; i++) {
      const position = known + missing[i];
      const value = u[vectorAt + i];
      for (let j = 0; j < size; j++) {
        data[j * size + position] += left * value * vector[j];
        data[position * size + j] += right * value * vector[j];
      }
      for (let j = 0; j < gaps; j++) {
        data[position * size + known + missing[j]] +=
          squared * value * u[vectorAt + j] + spread * covariances[matrixAt + i * gaps + j];
      }
    }
  }
}

/** share (g2 - g1^2) by copy: the second derivative of log L in a. */
export function curvatureWeights({ g, shares }: Conditionals): Float64Array {
  const weights = new Float64Array(shares.length);
  for (let copy = 0; copy < shares.length; copy++) weights[copy] = shares[copy] * (g[4 * copy + 1] - g[4 * copy] ** 2);
  return weights;
}
