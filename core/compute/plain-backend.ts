import type { Backend, ElementFunction } from './backend';
import { crossProduct, multiply } from './dense';
import { sigmoid, softplus } from './distributions';
import { softmaxTotals } from './softmax-totals';

const FUNCTIONS: Record<ElementFunction, (value: number) => number> = {
  exp: Math.exp,
  log: Math.log,
  sigmoid,
  softplus,
};

/** Plain TypeScript: the fallback, and the backend of worker threads, which cannot load TensorFlow. */
export const plainBackend: Backend = {
  name: 'cpu',
  multiply,
  crossProduct,
  map(name, values) {
    const apply = FUNCTIONS[name];
    const result = new Float64Array(values.length);
    for (let index = 0; index < values.length; index++) result[index] = apply(values[index]);
    return result;
  },
  softmaxTotals,
  holding: (_matrices, work) => work(),
};
