import { useEffect, useState, type ReactNode } from 'react';
import type { Applied, ApplyChoice, Failure, RunSummary } from '../../electron/bridge';
import { BlockView } from '../blocks/blocks';
import { Message } from '../controls/message';
import { bridge, failureText } from '../state/bridge';
import { progressStores, track } from '../state/tasks';
import { RowsDialog } from './rows-dialog';

type Choice = Omit<ApplyChoice, 'run'>;

export function ApplyDialog({ run, onClose }: { run: RunSummary; onClose(): void }): ReactNode {
  const [answer, setAnswer] = useState<{ choice?: Choice; applied?: Applied; failure?: Failure }>({});
  const [pending, setPending] = useState<Choice>();
  const { applied, failure } = answer;
  const { unknownAsMissing = false } = pending ?? answer.choice ?? {};

  useEffect(() => () => void bridge.request('forgetNewPatients'), []);

  async function apply(choice: Choice): Promise<void> {
    if (pending || progressStores.rows.get()) return;
    setPending(choice);
    const outcome = await track('rows', bridge.request('apply', { run: run.id, ...choice }));
    setPending(undefined);
    if (outcome.ok) setAnswer({ choice, applied: outcome.value });
    else if (outcome.failure.kind !== 'cancelled') setAnswer({ failure: outcome.failure });
  }

  const ready = !pending && applied?.refusals.length === 0 ? applied : undefined;
  return (
    <RowsDialog title="Apply to new patients" run={run} rows="new patients" ready={ready} onClose={onClose}>
      {!applied && (
        <p>
          Choose a data file with a row for each new patient, and columns named as in the study file. It may have gaps,
          and needs no outcome. The open data and results stay as they are.
        </p>
      )}
      <div className="inline-field">
        {applied && <strong>{applied.fileName}</strong>}
        {applied && applied.sheets.length > 1 && (
          <select
            aria-label="Sheet"
            value={pending?.sheet ?? applied.sheet}
            onChange={({ target }) => void apply({ file: 'same', sheet: target.value, unknownAsMissing: false })}
          >
            {applied.sheets.map((sheet) => (
              <option key={sheet} value={sheet}>
                {sheet}
              </option>
            ))}
          </select>
        )}
        <button onClick={() => void apply({ file: 'dialog', unknownAsMissing: false })}>
          {applied ? 'Choose another file…' : 'Choose a file…'}
        </button>
      </div>
      {(failure ? [failureText(failure)] : applied?.refusals)?.map((text) => (
        <Message key={text} severity="refusal">
          {text}
        </Message>
      ))}
      {applied?.hasUnknowns && (
        <label className="inline-field">
          <input
            type="checkbox"
            checked={unknownAsMissing}
            onChange={({ target }) =>
              void apply({ file: 'same', sheet: applied.sheet, unknownAsMissing: target.checked })
            }
          />
          Treat absent columns and new levels as missing
        </label>
      )}
      {applied?.blocks.map((block, position) => (
        <BlockView key={position} block={block} />
      ))}
    </RowsDialog>
  );
}
