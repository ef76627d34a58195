/** In milliseconds: long enough that the steps of one run do not each pay for a collection. */
const IDLE = 100;

let timer: NodeJS.Timeout | undefined;

/**
 * Collects this thread's garbage once it has been idle a moment, where the process allows it. V8 hardly counts
 * WebAssembly memories and arrays, and would leave those of dozens of runs in place.
 */
export function collectWhenIdle(): void {
  clearTimeout(timer);
  timer = setTimeout(() => globalThis.gc?.(), IDLE).unref();
}
