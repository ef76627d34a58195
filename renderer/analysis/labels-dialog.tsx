import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import type { ColumnSummary, DatasetSummary } from '../../core/table/summary';
import { Icon } from '../controls/icons';
import { Message } from '../controls/message';
import { labelsOf, relabelStep } from '../prepare/relabel-step';
import { failureText } from '../state/bridge';
import { trySettings } from '../state/data';

/** Longer lists of levels are labelled under Prepare. */
const MOST_LEVELS = 8;

/** Words for all the chosen columns at once, offered where the analyst would otherwise run with "trt: 1 vs 0". */
export function LabelsButton({ data, names }: { data: DatasetSummary; names: string[] }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const columns = names.flatMap((name) => data.columns.find((column) => column.name === name) ?? []);
  if (columns.length === 0) return null;
  return (
    <div className="labels-offer">
      <button onClick={() => setIsOpen(true)}>Label these columns…</button>
      <span className="help">So that results show words and units in place of names and codes.</span>
      {isOpen && <LabelsDialog columns={columns} onClose={() => setIsOpen(false)} />}
    </div>
  );
}

function LabelsDialog({ columns, onClose }: { columns: ColumnSummary[]; onClose(): void }): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const [typed, setTyped] = useState(columns.map(labelsOf));
  const [refused, setRefused] = useState<string>();
  const [isBusy, setIsBusy] = useState(false);

  async function apply(): Promise<void> {
    const steps = columns
      .map((column, at) => relabelStep(column, typed[at]))
      .filter((step) => 'label' in step || 'levelLabels' in step);
    setIsBusy(true);
    const failure =
      steps.length > 0 &&
      (await trySettings((settings) => ({ ...settings, steps: [...(settings.steps ?? []), ...steps] })));
    setIsBusy(false);
    if (failure) setRefused(failureText(failure).replace(/^Step \d+ \(.*?\): /, ''));
    else dialog.current?.close();
  }

  return (
    <dialog ref={dialog} className="rows-dialog procedure-dialog" aria-labelledby={id} onClose={onClose}>
      <header>
        <h2 id={id}>Labels</h2>
        <p className="quiet">Earlier results that use these columns must be run again.</p>
        <button className="bare" aria-label="Close" onClick={() => dialog.current?.close()}>
          <Icon name="close" />
        </button>
      </header>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void apply();
        }}
      >
        <div className="fields label-fields">
          {columns.flatMap(({ name, levels }, at) => {
            const { label, levelLabels } = typed[at];
            const change = (changes: Partial<(typeof typed)[number]>): void =>
              setTyped(typed.with(at, { ...typed[at], ...changes }));
            return [
              <label key={name}>
                <bdi>{name}</bdi>
                <input
                  aria-label={`Label for ${name}`}
                  placeholder={at === 0 ? 'Such as Bilirubin (mg/dL)' : undefined}
                  value={label}
                  onChange={({ target }) => change({ label: target.value })}
                />
              </label>,
              ...(levels.length > MOST_LEVELS ? [] : levels).map((level, position) => (
                <label key={JSON.stringify([name, level])} className="level">
                  <bdi>{level}</bdi>
                  <input
                    aria-label={`Label for ${level} in ${name}`}
                    value={levelLabels[position]}
                    onChange={({ target }) => change({ levelLabels: levelLabels.with(position, target.value) })}
                  />
                </label>
              )),
            ];
          })}
        </div>
        <footer className="run-bar">
          <div>{refused && <Message severity="refusal">{refused}</Message>}</div>
          <button className="primary" disabled={isBusy}>
            Apply
          </button>
        </footer>
      </form>
    </dialog>
  );
}
