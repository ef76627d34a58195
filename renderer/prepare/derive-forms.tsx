import { useState, type ReactNode } from 'react';
import { NUMERIC_TYPES } from '../../core/table/column';
import type { Rule, Step } from '../../core/table/steps';
import { firstCondition, RuleEditor } from './rule-editor';
import { StepForm, TextField, useColumn, type FormProps } from './step-form';

type Base = Extract<Step, { do: 'take log' }>['base'];

function useRule({ columns, selected }: FormProps, legend: string): [Rule, ReactNode] {
  const [rule, setRule] = useState<Rule>({ match: 'all', conditions: [firstCondition(columns, selected)] });
  const editor = <RuleEditor legend={legend} columns={columns} rule={rule} onChange={setRule} />;
  return [rule, editor];
}

export function FilterForm(props: FormProps): ReactNode {
  const [keep, editor] = useRule(props, 'Keep the rows where');
  return (
    <StepForm
      {...props}
      step={{ do: 'filter', keep }}
      help="A row is also dropped, and counted, if a gap leaves the rule unknown."
    >
      {editor}
    </StepForm>
  );
}

export function BinaryForm(props: FormProps): ReactNode {
  const [name, setName] = useState('');
  const [rule, editor] = useRule(props, 'It is “yes” where');
  return (
    <StepForm
      {...props}
      step={{ do: 'make binary', name, rule }}
      help="It is missing, not “no”, if a gap leaves the rule unknown."
    >
      <TextField label="New column" value={name} hint="Such as died" onChange={setName} />
      {editor}
    </StepForm>
  );
}

export function LogForm(props: FormProps): ReactNode {
  const numeric = props.columns.filter(({ type }) => NUMERIC_TYPES.includes(type));
  const [column, columnField] = useColumn(numeric, props.selected);
  const [base, setBase] = useState<Base>('e');
  const [constant, setConstant] = useState('');
  const [typedName, setName] = useState<string>();
  if (!column) return <p className="help">A log needs a column of numbers, and there is none.</p>;

  const name = typedName ?? `log${base === 'e' ? '' : base}_${column.name}`;
  const add = Number(constant);
  const step: Step | string = Number.isFinite(add)
    ? { do: 'take log', name, column: column.name, base, add }
    : `The constant must be a number written as 0.5; got "${constant}".`;
  return (
    <StepForm {...props} step={step} help="With base 2, an effect is per doubling. Gaps stay gaps.">
      {columnField}
      <div className="joined">
        <label className="field">
          Base
          <select value={base} onChange={({ target }) => setBase(target.value as Base)}>
            <option value="e">Natural</option>
            <option>2</option>
            <option>10</option>
          </select>
        </label>
        <TextField label="First add" value={constant} hint="0" onChange={setConstant} />
      </div>
      <TextField label="New column" value={name} onChange={setName} />
    </StepForm>
  );
}
