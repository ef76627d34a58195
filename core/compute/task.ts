/** Work that can run on another thread. Inputs and output are plain data; products there use the plain backend. */
export interface Task<Shared, Item, Output> {
  readonly name: string;
  /** Called once per thread with what all items share; the function it returns is called per item. */
  prepare(shared: Shared): (item: Item) => Output;
}

const tasks = new Map<string, Task<unknown, unknown, unknown>>();

/** Call at a module's top level: a worker imports every method, and so knows every task by its name. */
export function defineTask<Shared, Item, Output>(
  name: string,
  prepare: (shared: Shared) => (item: Item) => Output,
): Task<Shared, Item, Output> {
  const task = { name, prepare };
  tasks.set(name, task as Task<unknown, unknown, unknown>);
  return task;
}

export function findTask(name: string): Task<unknown, unknown, unknown> {
  const task = tasks.get(name);
  if (!task) throw new Error(`no task is named "${name}"`);
  return task;
}
