import { normalQuantile } from '../../compute/distributions';
import type { Random } from '../../compute/random';
import type { Tensor } from '../../compute/tensors';
import { feed, forbidReplay } from '../../compute/tensors-replay';

/**
 * Whatever changes from step to step, other than the batch. An objective's JavaScript runs on the first steps only; later
 * steps replay its tensor operations. So take every random or scheduled number from here, and never from a variable.
 * An objective that reads a tensor back (`dataSync`) is noticed, and run afresh at each step.
 */
export class Noise {
  private stepsTaken = Infinity;

  constructor(
    public random: Random,
    /** In training and validation, discrete draws are relaxed. In imputation they are exact. */
    readonly isRelaxed = false,
  ) {}

  /** Set by the optimiser. Outside training it is Infinity, so that every schedule has run its course. */
  get step(): number {
    forbidReplay();
    return this.stepsTaken;
  }

  set step(step: number) {
    this.stepsTaken = step;
  }

  normal(shape: number[]): Tensor {
    return this.feed(shape, (values, random) => fillFrom(quantilesOf('normal'), values, random));
  }

  uniform(shape: number[]): Tensor {
    return this.feed(shape, (values, random) => fillFrom(quantilesOf('uniform'), values, random));
  }

  gumbel(shape: number[]): Tensor {
    return this.feed(shape, (values, random) => fillFrom(quantilesOf('gumbel'), values, random));
  }

  logistic(shape: number[]): Tensor {
    return this.feed(shape, (values, random) => fillFrom(quantilesOf('logistic'), values, random));
  }

  /** 1 with the given probability, else 0. */
  bernoulli(shape: number[], probability: number): Tensor {
    return this.feed(shape, (values, random) => {
      fillFrom(quantilesOf('uniform'), values, random);
      for (let index = 0; index < values.length; index++) values[index] = values[index] < probability ? 1 : 0;
    });
  }

  /** A scalar that depends on the number of steps taken. */
  scheduled(valueAt: (step: number) => number): Tensor {
    return this.feed([], (values) => void (values[0] = valueAt(this.step)));
  }

  /** Of Gumbel-softmax: from 1 down to 0.3 over the first 1,000 steps. */
  temperature(): Tensor {
    return this.scheduled((step) => 0.3 ** Math.min(step / 1000, 1));
  }

  /** Any other changing input: `fill` is called at every step, on zeros. */
  feed(shape: number[], fill: (values: Float32Array, random: Random) => void): Tensor {
    const size = shape.reduce((product, length) => product * length, 1);
    return feed(shape, () => {
      const values = new Float32Array(size);
      fill(values, this.random);
      return values;
    });
  }
}

const QUANTILE_FUNCTIONS = {
  normal: normalQuantile,
  uniform: (share: number) => share,
  gumbel: (share: number) => -Math.log(-Math.log(share)),
  logistic: (share: number) => Math.log(share / (1 - share)),
};
type Distribution = keyof typeof QUANTILE_FUNCTIONS;

const QUANTILE_COUNT = 2 ** 16;
const quantiles: Partial<Record<Distribution, Float32Array>> = {};

/** A step takes some 100,000 draws, and looking one up is ten times quicker than computing it. Normals reach 4.3 SDs. */
function quantilesOf(distribution: Distribution): Float32Array {
  return (quantiles[distribution] ??= new Float32Array(QUANTILE_COUNT).map((_, index) =>
    QUANTILE_FUNCTIONS[distribution]((index + 0.5) / QUANTILE_COUNT),
  ));
}

/** Two entries of `table` for each word of a small fast generator (Doty-Humphrey's sfc32), which `random` seeds. */
function fillFrom(table: Float32Array, values: Float32Array, random: Random): void {
  let a = random.integer(2 ** 32) | 0;
  let b = random.integer(2 ** 32) | 0;
  let c = random.integer(2 ** 32) | 0;
  for (let index = 0; index < values.length; index += 2) {
    const word = (a + b + index) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + word) | 0;
    values[index] = table[word & 0xffff];
    if (index + 1 < values.length) values[index + 1] = table[word >>> 16];
  }
}
