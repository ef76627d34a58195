import { useId, useState, type ReactNode } from 'react';
import { formatCount, formatPercent } from '../../core/common/words';
import { COLUMN_TYPES, columnLabel, levelLabel, type ColumnType } from '../../core/table/column';
import type { ColumnSummary, DatasetSummary } from '../../core/table/summary';
import type { ColumnSettings } from '../../core/table/dataset';
import { Message } from '../controls/message';
import { MissingBar } from '../controls/missing-share';
import { failureText } from '../state/bridge';
import { selectedColumnStore, trySettings } from '../state/data';
import { MissingCodes } from './missing-codes';

const TYPE_MEANINGS: Record<ColumnType, string> = {
  continuous: 'A measurement, such as age or a laboratory value.',
  count: 'A number of events: 0, 1, 2 and so on.',
  binary: 'Two levels, such as yes and no.',
  categorical: 'Several levels with no order, such as the site.',
  ordinal: 'Levels in order, such as a stage.',
  date: 'A day, with or without a time. Not used in models.',
  identifier: 'Names a patient or a record. Not used in models.',
  text: 'Free text. Not used in models.',
};

const MOST_LEVELS = 12;

export function ColumnPanel({ data, position }: { data: DatasetSummary; position: number }): ReactNode {
  const column = data.columns[position];
  return (
    <section className="panel column-panel" aria-label="Column settings">
      <label className="field">
        Column
        <select value={position} onChange={({ target }) => selectedColumnStore.set(Number(target.value))}>
          {data.columns.map(({ name }, index) => (
            <option key={name} value={index}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <Contents column={column} rowCount={data.rowCount} />
      <Settings key={column.name} column={column} data={data} />
    </section>
  );
}

function Contents({ column, rowCount }: { column: ColumnSummary; rowCount: number }): ReactNode {
  const { missingCount, levelCounts } = column;
  return (
    <div className="column-contents">
      <h2>{columnLabel(column)}</h2>
      {levelCounts.length === 0 && <p className="quiet">{column.description}</p>}
      <dl>
        {levelCounts.slice(0, MOST_LEVELS).map((count, level) => (
          <div key={level}>
            <dt>{levelLabel(column, level)}</dt>
            <dd>{formatCount(count)}</dd>
          </div>
        ))}
        {levelCounts.length > MOST_LEVELS && (
          <div className="quiet">
            <dt>Further levels</dt>
            <dd>{formatCount(levelCounts.length - MOST_LEVELS)}</dd>
          </div>
        )}
        <div className={missingCount > 0 ? 'missing-text' : 'quiet'}>
          <dt>Missing</dt>
          <dd>
            {formatCount(missingCount)} ({formatPercent(missingCount / rowCount)})
          </dd>
        </div>
      </dl>
      <MissingBar share={missingCount / rowCount} />
    </div>
  );
}

function Settings({ column, data }: { column: ColumnSummary; data: DatasetSummary }): ReactNode {
  const id = useId();
  const [refused, setRefused] = useState<string>();
  const codes = data.settings.columns?.find(({ name }) => name === column.name)?.missingCodes ?? [];

  async function change(changes: Omit<ColumnSettings, 'name'>): Promise<boolean> {
    const failure = await trySettings(({ columns = [], ...rest }) => {
      const own = { name: column.name, ...columns.find(({ name }) => name === column.name), ...changes };
      return { ...rest, columns: [...columns.filter(({ name }) => name !== column.name), own] };
    });
    setRefused(failure && failureText(failure));
    return !failure;
  }

  return (
    <>
      <div className="field">
        <label htmlFor={id}>Type</label>
        <select
          id={id}
          value={column.type}
          onChange={({ target }) => void change({ type: target.value as ColumnType })}
        >
          {COLUMN_TYPES.map((type) => (
            <option key={type}>{type}</option>
          ))}
        </select>
        <p className="help">{TYPE_MEANINGS[column.type]}</p>
      </div>
      {refused && <Message severity="refusal">{refused}</Message>}
      <MissingCodes codes={codes} onChange={(missingCodes) => change({ missingCodes })} />
    </>
  );
}
