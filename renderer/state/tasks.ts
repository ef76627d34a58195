import type { Curve } from '../../core/common/progress';
import type { Task } from '../../electron/bridge';
import { announce } from './announcement';
import { createStore, type Store } from './store';

export interface TaskProgress {
  fraction: number;
  stage: string;
  curve?: Curve;
}

/** Undefined while no such task is under way. */
export const progressStores: Record<Task, Store<TaskProgress | undefined>> = {
  open: createStore<TaskProgress | undefined>(undefined),
  run: createStore<TaskProgress | undefined>(undefined),
  rows: createStore<TaskProgress | undefined>(undefined),
};

const underWay = { open: 0, run: 0, rows: 0 };

export function reportProgress(task: Task, progress: TaskProgress): void {
  if (underWay[task] === 0) return;
  // Spoken by quarters, since every step would drown all else.
  const [before, now] = [progressStores[task].get(), progress].map((at) => Math.floor(4 * (at?.fraction ?? 0)));
  if (now > before && now < 4) announce(`${25 * now}% done.`);
  progressStores[task].set(progress);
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
