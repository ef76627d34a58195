import type { z } from 'zod';
import { Refusal } from '../common/refusal';

/** A misspelt field would otherwise be passed over, and the analysis run with a default in its place. */
export function checked<Value>(what: string, shape: z.ZodType<Value>, given: unknown): Value {
  const parsed = shape.safeParse(given);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new Refusal(`Correct the ${what}${path.length > 0 ? `, at ${path.join('.')}` : ''}. ${message}.`);
}

/** Keeps what lies behind the objects that callers hold, so that none of it becomes part of the interface. */
export class Handles<Handle extends object, Inner> {
  private readonly inners = new WeakMap<Handle, Inner>();

  constructor(private readonly expected: string) {}

  issue(handle: Handle, inner: Inner): Handle {
    this.inners.set(handle, inner);
    return Object.freeze(handle);
  }

  open(handle: Handle): Inner {
    const inner = this.inners.get(handle);
    if (inner === undefined) throw new Refusal(`Pass ${this.expected}: the object itself, not a copy or a promise.`);
    return inner;
  }
}
