import { useEffect, useRef, useState } from 'react';
import type { Bridge, Failure, Outcome, Requests } from '../../electron/bridge';

export const bridge = (window as unknown as { lacuna: Bridge }).lacuna;

export function failureText({ kind, message }: Failure): string {
  return kind === 'fault'
    ? `Lacuna met a fault of its own (${message}). Your data and results are unchanged.`
    : message;
}

export interface Answer<Value> {
  /** While a new answer is awaited, the last one. */
  value?: Value;
  failure?: Failure;
  pending: boolean;
}

/** Asks again whenever the input or the data's revision changes, and ignores answers that come too late. */
export function useAnswer<Name extends keyof Requests>(
  revision: string,
  name: Name,
  ...input: Parameters<Requests[Name]>
): Answer<ReturnType<Requests[Name]>> {
  const question = JSON.stringify([revision, name, input]);
  const [last, setLast] = useState<{ question: string; outcome: Outcome<ReturnType<Requests[Name]>> }>();

  const queue = useRef(Promise.resolve());

  useEffect(() => {
    let wanted = true;
    const [, name, input] = JSON.parse(question) as [string, Name, Parameters<Requests[Name]>];
    // One at a time, so that quick changes to a form do not pile up slow checks in the engine.
    queue.current = queue.current.then(async () => {
      if (!wanted) return;
      const outcome = await bridge.request(name, ...input);
      // A cancelled question went to data that have just been replaced, and is about to be asked again.
      if (wanted && (outcome.ok || outcome.failure.kind !== 'cancelled')) setLast({ question, outcome });
    });
    return () => void (wanted = false);
  }, [question]);

  const pending = last?.question !== question;
  if (!last) return { pending };
  return last.outcome.ok ? { value: last.outcome.value, pending } : { failure: last.outcome.failure, pending };
}
