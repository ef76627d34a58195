import { tf, type Tensor } from '../../compute/tensors';
import type { Normal } from './densities';
import type { Noise } from './noise';
import type { Parameter, Parameters } from './parameters';

/** x W over the last axis of x, whatever its rank. */
export function project(x: Tensor, weights: Tensor): Tensor {
  if (x.rank === 2) return tf.matMul(x, weights);
  const flat = x.reshape([-1, x.shape[x.rank - 1]]);
  return tf.matMul(flat, weights).reshape([...x.shape.slice(0, -1), weights.shape[1] as number]);
}

/** `count` entries of the last axis, from `start`. */
export function sliceLast(x: Tensor, start: number, count: number): Tensor {
  if (count === x.shape[x.rank - 1]) return x;
  const leading = x.shape.slice(0, -1);
  return x.slice([...leading.map(() => 0), start], [...leading, count]);
}

export function joinLast(parts: Tensor[]): Tensor {
  return parts.length === 1 ? parts[0] : tf.concat(parts, parts[0].rank - 1);
}

export class Dense {
  readonly weights: Parameter;
  readonly bias: Parameter;

  constructor(parameters: Parameters, inputs: number, outputs: number, gain = 1) {
    this.weights = parameters.glorot([inputs, outputs], gain);
    this.bias = parameters.add([outputs]);
  }

  apply(x: Tensor): Tensor {
    return project(x, this.weights.tensor).add(this.bias.tensor);
  }
}

/** Dense layers of the given widths, each followed by ELU. With no widths, the identity. */
export class Hidden {
  readonly outputs: number;
  private readonly layers: Dense[];

  constructor(parameters: Parameters, inputs: number, widths: readonly number[]) {
    this.layers = widths.map((width, index) => new Dense(parameters, widths[index - 1] ?? inputs, width));
    this.outputs = widths.at(-1) ?? inputs;
  }

  apply(x: Tensor): Tensor {
    return this.layers.reduce((values, layer) => layer.apply(values).elu(), x);
  }
}

/** A mean, and a scale of softplus + `floor`. */
export class NormalHead {
  private readonly mean: Dense;
  private readonly scale: Dense;

  constructor(
    parameters: Parameters,
    inputs: number,
    outputs: number,
    private readonly floor = 0.001,
  ) {
    this.mean = new Dense(parameters, inputs, outputs);
    this.scale = new Dense(parameters, inputs, outputs, 0.1);
  }

  apply(hidden: Tensor): Normal {
    return { mean: this.mean.apply(hidden), scale: this.scale.apply(hidden).softplus().add(this.floor) };
  }
}

/** Hidden layers, then a normal distribution over the latent vector. */
export class Encoder {
  private readonly hidden: Hidden;
  private readonly head: NormalHead;

  constructor(parameters: Parameters, inputs: number, widths: readonly number[], latent: number) {
    this.hidden = new Hidden(parameters, inputs, widths);
    this.head = new NormalHead(parameters, this.hidden.outputs, latent);
  }

  /** Of the parts side by side, as in `apply(batch.x, batch.observed)`. */
  apply(...parts: Tensor[]): Normal {
    return this.head.apply(this.hidden.apply(joinLast(parts)));
  }
}

export interface LatentDraws {
  /** [draws, rows, latent]. */
  z: Tensor;
  /** log p(z) - log q(z) under a standard normal prior: [draws, rows]. */
  logRatio: Tensor;
}

export function drawLatent({ mean, scale }: Normal, draws: number, noise: Noise): LatentDraws {
  const epsilon = noise.normal([draws, ...mean.shape]);
  const z = epsilon.mul(scale).add(mean);
  return { z, logRatio: epsilon.square().sub(z.square()).sum(-1).mul(0.5).add(scale.log().sum(-1)) };
}
