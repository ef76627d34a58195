import type { Random } from '../../compute/random';
import type { Tensor } from '../../compute/tensors';
import { feed } from '../../compute/tensors-replay';

/** Learned numbers. They live in a plain array, so a network owns no tensor and needs no disposing. */
export class Parameter {
  /** The tensor with respect to which a gradient is being taken. */
  watched?: Tensor;

  constructor(
    readonly shape: number[],
    /** May be read and written between steps. */
    readonly values: Float32Array,
  ) {}

  /** For use inside an objective, `evaluate` or `tf.tidy`. */
  get tensor(): Tensor {
    return this.watched ?? feed(this.shape, () => this.values.slice());
  }
}

/** Everything that one optimiser moves. */
export class Parameters {
  readonly list: Parameter[] = [];

  constructor(readonly random: Random) {}

  get count(): number {
    return this.list.reduce((total, { values }) => total + values.length, 0);
  }

  add(shape: number[], start: number | ArrayLike<number> | ((index: number) => number) = 0): Parameter {
    const values = new Float32Array(shape.reduce((product, size) => product * size, 1));
    for (let index = 0; index < values.length; index++) {
      values[index] = typeof start === 'number' ? start : typeof start === 'function' ? start(index) : start[index];
    }
    this.list.push(new Parameter(shape, values));
    return this.list[this.list.length - 1];
  }

  /** Uniform weights (Glorot and Bengio 2010) whose last two axes are inputs and outputs. */
  glorot(shape: number[], gain = 1): Parameter {
    const [inputs, outputs] = shape.slice(-2);
    const limit = gain * Math.sqrt(6 / (inputs + outputs));
    return this.add(shape, () => limit * (2 * this.random.uniform() - 1));
  }

  /** A copy of all values, end to end. */
  save(): Float32Array {
    const flat = new Float32Array(this.count);
    let offset = 0;
    for (const { values } of this.list) {
      flat.set(values, offset);
      offset += values.length;
    }
    return flat;
  }

  restore(flat: Float32Array): void {
    let offset = 0;
    for (const { values } of this.list) values.set(flat.subarray(offset, (offset += values.length)));
  }
}
