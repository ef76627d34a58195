import { messageOf } from './message-of';
import { Refusal } from './refusal';

/** How V8, WebAssembly, a worker thread and TensorFlow each say that memory was denied. */
const DENIED = /allocation failed|could not allocate memory|out of memory|OOM when allocating/i;

export const OUT_OF_MEMORY =
  'The computer ran out of memory. Your data and earlier results are safe. ' +
  'Close other programs, or use fewer rows or columns, and try again.';

/** Turns a failed allocation into a message for the analyst. Any other error is returned as it is. */
export function explainShortage(error: unknown): unknown {
  if (error instanceof Refusal || !DENIED.test(messageOf(error))) return error;
  return new Refusal(OUT_OF_MEMORY);
}
