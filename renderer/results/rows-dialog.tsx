import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import type { RowFormat } from '../../core/table/write/write';
import type { Outcome, RunSummary } from '../../electron/bridge';
import { Icon } from '../controls/icons';
import { Isolated } from '../controls/isolated';
import { Message } from '../controls/message';
import { TaskBar } from '../controls/task-bar';
import { bridge, failureText } from '../state/bridge';
import { useStore } from '../state/store';
import { progressStores, track } from '../state/tasks';
import { DialogHeader } from './dialog-header';

interface Props {
  title: string;
  run: RunSummary;
  rows: number | 'new patients';
  /** The preview of what would be saved; absent while there is nothing. */
  ready?: object;
  onClose(): void;
  children: ReactNode;
}

/** A preview of rows over the buttons that save them. */
export function RowsDialog({ title, run, rows, ready, onClose, children }: Props): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const isBusy = useStore(progressStores.rows) !== undefined;
  const [last, setLast] = useState<{ ready?: object; outcome: Outcome<{ fileName: string }> }>();
  const outcome = last?.ready === ready ? last?.outcome : undefined;

  useEffect(() => {
    dialog.current?.showModal();
    return () => void bridge.request('cancel', 'rows');
  }, []);

  async function save(format: RowFormat): Promise<void> {
    setLast(undefined);
    setLast({ ready, outcome: await track('rows', bridge.request('exportRows', { of: rows, format })) });
  }

  return (
    <dialog ref={dialog} className="rows-dialog" aria-labelledby={id} onClose={onClose}>
      <DialogHeader id={id} title={title} run={run} onClose={() => dialog.current?.close()} />
      <div className="page" tabIndex={0} role="group" aria-label="Preview">
        {children}
      </div>
      <div className="save-outcome" role="status">
        {outcome?.ok && (
          <p className="saved">
            <Icon name="tick" />
            <span>
              Saved as <Isolated>{outcome.value.fileName}</Isolated>
            </span>
            <button className="link" onClick={() => void bridge.request('showRows')}>
              Show in folder
            </button>
          </p>
        )}
        {outcome?.ok === false && outcome.failure.kind !== 'cancelled' && (
          <Message severity="refusal">Not saved. {failureText(outcome.failure)}</Message>
        )}
      </div>
      <TaskBar task="rows" />
      <footer className="run-bar" hidden={isBusy}>
        <div>
          <Message severity="warning">The saved file will hold patient data. Keep it as safe as the original.</Message>
        </div>
        <button disabled={!ready} onClick={() => void save('csv')}>
          Save as CSV…
        </button>
        <button className="primary" disabled={!ready} onClick={() => void save('xlsx')}>
          Save for Excel…
        </button>
      </footer>
    </dialog>
  );
}
