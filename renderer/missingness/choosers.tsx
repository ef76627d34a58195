import { useId, type ReactNode } from 'react';
import { isolatedText } from '../../core/report/direction';
import { MODEL_TYPES, columnLabel } from '../../core/table/column';
import type { ColumnSummary, DatasetSummary } from '../../core/table/summary';
import { ColumnSearch } from '../analysis/column-search';
import { Icon } from '../controls/icons';

interface OneProps {
  label: string;
  columns: ColumnSummary[];
  chosen?: string;
  /** What choosing no column means, where that is allowed. */
  none?: string;
  noteOn(column: ColumnSummary): string;
  onChoose(name: string): void;
}

export function ChooseColumn({ label, columns, chosen, none, noteOn, onChoose }: OneProps): ReactNode {
  const id = useId();
  return (
    <div className="chooser">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={chosen ?? ''} onChange={({ target }) => onChoose(target.value)}>
        {(none !== undefined || chosen === undefined) && <option value="">{none ?? 'Choose a column'}</option>}
        {columns.map((column) => (
          <option key={column.name} value={column.name}>
            {isolatedText(columnLabel(column))} · {noteOn(column)}
          </option>
        ))}
      </select>
    </div>
  );
}

interface ManyProps {
  label: string;
  data: DatasetSummary;
  chosen: ColumnSummary[];
  /** What choosing no column means. */
  none: string;
  onChoose(names: string[]): void;
}

export function ChooseColumns({ label, data, chosen, none, onChoose }: ManyProps): ReactNode {
  const id = useId();
  const names = chosen.map(({ name }) => name);
  const toggle = (name: string): void =>
    onChoose(names.includes(name) ? names.filter((other) => other !== name) : [...names, name]);
  return (
    <div className="chooser">
      <label htmlFor={id}>{label}</label>
      <ColumnSearch
        id={id}
        label={label}
        role={{ id: 'predictors', types: [...MODEL_TYPES], optional: true }}
        data={data}
        roles={{ predictors: names }}
        onToggle={toggle}
      />
      {chosen.length === 0 ? (
        <p className="help">{none}</p>
      ) : (
        <ul aria-label={`Chosen: ${label}`}>
          {chosen.map((column) => (
            <li key={column.name} className="chosen-column">
              <bdi>{columnLabel(column)}</bdi>
              <button className="bare" aria-label={`Remove ${column.name}`} onClick={() => toggle(column.name)}>
                <Icon name="close" />
              </button>
            </li>
          ))}
          <li>
            <button className="link" onClick={() => onChoose([])}>
              Clear
            </button>
          </li>
        </ul>
      )}
    </div>
  );
}
