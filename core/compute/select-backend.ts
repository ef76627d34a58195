import type { Backend } from './backend';
import { asColumn } from './matrix';
import { plainBackend } from './plain-backend';
import { TensorFlowBackend } from './tensorflow-backend';

export interface BackendChoice {
  backend: Backend;
  /** Of the native library, when it is in use. */
  tensorflowVersion?: string;
  /** Why the native library is not in use. */
  fallbackReason?: string;
}

let choice: BackendChoice | undefined;

/** Native TensorFlow if it loads and computes, else plain TypeScript. Loads it on the first call; use one thread only. */
export function selectBackend(): BackendChoice {
  choice ??= choose();
  return choice;
}

function choose(): BackendChoice {
  if (process.env.LACUNA_BACKEND === 'cpu') {
    return { backend: plainBackend, fallbackReason: 'LACUNA_BACKEND is set to cpu.' };
  }
  try {
    const backend = new TensorFlowBackend();
    // The square of this number is exact in float64 and lost in float32.
    const probe = 1 + 2 ** -25;
    if (backend.crossProduct(asColumn(Float64Array.of(probe))).data[0] !== probe * probe) {
      throw new Error('Native TensorFlow loaded, but did not compute in double precision.');
    }
    return { backend, tensorflowVersion: backend.tensors.version };
  } catch (error) {
    return { backend: plainBackend, fallbackReason: error instanceof Error ? error.message : String(error) };
  }
}
