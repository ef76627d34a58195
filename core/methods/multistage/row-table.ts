import type { Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import type { Subjects } from './subjects';

/** Weighted rows without gaps, each belonging to a subject. `x` has the intercept and the predictors' terms. */
export interface CompletedRows {
  x: Matrix;
  weights: Float64Array;
  owners: Int32Array;
}

/** A departure from the assumption (Appendix D), on the standardised design. */
export interface Departure {
  /** rho for each term: f_k is multiplied by exp(rho'x_mis) / N. */
  tilts: Float64Array;
  /** One number's density is multiplied by exp(-strength (x - towards)^2). */
  pull?: { position: number; strength: number; towards: number };
}

/**
 * Appends a subject's completions under one pattern, with their tilted chances f_k as weights, and returns N. Numbers
 * are drawn in `pairs` that mirror each other about their mean.
 */
export type Completer = (
  table: RowTable,
  subject: number,
  pairs: number,
  departure: Departure,
  random: Random,
) => number;

/** Grows as needed, and is filled anew for each fit, so that a bootstrap allocates it once. */
export class RowTable {
  count = 0;
  x = new Float64Array(0);
  weights = new Float64Array(0);
  private owners = new Int32Array(0);

  constructor(private readonly subjects: Subjects) {}

  /** Adds the subject's own row, and returns where it starts in `x`. */
  append(subject: number, weight: number): number {
    const { width, design } = this.subjects;
    if (this.count === this.weights.length) this.grow(Math.max(2 * this.count, 2 * this.subjects.count));
    const { x } = this;
    const { data, columns } = design.x;
    const start = this.count * width;
    for (let k = 0; k < width; k++) x[start + k] = data[subject * columns + k];
    this.owners[this.count] = subject;
    this.weights[this.count++] = weight;
    return start;
  }

  /** Multiplies the weights of the rows from `first` on. */
  scale(first: number, factor: number): void {
    for (let row = first; row < this.count; row++) this.weights[row] *= factor;
  }

  /** A view, good until the table is next filled. */
  rows(): CompletedRows {
    const { count, subjects } = this;
    return {
      x: { rows: count, columns: subjects.width, data: this.x.subarray(0, count * subjects.width) },
      weights: this.weights.subarray(0, count),
      owners: this.owners.subarray(0, count),
    };
  }

  private grow(capacity: number): void {
    const { x, weights, owners } = this;
    (this.x = new Float64Array(capacity * this.subjects.width)).set(x);
    (this.weights = new Float64Array(capacity)).set(weights);
    (this.owners = new Int32Array(capacity)).set(owners);
  }
}
