import { useEffect, useId, useRef, type ReactNode } from 'react';
import type { Procedure } from '../../core/analysis/plan';
import type { RunSummary } from '../../electron/bridge';
import { Message } from '../controls/message';
import { runProcedure } from '../state/runs';
import { DialogHeader } from './dialog-header';

interface Props {
  title: string;
  run: RunSummary;
  /** What the form says, or else why it cannot be run. */
  outcome: Procedure | string;
  onClose(): void;
  children: ReactNode;
}

/** A short form that starts a procedure on a result. */
export function ProcedureDialog({ title, run, outcome, onClose, children }: Props): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const isReady = typeof outcome !== 'string';

  return (
    <dialog ref={dialog} className="rows-dialog procedure-dialog" aria-labelledby={id} onClose={onClose}>
      <DialogHeader id={id} title={title} run={run} onClose={() => dialog.current?.close()} />
      <form method="dialog" onSubmit={() => isReady && void runProcedure(run, outcome)}>
        <div className="fields">{children}</div>
        <footer className="run-bar">
          <div>{!isReady && <Message severity="refusal">{outcome}</Message>}</div>
          <button className="primary" disabled={!isReady}>
            Run
          </button>
        </footer>
      </form>
    </dialog>
  );
}
