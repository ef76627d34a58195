import { useState, type ReactNode } from 'react';
import type { Step } from '../../core/table/steps';
import type { ColumnSummary } from '../../core/table/summary';
import { Message } from '../controls/message';

export interface FormProps {
  columns: ColumnSummary[];
  /** The column to start with, if it suits. */
  selected?: string;
  /** Resolves to why the step was refused, if it was. */
  onAdd(step: Step): Promise<string | undefined>;
  onCancel(): void;
}

interface Props extends FormProps {
  /** As filled in so far, or what is wrong with it. */
  step: Step | string;
  help: string;
  children: ReactNode;
}

/** The frame of every step's form. A refusal stays until the form is changed. */
export function StepForm({ step, help, children, onAdd, onCancel }: Props): ReactNode {
  const [refused, setRefused] = useState<{ of: string; text?: string }>();
  const [busy, setBusy] = useState(false);
  const filled = JSON.stringify(step);

  async function submit(): Promise<void> {
    setBusy(true);
    const text = typeof step === 'string' ? step : await onAdd(step);
    setRefused({ of: filled, text: text?.replace(/^Step \d+ \(.*?\): /, '') });
    setBusy(false);
  }

  return (
    <form
      className="step-form"
      aria-label="New step"
      onSubmit={(event) => {
        event.preventDefault();
        void submit();
      }}
    >
      {children}
      <p className="help">{help}</p>
      {refused?.of === filled && refused.text && <Message severity="refusal">{refused.text}</Message>}
      <div className="joined">
        <button className="primary" disabled={busy}>
          Add step
        </button>
        <button type="button" className="bare" onClick={onCancel}>
          Cancel
        </button>
      </div>
    </form>
  );
}

/** One of `choices`, and the field that picks it. Undefined only where there are none. */
export function useColumn(choices: ColumnSummary[], selected?: string): [ColumnSummary | undefined, ReactNode] {
  const [name, setName] = useState(selected);
  const column = choices.find((choice) => choice.name === name) ?? choices.at(0);
  const field = (
    <label className="field">
      Of column
      <select value={column?.name} onChange={({ target }) => setName(target.value)}>
        <ColumnOptions columns={choices} />
      </select>
    </label>
  );
  return [column, field];
}

export function ColumnOptions({ columns }: { columns: ColumnSummary[] }): ReactNode {
  return columns.map(({ name }) => (
    <option key={name} value={name}>
      {name}
    </option>
  ));
}

export function TextField(props: {
  label: string;
  value: string;
  hint?: string;
  onChange(value: string): void;
}): ReactNode {
  return (
    <label className="field">
      {props.label}
      <input value={props.value} placeholder={props.hint} onChange={({ target }) => props.onChange(target.value)} />
    </label>
  );
}
