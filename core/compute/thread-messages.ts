import type { MessagePort } from 'node:worker_threads';
import { Refusal } from '../common/refusal';
import { collectWhenIdle } from './idle-collection';
import { findTask } from './task';

export interface Assignment {
  task: string;
  shared: unknown;
  items: readonly unknown[];
  /** Shared memory holding the index of the next item that nobody has taken. */
  next: Int32Array;
}

export type Reply =
  | { kind: 'output'; index: number; output: unknown }
  | { kind: 'failure'; message: string; refusedColumns?: readonly string[] };

/** Takes items until none is left. The caller's thread and the workers all run this on the same assignment. */
export function takeItems(assignment: Assignment, deliver: (index: number, output: unknown) => void): void {
  const { task, shared, items, next } = assignment;
  let run: ((item: unknown) => unknown) | undefined;
  for (let index = Atomics.add(next, 0, 1); index < items.length; index = Atomics.add(next, 0, 1)) {
    run ??= findTask(task).prepare(shared);
    deliver(index, run(items[index]));
  }
}

/** The whole life of a worker thread. */
export function serveAssignments(parent: MessagePort): void {
  parent.on('message', ({ assignment, port }: { assignment: Assignment; port: MessagePort }) => {
    const reply = (message: Reply): void => port.postMessage(message);
    try {
      takeItems(assignment, (index, output) => reply({ kind: 'output', index, output }));
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      reply({ kind: 'failure', message, refusedColumns: error instanceof Refusal ? error.columns : undefined });
    }
    collectWhenIdle();
  });
}
