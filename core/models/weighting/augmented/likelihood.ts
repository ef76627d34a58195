import { LARGEST_LOG_RATE, type FamilyName } from '../../family';

/** log p(y | x, z) for one row, whose linear predictor is `base` plus `slopes` times the terms of z. */
export class RowLikelihood {
  y = 0;
  base = 0;
  /** One over the error variance of a linear model; 1 for the other families. */
  precision = 1;
  /** The mean of y and its derivative in the linear predictor, as of the last call of `at`. */
  mean = 0;
  variance = 1;
  /** Likewise. From 1/2 to 1, so it can stay off the log scale, which saves a logarithm at each node. */
  factor = 1;
  readonly family: FamilyName;
  readonly slopes: Float64Array;

  constructor(family: FamilyName, slopes: Float64Array) {
    this.family = family;
    this.slopes = slopes;
  }

  /** The likelihood is `factor` times the exponential of this, but for what is the same for every z. */
  at(linearPredictor: number): number {
    if (this.family === 'linear') {
      this.mean = linearPredictor;
      return (-this.precision * (this.y - linearPredictor) ** 2) / 2;
    }
    if (this.family === 'poisson') {
      const logRate = Math.min(linearPredictor, LARGEST_LOG_RATE);
      this.mean = this.variance = Math.exp(logRate);
      return this.y * logRate - this.mean;
    }
    const odds = Math.exp(-Math.abs(linearPredictor));
    const larger = (this.factor = 1 / (1 + odds));
    this.mean = linearPredictor > 0 ? larger : odds * larger;
    this.variance = odds * larger * larger;
    return this.y * linearPredictor - Math.max(linearPredictor, 0);
  }
}
