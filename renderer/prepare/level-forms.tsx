import { useState, type ComponentType, type ReactNode } from 'react';
import { isFactor, levelLabel } from '../../core/table/column';
import type { ColumnSummary } from '../../core/table/summary';
import { LevelTicks } from './level-ticks';
import { relabelStep } from './relabel-step';
import { StepForm, TextField, useColumn, type FormProps } from './step-form';

interface Props extends FormProps {
  column: ColumnSummary;
}

/** A form about one column. It starts afresh when the column or its levels change. */
function formFor(
  suits: (column: ColumnSummary) => boolean,
  lack: string,
  Fields: ComponentType<Props>,
): ComponentType<FormProps> {
  return function ColumnForm(props: FormProps): ReactNode {
    const [column, columnField] = useColumn(props.columns.filter(suits), props.selected);
    if (!column) return <p className="help">{lack}</p>;
    return (
      <>
        {columnField}
        <Fields key={JSON.stringify([column.name, column.levels])} {...props} column={column} />
      </>
    );
  };
}

const NO_LEVELS = 'No column has levels. Change a column’s type to categorical first.';

const labelOf = (column: ColumnSummary, level: string): string => levelLabel(column, column.levels.indexOf(level));

export const MergeForm = formFor(
  ({ levels }) => levels.length > 2,
  'No column has three or more levels. Change a column’s type to categorical first.',
  function MergeFields({ column, ...props }) {
    const [levels, setLevels] = useState<string[]>([]);
    const [typed, setInto] = useState<string>();
    const into = typed ?? levels.map((level) => labelOf(column, level)).join(' or ');
    return (
      <StepForm
        {...props}
        step={{ do: 'merge levels', column: column.name, levels, into }}
        help="Tick two or more levels."
      >
        <LevelTicks column={column} legend="Levels to merge" ticked={levels} onChange={setLevels} />
        <TextField label="Merged level" value={into} onChange={setInto} />
      </StepForm>
    );
  },
);

export const OrderForm = formFor(isFactor, NO_LEVELS, function OrderFields({ column, ...props }) {
  const [levels, setLevels] = useState(column.levels);
  const mover = (from: number, to: number, word: string, arrow: string): ReactNode => (
    <button
      type="button"
      className="bare"
      aria-label={`Move ${labelOf(column, levels[from])} ${word}`}
      aria-disabled={!(to in levels)}
      onClick={() => to in levels && setLevels(levels.with(from, levels[to]).with(to, levels[from]))}
    >
      {arrow}
    </button>
  );
  return (
    <StepForm
      {...props}
      step={{ do: 'order levels', column: column.name, levels }}
      help="The first level is the reference."
    >
      <div className="level-rows">
        {levels.map((level, position) => (
          <div key={level}>
            <span>{labelOf(column, level)}</span>
            {mover(position, position - 1, 'up', '↑')}
            {mover(position, position + 1, 'down', '↓')}
          </div>
        ))}
      </div>
    </StepForm>
  );
});

function levelChoice(kind: 'set reference' | 'set event', label: string, help: string): ComponentType<FormProps> {
  return formFor(isFactor, NO_LEVELS, function LevelFields({ column, ...props }) {
    const [level, setLevel] = useState(column.levels.at(kind === 'set event' ? -1 : 0) ?? '');
    return (
      <StepForm {...props} step={{ do: kind, column: column.name, level }} help={help}>
        <label className="field">
          {label}
          <select value={level} onChange={({ target }) => setLevel(target.value)}>
            {column.levels.map((choice, position) => (
              <option key={choice} value={choice}>
                {levelLabel(column, position)}
              </option>
            ))}
          </select>
        </label>
      </StepForm>
    );
  });
}

export const ReferenceForm = levelChoice(
  'set reference',
  'Reference level',
  'As a predictor, its other levels are compared with this one.',
);

export const EventForm = levelChoice(
  'set event',
  'Event level',
  'As an outcome, the model gives the odds of this level.',
);

export const RelabelForm = formFor(
  () => true,
  '',
  function RelabelFields({ column, ...props }) {
    const [label, setLabel] = useState(column.label ?? '');
    const [labels, setLabels] = useState(column.levelLabels ?? column.levels);
    const step = relabelStep(column, { label, levelLabels: labels });
    return (
      <StepForm {...props} step={step} help="Results and the report show the labels. Exports keep the names.">
        <TextField label="Label" value={label} hint="Such as Bilirubin (mg/dL)" onChange={setLabel} />
        <div className="level-rows">
          {column.levels.map((level, position) => (
            <div key={level}>
              <span>{level}</span>
              <input
                aria-label={`Label for ${level}`}
                value={labels[position]}
                onChange={({ target }) => setLabels(labels.with(position, target.value))}
              />
            </div>
          ))}
        </div>
      </StepForm>
    );
  },
);
