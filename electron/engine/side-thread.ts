import { once } from 'node:events';
import { setImmediate as pause } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { Refusal } from '../../core/common/refusal';
import type { Column } from '../../core/table/column';
import type { Dataset } from '../../core/table/dataset';
import type { Outcome } from '../bridge';
import { Cancelled, fromOutcome } from '../bridge-outcome';
import type { SideWork } from './side-work';

const sharedCopies = new WeakMap<Float64Array, Float64Array>();

/** However many threads read a column, it is copied once. */
function share(values: Float64Array): Float64Array {
  let copy = sharedCopies.get(values);
  if (!copy) {
    copy = new Float64Array(new SharedArrayBuffer(values.byteLength));
    copy.set(values);
    sharedCopies.set(values, copy);
  }
  return copy;
}

/** Does slow work on one data set, a call at a time, while the engine goes on answering. It starts on first use. */
export class SideThread {
  private worker?: Worker;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly stopping = new AbortController();

  constructor(private readonly dataset: Dataset) {}

  call<Name extends keyof SideWork>(
    name: Name,
    input: Parameters<SideWork[Name]>[0],
  ): Promise<ReturnType<SideWork[Name]>> {
    const answer = this.queue.then(() => this.ask(name, input));
    this.queue = answer.catch(() => undefined);
    return answer.then(fromOutcome) as Promise<ReturnType<SideWork[Name]>>;
  }

  /** Calls in flight, and any later ones, are cancelled. */
  stop(): void {
    this.stopping.abort();
    void this.worker?.terminate();
  }

  private async ask(name: string, input: unknown): Promise<Outcome<unknown>> {
    const { signal } = this.stopping;
    try {
      const worker = this.worker ?? (await this.start());
      worker.postMessage({ name, input });
      const [outcome] = await once(worker, 'message', { signal });
      return outcome;
    } catch {
      if (signal.aborted) throw new Cancelled();
      this.worker = undefined;
      throw new Refusal('That stopped unexpectedly, perhaps for lack of memory. Nothing is lost: try again.');
    }
  }

  private async start(): Promise<Worker> {
    const columns: Column[] = [];
    for (const column of this.dataset.columns) {
      columns.push({ ...column, values: share(column.values) });
      await pause();
      this.stopping.signal.throwIfAborted();
    }
    const workerData = { ...this.dataset, columns };
    return (this.worker = new Worker(new URL('side-work.js', import.meta.url), { workerData }));
  }
}
