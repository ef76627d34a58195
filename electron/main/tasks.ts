import { once } from 'node:events';
import type { Progress } from '../../core/common/progress';
import type { AppEvent, Task } from '../bridge';
import { Cancelled } from '../bridge-outcome';

export type Work<Value> = (progress: Progress, signal: AbortSignal) => Promise<Value>;

/** Work that shows its progress and can be cancelled. One of a kind at a time: a new one cancels the last. */
export class Tasks {
  private readonly running = new Map<Task, AbortController>();

  constructor(private readonly send: (event: AppEvent) => void) {}

  cancel(task: Task): void {
    this.running.get(task)?.abort(new Cancelled());
  }

  /** Says whether there was any. */
  cancelAll(): boolean {
    const tasks = [...this.running.keys()];
    for (const task of tasks) this.cancel(task);
    return tasks.length > 0;
  }

  async run<Value>(task: Task, work: Work<Value>): Promise<Value> {
    this.cancel(task);
    const controller = new AbortController();
    this.running.set(task, controller);
    const progress: Progress = (fraction, stage, curve) =>
      this.send({ kind: 'progress', task, fraction, stage, curve });
    try {
      progress(0, task === 'open' ? 'Opening the file' : 'Starting');
      // The engine may be busy preparing, and Cancel must not wait for it.
      const cancelled = once(controller.signal, 'abort').then(() => Promise.reject(new Cancelled()));
      return await Promise.race([work(progress, controller.signal), cancelled]);
    } finally {
      if (this.running.get(task) === controller) this.running.delete(task);
    }
  }
}
