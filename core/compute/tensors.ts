import type * as TensorFlow from '@tensorflow/tfjs';
import { createRequire } from 'node:module';
import { dirname, sep } from 'node:path';
import type { Backend } from './backend';
import { loadNativeModule } from './native-module';

export type Tensor = TensorFlow.Tensor;
export type TensorBackend = 'tensorflow' | 'wasm';

/** Float32 TensorFlow.js, for networks. Undefined until `openTensors` has resolved, so never use it as a module loads. */
export let tf: typeof TensorFlow;

const loaded: Partial<Record<TensorBackend, typeof TensorFlow>> = {};

/** Points `tf` at native TensorFlow if that is the run's backend, and otherwise at WebAssembly. Returns which. */
export async function openTensors(backend: Pick<Backend, 'name'>): Promise<TensorBackend> {
  const name = backend.name === 'tensorflow' ? 'tensorflow' : 'wasm';
  tf = loaded[name] ??= name === 'tensorflow' ? loadNativeModule() : await loadWebAssembly();
  // Silences the library's notices, such as one for each kernel when both backends load in a process.
  tf.enableProdMode();
  if (!(await tf.setBackend(name))) throw new Error(`the ${name} backend of TensorFlow.js did not start`);
  return name;
}

async function loadWebAssembly(): Promise<typeof TensorFlow> {
  const library = loaded.tensorflow ?? exportsOf(await import('@tensorflow/tfjs'));
  const { setWasmPaths } = exportsOf(await import('@tensorflow/tfjs-backend-wasm'));
  const file = createRequire(import.meta.url).resolve('@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm');
  setWasmPaths(dirname(file) + sep);
  return library;
}

/** Both packages are CommonJS, and a chunk of the bundle offers such a module as its default export alone. */
function exportsOf<Module extends object>(module: Module): Module {
  return 'default' in module ? (module.default as Module) : module;
}
