import './prepare.css';
import { useRef, useState, type ComponentType, type ReactNode } from 'react';
import type { Step } from '../../core/table/steps';
import type { DatasetSummary } from '../../core/table/summary';
import { failureText } from '../state/bridge';
import { trySettings } from '../state/data';
import { LogForm, BinaryForm, FilterForm } from './derive-forms';
import { EventForm, MergeForm, OrderForm, ReferenceForm, RelabelForm } from './level-forms';
import type { FormProps } from './step-form';
import { StepList } from './step-list';

const FORMS: Record<Step['do'], { title: string; Form: ComponentType<FormProps> }> = {
  filter: { title: 'Filter rows', Form: FilterForm },
  'make binary': { title: 'Make a yes/no column', Form: BinaryForm },
  'take log': { title: 'Take a log', Form: LogForm },
  'merge levels': { title: 'Merge levels', Form: MergeForm },
  'order levels': { title: 'Order levels', Form: OrderForm },
  'set reference': { title: 'Set the reference level', Form: ReferenceForm },
  'set event': { title: 'Set the event level', Form: EventForm },
  relabel: { title: 'Relabel', Form: RelabelForm },
};

/** Resolves to why the change was refused, if it was. */
async function changeSteps(change: (steps: Step[]) => Step[]): Promise<string | undefined> {
  const failure = await trySettings((settings) => ({ ...settings, steps: change(settings.steps ?? []) }));
  return failure && failureText(failure);
}

/** `column` names the one selected in the grid, with which a form starts. */
export function PreparePanel({ data, column }: { data: DatasetSummary; column?: string }): ReactNode {
  const [kind, setKind] = useState<Step['do']>();
  const chosen = kind && FORMS[kind];
  const chooser = useRef<HTMLSelectElement>(null);

  function close(): void {
    setKind(undefined);
    chooser.current?.focus();
  }

  async function add(step: Step): Promise<string | undefined> {
    const refused = await changeSteps((steps) => [...steps, step]);
    if (refused === undefined) close();
    return refused;
  }

  return (
    <section className="prepare" aria-label="Prepare">
      <label className="field">
        Add a step
        <select
          ref={chooser}
          value={kind ?? ''}
          onChange={({ target }) => setKind((target.value as Step['do']) || undefined)}
        >
          <option value="">Choose…</option>
          {Object.entries(FORMS).map(([value, { title }]) => (
            <option key={value} value={value}>
              {title}
            </option>
          ))}
        </select>
      </label>
      {chosen && <chosen.Form columns={data.columns} selected={column} onAdd={add} onCancel={close} />}
      <StepList
        records={data.preparation ?? []}
        onRemove={(position) => changeSteps((steps) => steps.toSpliced(position, 1))}
      />
    </section>
  );
}
