import assemble from 'watr/compile';
import { Refusal } from '../../common/refusal';

/**
 * Inner loops in WebAssembly SIMD, written as text and assembled on first use. Unlike native TensorFlow they run on
 * worker threads. A kernel takes an array as its address, which is the array's `byteOffset`.
 */

type ArrayType = Float64ArrayConstructor | Float32ArrayConstructor | Int32ArrayConstructor;

/** The arrays that kernels will work on, each with its type and length. */
export type Layout = Record<string, readonly [type: ArrayType, length: number]>;

export interface Workspace<Kernels, Arrays extends Layout> {
  kernels: Kernels;
  /** Zeroed. The memory never grows, so these views stay valid, and it is freed with the last of them. */
  arrays: { [Name in keyof Arrays]: Arrays[Name][0]['prototype'] };
}

const PAGE_BYTES = 65536;
/** Every array starts on a cache line. */
const ALIGNMENT = 64;
/** Addresses stay positive as 32-bit integers. */
const MOST_BYTES = 2 ** 31;

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}

/** The text of `piece` for 0, 1, ..., count - 1: an unrolled loop. */
export function repeat(count: number, piece: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => piece(index)).join('\n');
}

/** The text of `local += amount`, for an address or a counter. */
export function advance(local: string, amount: number | string): string {
  const step = typeof amount === 'number' ? `(i32.const ${amount})` : `(local.get ${amount})`;
  return `(local.set ${local} (i32.add (local.get ${local}) ${step}))`;
}

/** `functions` are exported WAT functions, which `Kernels` describes. Each call of the result has a memory of its own. */
export function defineKernels<Kernels>(
  ...functions: string[]
): <Arrays extends Layout>(layout: Arrays) => Workspace<Kernels, Arrays> {
  let module: WebAssembly.Module | undefined;
  return <Arrays extends Layout>(layout: Arrays) => {
    module ??= new WebAssembly.Module(assemble(`(module (import "host" "memory" (memory 0)) ${functions.join('\n')})`));
    let bytes = 0;
    const places = Object.entries(layout).map(([name, [type, length]]) => {
      const offset = bytes;
      bytes += roundUp(length * type.BYTES_PER_ELEMENT, ALIGNMENT);
      return { name, type, length, offset };
    });
    if (bytes >= MOST_BYTES) throw new Refusal('This analysis needs over 2 GB at once. Use fewer rows or columns.');

    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    const views = places.map(({ name, type, length, offset }) => [name, new type(memory.buffer, offset, length)]);
    return {
      kernels: new WebAssembly.Instance(module, { host: { memory } }).exports as Kernels,
      arrays: Object.fromEntries(views) as Workspace<Kernels, Arrays>['arrays'],
    };
  };
}
