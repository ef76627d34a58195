import type { Random } from '../../compute/random';
import type { Tensor } from '../../compute/tensors';
import { feed } from '../../compute/tensors-replay';

/**
 * Whatever changes from step to step, other than the batch. An objective's JavaScript runs on the first steps only; later
 * steps replay its tensor operations. So take every random or scheduled number from here, and never from a variable.
 * An objective that reads a tensor back (`dataSync`) is noticed, and run afresh at each step.
 */
export class Noise {
  /** Set by the optimiser. Outside training it is Infinity, so that every schedule has run its course. */
  step = Infinity;

  constructor(
    public random: Random,
    /** In training and validation, discrete draws are relaxed. In imputation they are exact. */
    readonly isRelaxed = false,
  ) {}

  normal(shape: number[]): Tensor {
    return this.feed(shape, (values, random) => {
      for (let index = 0; index < values.length; index++) values[index] = random.normal();
    });
  }

  uniform(shape: number[]): Tensor {
    return this.each(shape, (uniform) => uniform);
  }

  gumbel(shape: number[]): Tensor {
    return this.each(shape, (uniform) => -Math.log(-Math.log(uniform)));
  }

  logistic(shape: number[]): Tensor {
    return this.each(shape, (uniform) => Math.log(uniform / (1 - uniform)));
  }

  /** 1 with the given probability, else 0. */
  bernoulli(shape: number[], probability: number): Tensor {
    return this.each(shape, (uniform) => (uniform < probability ? 1 : 0));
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

  private each(shape: number[], fromUniform: (uniform: number) => number): Tensor {
    return this.feed(shape, (values, random) => {
      for (let index = 0; index < values.length; index++) values[index] = fromUniform(random.uniform());
    });
  }
}
