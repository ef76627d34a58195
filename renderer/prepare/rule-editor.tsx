import type { ReactNode } from 'react';
import { isFactor, levelLabel } from '../../core/table/column';
import type { Condition, Rule } from '../../core/table/steps';
import type { ColumnSummary } from '../../core/table/summary';
import { Icon } from '../controls/icons';
import { LevelTicks } from './level-ticks';
import { ColumnOptions } from './step-form';

type Test = Condition['is'];

const WORDS: Record<Test, string> = {
  '=': 'is',
  '≠': 'is not',
  '≥': 'is at least',
  '>': 'is above',
  '≤': 'is at most',
  '<': 'is below',
  'one of': 'is one of',
  missing: 'is missing',
  observed: 'is observed',
};
const DATE_WORDS: Partial<typeof WORDS> = {
  '≥': 'is on or after',
  '>': 'is after',
  '≤': 'is on or before',
  '<': 'is before',
};

function testsFor(column: ColumnSummary): Test[] {
  const ordered = !['binary', 'categorical', 'identifier', 'text'].includes(column.type);
  const order: Test[] = ordered ? ['≥', '>', '≤', '<'] : [];
  return ['=', '≠', ...order, ...(isFactor(column) ? (['one of'] as const) : []), 'missing', 'observed'];
}

function conditionOn({ name: column, levels }: ColumnSummary, is: Test, value = levels.at(0) ?? ''): Condition {
  if (is === 'missing' || is === 'observed') return { column, is };
  return is === 'one of' ? { column, is, values: [] } : { column, is, value };
}

export function firstCondition(columns: ColumnSummary[], name?: string): Condition {
  const column = columns.find((candidate) => candidate.name === name) ?? columns[0];
  return conditionOn(column, column.type === 'continuous' || column.type === 'date' ? '≥' : '=');
}

interface Props {
  legend: string;
  columns: ColumnSummary[];
  rule: Rule;
  onChange(rule: Rule): void;
}

export function RuleEditor({ legend, columns, rule, onChange }: Props): ReactNode {
  const { match, conditions } = rule;
  const set = (changed: Condition[]): void =>
    onChange({ match: changed.length > 1 ? match : 'all', conditions: changed });
  return (
    <fieldset className="rule">
      <legend>{legend}</legend>
      {conditions.length > 1 && (
        <select
          aria-label="Match"
          value={match}
          onChange={({ target }) => onChange({ conditions, match: target.value as Rule['match'] })}
        >
          <option value="all">all of these are true</option>
          <option value="any">any of these is true</option>
        </select>
      )}
      {conditions.map((condition, position) => (
        <div key={position} className="condition" role="group" aria-label={`Condition ${position + 1}`}>
          <div className="joined">
            <select
              aria-label="Of column"
              value={condition.column}
              onChange={({ target }) => set(conditions.with(position, firstCondition(columns, target.value)))}
            >
              {!columns.some(({ name }) => name === condition.column) && (
                <option value={condition.column}>Choose…</option>
              )}
              <ColumnOptions columns={columns} />
            </select>
            {conditions.length > 1 && (
              <button
                type="button"
                className="bare"
                aria-label="Remove the condition"
                onClick={() => set(conditions.toSpliced(position, 1))}
              >
                <Icon name="close" />
              </button>
            )}
          </div>
          <TestFields
            column={columns.find(({ name }) => name === condition.column)}
            condition={condition}
            onChange={(changed) => set(conditions.with(position, changed))}
          />
        </div>
      ))}
      <button
        type="button"
        className="link"
        onClick={() => set([...conditions, firstCondition(columns, conditions.at(-1)?.column)])}
      >
        Add a condition
      </button>
    </fieldset>
  );
}

/** `column` is absent if Undo has just taken it away. */
function TestFields(props: {
  column?: ColumnSummary;
  condition: Condition;
  onChange(condition: Condition): void;
}): ReactNode {
  const { column, condition, onChange } = props;
  if (!column) return null;
  const value = 'value' in condition ? condition.value : undefined;
  const setValue = ({ target }: { target: { value: string } }): void =>
    onChange(conditionOn(column, condition.is, target.value));
  const isDate = column.type === 'date';
  return (
    <>
      <div className="joined">
        <select
          aria-label="Test"
          value={condition.is}
          onChange={({ target }) => onChange(conditionOn(column, target.value as Test, value))}
        >
          {testsFor(column).map((test) => (
            <option key={test} value={test}>
              {(isDate && DATE_WORDS[test]) || WORDS[test]}
            </option>
          ))}
        </select>
        {value !== undefined &&
          (isFactor(column) ? (
            <select aria-label="Value" value={value} onChange={setValue}>
              {column.levels.map((level, position) => (
                <option key={level} value={level}>
                  {levelLabel(column, position)}
                </option>
              ))}
            </select>
          ) : (
            <input aria-label="Value" value={value} placeholder={isDate ? '2024-03-31' : 'Value'} onChange={setValue} />
          ))}
      </div>
      {'values' in condition && (
        <LevelTicks
          column={column}
          legend="Values"
          ticked={condition.values}
          onChange={(values) => onChange({ ...condition, values })}
        />
      )}
    </>
  );
}
