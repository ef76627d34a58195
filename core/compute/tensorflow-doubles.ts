import { loadNativeModule } from './native-module';

/**
 * Float64 tensors on TensorFlow's own kernels. TensorFlow.js has only float32, so this goes to the addon beneath it and
 * carries each double in and out as two int32. That addon is no public interface: the package is pinned exactly,
 * and only this file and the replay of networks (`tensors-replay.ts`) touch it.
 */

export interface Attribute {
  name: string;
  type: number;
  value: number | boolean;
}

export interface Binding {
  createTensor(shape: number[], type: number, values: Float32Array | Int32Array | Uint8Array): number;
  deleteTensor(id: number): void;
  tensorDataSync(id: number): Float32Array | Int32Array;
  executeOp(
    name: string,
    attributes: Attribute[],
    inputs: number[],
    outputCount: number,
  ): { id: number; shape: number[]; dtype: number }[];
  TF_INT32: number;
  TF_ATTR_TYPE: number;
  TF_ATTR_BOOL: number;
  TF_Version: string;
}

/** TF_DOUBLE in TensorFlow's C interface. */
const DOUBLE = 2;

export type Handle = number;

export class DoubleTensors {
  private readonly binding = (loadNativeModule().backend() as unknown as { binding: Binding }).binding;
  /** `tf.tidy` and `tf.memory` do not see these handles. Newest last. */
  private readonly live: Handle[] = [];

  get version(): string {
    return this.binding.TF_Version;
  }

  get liveCount(): number {
    return this.live.length;
  }

  /** Deletes every tensor made during `work`, also when it throws. */
  scope<Value>(work: () => Value): Value {
    const start = this.live.length;
    try {
      return work();
    } finally {
      for (const handle of this.live.splice(start)) this.binding.deleteTensor(handle);
    }
  }

  /** The tensor may share `values`: do not write to them while it lives. */
  upload(values: Float64Array, shape: number[]): Handle {
    const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    const handle = this.binding.createTensor([...shape, 2], this.binding.TF_INT32, words);
    this.live.push(handle);
    return this.bitcast(handle, this.binding.TF_INT32, DOUBLE);
  }

  download(handle: Handle): Float64Array {
    const words = this.binding.tensorDataSync(this.bitcast(handle, DOUBLE, this.binding.TF_INT32));
    return new Float64Array(words.buffer, words.byteOffset, words.length / 2);
  }

  /** Runs a one-output operation on doubles. */
  run(operation: string, inputs: Handle[], flags: Record<string, boolean> = {}): Handle {
    const attributes = Object.entries(flags).map(([name, value]) => ({ name, type: this.binding.TF_ATTR_BOOL, value }));
    return this.execute(operation, [this.typeAttribute('T', DOUBLE), ...attributes], inputs);
  }

  reshape(handle: Handle, shape: number[]): Handle {
    return this.runWithIntegers('Reshape', 'Tshape', handle, shape);
  }

  reduce(operation: 'Sum' | 'Max', handle: Handle, axis: number): Handle {
    return this.runWithIntegers(operation, 'Tidx', handle, [axis]);
  }

  private runWithIntegers(operation: string, typeName: string, handle: Handle, integers: number[]): Handle {
    const { TF_INT32 } = this.binding;
    const second = this.binding.createTensor([integers.length], TF_INT32, Int32Array.from(integers));
    this.live.push(second);
    const attributes = [this.typeAttribute('T', DOUBLE), this.typeAttribute(typeName, TF_INT32)];
    return this.execute(operation, attributes, [handle, second]);
  }

  private bitcast(handle: Handle, from: number, to: number): Handle {
    return this.execute('Bitcast', [this.typeAttribute('T', from), this.typeAttribute('type', to)], [handle]);
  }

  private typeAttribute(name: string, value: number): Attribute {
    return { name, type: this.binding.TF_ATTR_TYPE, value };
  }

  private execute(operation: string, attributes: Attribute[], inputs: Handle[]): Handle {
    const [{ id }] = this.binding.executeOp(operation, attributes, inputs, 1);
    this.live.push(id);
    return id;
  }
}
