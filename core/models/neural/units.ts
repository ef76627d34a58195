import type { Tensor } from '../../compute/tensors';
import { feed, forbidReplay } from '../../compute/tensors-replay';

/** The units of one batch: rows, or in long data whole patients. Like `Noise`, it turns what changes into tensors. */
export class Units {
  readonly size: number;

  constructor(private current: Int32Array) {
    this.size = current.length;
  }

  /** Moves on to another batch of the same size. */
  set(units: Int32Array): void {
    this.current = units;
  }

  /** Their entries of `data`, which holds one block of the given shape per unit: [size, ...shape]. */
  take(data: Float32Array, ...shape: number[]): Tensor {
    const width = shape.reduce((product, length) => product * length, 1);
    return feed([this.size, ...shape], () => {
      const { current } = this;
      const values = new Float32Array(current.length * width);
      for (let index = 0, at = 0; index < current.length; index++) {
        for (let from = current[index] * width, end = from + width; from < end;) values[at++] = data[from++];
      }
      return values;
    });
  }

  /** Which they are, for work outside tensors. An objective that asks is run afresh at each step, which is slower. */
  indices(): Int32Array {
    forbidReplay();
    return this.current;
  }
}
