import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { Refusal } from '../common/refusal';
import type { Task } from './task';
import { takeItems, type Assignment, type Reply } from './thread-messages';

export interface Threads {
  /** How many items can run at once. */
  readonly count: number;
  /** Runs `task` on every item and returns the outputs in the items' order. `onProgress` gets the share finished. */
  map<Shared, Item, Output>(
    task: Task<Shared, Item, Output>,
    shared: Shared,
    items: readonly Item[],
    onProgress?: (fraction: number) => void,
  ): Promise<Output[]>;
  /** The same workers, of which no more than this many are used, the calling thread included. */
  atMost(count: number): Threads;
  close(): Promise<void>;
}

/** Each thread holds its own copy of the shared data, so many more would cost more memory than they save time. */
export const MOST_THREADS = 8;

/** The calling thread takes items too, so short work is never kept waiting for a worker to start. */
class Pool implements Threads {
  constructor(
    readonly count: number,
    private readonly workerUrl?: URL,
    private readonly workers = new Set<Worker>(),
  ) {}

  atMost(count: number): Threads {
    return new Pool(Math.min(count, this.count), this.workerUrl, this.workers);
  }

  async map<Shared, Item, Output>(
    task: Task<Shared, Item, Output>,
    shared: Shared,
    items: readonly Item[],
    onProgress?: (fraction: number) => void,
  ): Promise<Output[]> {
    const assignment: Assignment = { task: task.name, shared, items, next: new Int32Array(new SharedArrayBuffer(4)) };
    const outputs = new Array<Output>(items.length);
    let finished = 0;
    const receive = (reply: Reply): void => {
      if (reply.kind === 'failure') {
        throw reply.refusedColumns ? new Refusal(reply.message, reply.refusedColumns) : new Error(reply.message);
      }
      outputs[reply.index] = reply.output as Output;
      finished++;
      onProgress?.(finished / items.length);
    };

    const workers = this.startWorkers(Math.min(this.count, items.length) - 1);
    const ports = workers.map((worker) => assign(worker, assignment));
    try {
      takeItems(assignment, (index, output) => {
        receive({ kind: 'output', index, output });
        for (const port of ports) {
          for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) receive(next.message);
        }
      });
      if (finished < items.length) await awaitReplies(workers, ports, receive, () => finished === items.length);
      return outputs;
    } finally {
      Atomics.store(assignment.next, 0, items.length);
      for (const port of ports) port.close();
    }
  }

  async close(): Promise<void> {
    const endings = [...this.workers].map((worker) => worker.terminate());
    this.workers.clear();
    await Promise.all(endings);
  }

  private startWorkers(wanted: number): Worker[] {
    while (this.workerUrl && this.workers.size < wanted) {
      const worker = new Worker(this.workerUrl);
      worker.on('error', () => this.workers.delete(worker));
      worker.unref();
      this.workers.add(worker);
    }
    return [...this.workers].slice(0, Math.max(wanted, 0));
  }
}

function assign(worker: Worker, assignment: Assignment): MessagePort {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage({ assignment, port: port2 }, [port2]);
  return port1;
}

async function awaitReplies(
  workers: Worker[],
  ports: MessagePort[],
  receive: (reply: Reply) => void,
  isFinished: () => boolean,
): Promise<void> {
  let fail: (error: unknown) => void = () => undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      fail = reject;
      for (const worker of workers) worker.on('error', fail);
      for (const port of ports) {
        port.on('message', (reply: Reply) => {
          try {
            receive(reply);
            if (isFinished()) resolve();
          } catch (error) {
            fail(error);
          }
        });
      }
    });
  } finally {
    for (const worker of workers) worker.off('error', fail);
  }
}

/** Workers start on first use and do not keep the process alive. */
export function createThreads(workerUrl: URL, count = Math.min(availableParallelism(), MOST_THREADS)): Threads {
  return new Pool(count, workerUrl);
}

export const singleThread: Threads = new Pool(1);
