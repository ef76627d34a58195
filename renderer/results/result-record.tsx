import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import type { RunSummary } from '../../electron/bridge';
import { useConfirmation } from '../blocks/use-confirmation';
import { Isolated } from '../controls/isolated';
import { bridge } from '../state/bridge';
import { announceFailure } from '../state/notice';
import { changeNote } from '../state/runs';

/** The analyst's notes on a result, and the command that gives it again. */
export function ResultRecord({ run }: { run: RunSummary }): ReactNode {
  const id = useId();
  const [note, setNote] = useState(run.note);
  const [confirmation, confirm] = useConfirmation();
  const field = useRef<HTMLTextAreaElement>(null);

  // Another study may bring a result of the same number; but an answer must not overwrite what was typed since.
  useEffect(() => {
    if (document.activeElement !== field.current) setNote(run.note);
  }, [run.note]);

  function write(text: string): void {
    setNote(text);
    // Sent at each key, so that saving or closing can never miss the last words.
    void changeNote(run.id, text);
  }

  async function copy(): Promise<void> {
    const outcome = await bridge.request('copyText', run.command);
    if (outcome.ok) confirm('Copied');
    else announceFailure('The command was not copied', outcome.failure);
  }

  return (
    <>
      <h2 id={id}>Your notes</h2>
      <textarea
        ref={field}
        className="result-note"
        dir="auto"
        aria-labelledby={id}
        placeholder="Why you ran this, and what you made of it. Saved with the study."
        value={note}
        onChange={({ target }) => write(target.value)}
      />
      <h2>The same from the command line</h2>
      <div className="result-command">
        <code>
          {/* So that a line never breaks at the hyphens of a flag. */}
          {run.command.split(/(?<= )(?=--)/).map((part, position) => (
            <span key={position}>
              <Isolated>{part}</Isolated>
            </span>
          ))}
        </code>
        <button aria-label="Copy the command" onClick={() => void copy()}>
          <span role="status">{confirmation ?? 'Copy'}</span>
        </button>
      </div>
    </>
  );
}
