import type { Random } from '../../compute/random';
import { tf, type Tensor } from '../../compute/tensors';
import { Repeated } from '../../compute/tensors-replay';
import { Noise } from './noise';
import type { Parameters } from './parameters';

export { evaluate } from '../../compute/tensors-replay';

const [FIRST_DECAY, SECOND_DECAY, EPSILON] = [0.9, 0.999, 1e-8];
const LARGEST_NORM = 10;

/** The mean of `objective`, then its gradient for each parameter. Call it inside `tf.tidy`. */
export function valueAndGradients(parameters: Parameters, objective: () => Tensor): Tensor[] {
  const watched = parameters.list.map((parameter) => (parameter.watched = parameter.tensor));
  try {
    const { value, grads } = tf.engine().gradients(() => objective().mean(), watched, undefined, true);
    return [value, ...watched.map((tensor, index) => grads[index] ?? tf.zerosLike(tensor))];
  } finally {
    for (const parameter of parameters.list) parameter.watched = undefined;
  }
}

/**
 * Adam (Kingma and Ba 2015) that maximises the mean of an objective, with the gradient's norm clipped at 10. Any other
 * `Parameters` that the objective reads are held constant, so two optimisers can take turns. Dispose of it when done.
 */
export class Optimiser {
  readonly noise: Noise;
  private readonly pass: Repeated;
  private readonly first: Float32Array;
  private readonly second: Float32Array;
  private updates = 0;

  constructor(
    private readonly parameters: Parameters,
    objective: (noise: Noise) => Tensor,
    public rate: number,
    random: Random,
  ) {
    this.noise = new Noise(random, true);
    this.noise.step = 0;
    this.pass = new Repeated(() => valueAndGradients(parameters, () => objective(this.noise)));
    this.first = new Float32Array(parameters.count);
    this.second = new Float32Array(parameters.count);
  }

  /** Returns the objective before the step; or NaN, having moved nothing, if it or its gradient is not finite. */
  step(): number {
    const [[value], ...gradients] = this.pass.run();
    this.noise.step++;
    let squares = 0;
    for (const gradient of gradients) {
      for (let index = 0; index < gradient.length; index++) squares += gradient[index] * gradient[index];
    }
    if (!Number.isFinite(value + squares)) return NaN;
    this.update(gradients, Math.min(1, LARGEST_NORM / Math.sqrt(squares)));
    return value;
  }

  /** Forgets the moments, as after the weights were put back. */
  reset(): void {
    this.first.fill(0);
    this.second.fill(0);
    this.updates = 0;
  }

  dispose(): void {
    this.pass.dispose();
  }

  private update(gradients: Float32Array[], clip: number): void {
    const { first, second } = this;
    this.updates++;
    const size = (this.rate * Math.sqrt(1 - SECOND_DECAY ** this.updates)) / (1 - FIRST_DECAY ** this.updates);
    let at = 0;
    for (const [position, { values }] of this.parameters.list.entries()) {
      const gradient = gradients[position];
      for (let index = 0; index < values.length; index++, at++) {
        const slope = clip * gradient[index];
        const mean = (first[at] = FIRST_DECAY * first[at] + (1 - FIRST_DECAY) * slope);
        const square = (second[at] = SECOND_DECAY * second[at] + (1 - SECOND_DECAY) * slope * slope);
        values[index] += (size * mean) / (Math.sqrt(square) + EPSILON);
      }
    }
  }
}
