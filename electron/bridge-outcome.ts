import { messageOf } from '../core/common/message-of';
import { Refusal } from '../core/common/refusal';
import type { Outcome } from './bridge';

/** The analyst stopped the work, or closed its dialog. */
export class Cancelled extends Error {
  override readonly name = 'Cancelled';
}

export async function toOutcome<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    const kind = error instanceof Refusal ? 'refusal' : error instanceof Cancelled ? 'cancelled' : 'fault';
    const message = messageOf(error);
    return { ok: false, failure: { kind, message, columns: error instanceof Refusal ? error.columns : [] } };
  }
}

export function fromOutcome<Value>(outcome: Outcome<Value>): Value {
  if (outcome.ok) return outcome.value;
  const { kind, message, columns } = outcome.failure;
  if (kind === 'refusal') throw new Refusal(message, columns);
  throw kind === 'cancelled' ? new Cancelled(message) : new Error(message);
}
