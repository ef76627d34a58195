import type { ReactNode } from 'react';
import { countOf } from '../../core/common/words';
import type { ReadSettings } from '../../core/table/dataset';
import type { DatasetSummary } from '../../core/table/summary';
import { editColumn, ownSettings } from './column-settings';
import { NotationSelect } from './notation-select';

const MOST_COLUMNS = 100;

interface Props {
  data: DatasetSummary;
  settings: ReadSettings;
  onChange(settings: ReadSettings): void;
}

/** The columns whose numbers or dates are written otherwise than as 1234.5 or 2024-03-31. */
export function NotationList({ data, settings, onChange }: Props): ReactNode {
  const made = new Set(data.settings.steps?.map((step) => 'name' in step && step.name));
  const columns = data.columns.filter(
    ({ name, decimalMark, dateOrder }) => (decimalMark || dateOrder) && !made.has(name),
  );
  return (
    <section className="notation-list" aria-label="Numbers and dates">
      <h2>Numbers and dates</h2>
      {columns.slice(0, MOST_COLUMNS).map((column) => (
        <NotationSelect
          key={column.name}
          prefix={column.name}
          column={column}
          applied={ownSettings(data.settings, column.name)}
          chosen={ownSettings(settings, column.name)}
          onChange={(fields) => onChange(editColumn(settings, column.name, () => fields))}
        />
      ))}
      <p className="help">
        {columns.length > MOST_COLUMNS
          ? `There are ${countOf(columns.length - MOST_COLUMNS, 'more such column')}.`
          : `${columns.length > 0 ? 'The others' : 'They'} are read as in 1234.5 and 2024-03-31.`}{' '}
        Each column has this setting on its Column tab.
      </p>
    </section>
  );
}
