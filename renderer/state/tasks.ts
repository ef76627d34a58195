import type { Task } from '../../electron/bridge';
import { createStore, type Store } from './store';

export interface TaskProgress {
  fraction: number;
  stage: string;
}

/** Undefined while no such task is under way. */
export const progressStores: Record<Task, Store<TaskProgress | undefined>> = {
  open: createStore<TaskProgress | undefined>(undefined),
  run: createStore<TaskProgress | undefined>(undefined),
  rows: createStore<TaskProgress | undefined>(undefined),
};

const underWay = { open: 0, run: 0, rows: 0 };

export function reportProgress(task: Task, progress: TaskProgress): void {
  if (underWay[task] > 0) progressStores[task].set(progress);
}

/** Shows the task's progress until `work` has finished. */
export async function track<Value>(task: Task, work: Promise<Value>): Promise<Value> {
  underWay[task]++;
  try {
    return await work;
  } finally {
    if (--underWay[task] === 0) progressStores[task].set(undefined);
  }
}
