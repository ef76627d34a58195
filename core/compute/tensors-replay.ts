import { tf, type Tensor } from './tensors';

/** A tensor whose values differ from one run of a `Repeated` to the next. `fill` must return a new array each time. */
export function feed(shape: number[], fill: () => Float32Array): Tensor {
  return tf.tensor(fill(), shape);
}

/** Says that the work in hand depends on something other than its feeds, and so must be run afresh each time. */
export function forbidReplay(): void {}

/** Tensor work that is done many times over, with only its feeds changing. */
export class Repeated {
  constructor(private readonly work: () => Tensor[]) {}

  run(): Float32Array[] {
    let values: Float32Array[] = [];
    tf.tidy(() => void (values = this.work().map((tensor) => tensor.dataSync() as Float32Array)));
    return values;
  }

  dispose(): void {}
}
