import { useState, type ReactNode } from 'react';
import type { RunSummary } from '../../electron/bridge';
import { Blocks } from '../blocks/blocks';
import { useAnswer } from '../state/bridge';
import { ApplyDialog } from './apply-dialog';
import { RowsDialog } from './rows-dialog';

/** What can be done with a result beyond reading it. */
export function RowActions({ run }: { run: RunSummary }): ReactNode {
  // A dialog keeps its own run, since one that finishes meanwhile becomes the selected one.
  const [shown, setShown] = useState<{ Dialog: typeof ApplyDialog; run: RunSummary }>();
  const isOutdated = run.outdated !== undefined;
  return (
    <>
      {(run.canExport || run.canApply) && (
        <section className="row-actions" aria-label="Use this result">
          <h2>Use result {run.id}</h2>
          {run.canExport && (
            <button disabled={isOutdated} onClick={() => setShown({ Dialog: ExportDialog, run })}>
              Export rows…
            </button>
          )}
          {run.canApply && (
            <button disabled={isOutdated} onClick={() => setShown({ Dialog: ApplyDialog, run })}>
              Apply to new patients…
            </button>
          )}
          {isOutdated && <p className="help">The data have changed. Run it again first.</p>}
        </section>
      )}
      {shown && <shown.Dialog run={shown.run} onClose={() => setShown(undefined)} />}
    </>
  );
}

function ExportDialog({ run, onClose }: { run: RunSummary; onClose(): void }): ReactNode {
  // The data cannot change while the dialog is open, so any revision will do.
  const blocks = useAnswer('', 'rowBlocks', run.id);
  return (
    <RowsDialog title="Export rows" run={run} rows={run.id} ready={blocks.value} onClose={onClose}>
      <Blocks answer={blocks} waiting="Preparing the rows" />
    </RowsDialog>
  );
}
