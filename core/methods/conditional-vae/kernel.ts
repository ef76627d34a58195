import { zeros, type Matrix } from '../../compute/matrix';

/**
 * One summand of a covariance function (eq. 5):
 *
 *   k(x, x') = amplitude * exp(-sum_j (x_j - x'_j)^2 / (2 length_j^2)) * prod_c [same level of c]
 *
 * A category is coded one-hot, so "same level" is a dot product, which also serves a relaxed draw.
 */
export interface Term {
  label: string;
  /** The coordinates under the squared exponential. */
  smooth: number[];
  categories: { start: number; width: number }[];
  /** Where its log amplitude stands among the parameters. A log length for each smooth coordinate follows. */
  offset: number;
}

/** The shape of one latent dimension's covariance. The first parameter belongs to the noise. */
export interface Kernel {
  shared: Term[];
  /** Acts between the rows of one block only. Empty where every block is one row. */
  patient: Term[];
  parameterCount: number;
}

export type TermShape = Omit<Term, 'offset'>;

export const SMALLEST_NOISE = 0.001;
const FIRST_NOISE = 0.1;

export function defineKernel(shared: TermShape[], patient: TermShape[] = []): Kernel {
  let parameterCount = 1;
  const place = (shape: TermShape): Term => {
    const offset = parameterCount;
    parameterCount += 1 + shape.smooth.length;
    return { ...shape, offset };
  };
  return { shared: shared.map(place), patient: patient.map(place), parameterCount };
}

/** Amplitudes and lengths of 1, and noise of variance 0.1. */
export function startingParameters({ parameterCount }: Kernel): Float64Array {
  const parameters = new Float64Array(parameterCount);
  parameters[0] = Math.log(FIRST_NOISE - SMALLEST_NOISE);
  return parameters;
}

export function noiseVariance(parameters: Float64Array): number {
  return SMALLEST_NOISE + Math.exp(parameters[0]);
}

/** Sums that the chain rule adds to. `left` and `right` are shaped like the points. */
export interface KernelGradients {
  parameters: Float64Array;
  left?: Float64Array;
  right?: Float64Array;
}

/** The covariance between two sets of points, which remembers enough to be differentiated. */
export class Covariance {
  readonly matrix: Matrix;
  /** For each term and pair of points, the value before the same-level indicators. */
  private readonly smoothParts: Float64Array;

  constructor(
    private readonly terms: readonly Term[],
    private readonly parameters: Float64Array,
    private readonly left: Matrix,
    private readonly right: Matrix,
  ) {
    this.matrix = zeros(left.rows, right.rows);
    this.smoothParts = new Float64Array(terms.length * left.rows * right.rows);
    const [a, b, width, total, parts] = [left.data, right.data, left.columns, this.matrix.data, this.smoothParts];
    let part = 0;
    for (const term of terms) {
      const { smooth, categories } = term;
      const amplitude = Math.exp(parameters[term.offset]);
      const precisions = this.precisionsOf(term);
      for (let i = 0, pair = 0; i < a.length; i += width) {
        for (let j = 0; j < b.length; j += width, pair++, part++) {
          let distance = 0;
          for (let k = 0; k < smooth.length; k++) {
            const difference = a[i + smooth[k]] - b[j + smooth[k]];
            distance += precisions[k] * difference * difference;
          }
          parts[part] = distance === 0 ? amplitude : amplitude * Math.exp(-0.5 * distance);
          total[pair] += categories.length === 0 ? parts[part] : parts[part] * sameLevels(categories, a, i, b, j, -1);
        }
      }
    }
  }

  private precisionsOf({ smooth, offset }: Term): number[] {
    return smooth.map((_, k) => Math.exp(-2 * this.parameters[offset + 1 + k]));
  }

  /** Given the gradient of something by each entry of the matrix, adds its gradients by the parameters and points. */
  backpropagate(incoming: Float64Array, { parameters, left, right }: KernelGradients): void {
    const [a, b, width, parts] = [this.left.data, this.right.data, this.left.columns, this.smoothParts];
    let part = 0;
    for (const term of this.terms) {
      const { smooth, categories, offset } = term;
      const precisions = this.precisionsOf(term);
      for (let i = 0, pair = 0; i < a.length; i += width) {
        for (let j = 0; j < b.length; j += width, pair++, part++) {
          const pull = incoming[pair] * parts[part];
          for (let c = 0; left && c < categories.length; c++) {
            const others = pull * sameLevels(categories, a, i, b, j, c);
            const { start, width: levels } = categories[c];
            for (let k = start; k < start + levels; k++) {
              left[i + k] += others * b[j + k];
              if (right) right[j + k] += others * a[i + k];
            }
          }
          const whole = categories.length === 0 ? pull : pull * sameLevels(categories, a, i, b, j, -1);
          if (whole === 0) continue;
          parameters[offset] += whole;
          for (let k = 0; k < smooth.length; k++) {
            const difference = a[i + smooth[k]] - b[j + smooth[k]];
            const slope = whole * precisions[k] * difference;
            parameters[offset + 1 + k] += slope * difference;
            if (left) left[i + smooth[k]] -= slope;
            if (right) right[j + smooth[k]] += slope;
          }
        }
      }
    }
  }
}

/** The product of the indicators between the points that start at a[i] and b[j], leaving out the one at `except`. */
function sameLevels(
  categories: Term['categories'],
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  except: number,
): number {
  let product = 1;
  for (let c = 0; c < categories.length && product !== 0; c++) {
    if (c === except) continue;
    const { start, width } = categories[c];
    let same = 0;
    for (let k = start; k < start + width; k++) same += a[i + k] * b[j + k];
    product *= same;
  }
  return product;
}
