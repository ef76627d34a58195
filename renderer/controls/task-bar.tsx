import type { ReactNode } from 'react';
import type { Task } from '../../electron/bridge';
import { bridge } from '../state/bridge';
import { useStore } from '../state/store';
import { progressStores } from '../state/tasks';
import { LossCurve } from './loss-curve';

const NAMES: Record<Task, string> = { open: 'Opening', run: 'Analysis', rows: 'Rows' };

/** A task's progress with its Cancel button; nothing while it is not under way. */
export function TaskBar({ task }: { task: Task }): ReactNode {
  const progress = useStore(progressStores[task]);
  if (!progress) return null;
  return (
    <div className="task-bar" role="group" aria-label="Progress">
      <span role="status">{progress.stage}…</span>
      <progress value={progress.fraction} aria-label={NAMES[task]} />
      {progress.curve && <LossCurve curve={progress.curve} />}
      {/* It takes the place of Run, so the second half of a double click must not count. */}
      <button onClick={({ detail }) => detail < 2 && void bridge.request('cancel', task)}>Cancel</button>
    </div>
  );
}
