import { useId, useState, type ReactNode } from 'react';
import { formatCount, formatPercent } from '../../core/common/words';
import { COLUMN_TYPES, columnLabel, levelLabel, type ColumnType } from '../../core/table/column';
import type { ColumnSummary, DatasetSummary } from '../../core/table/summary';
import { Isolated } from '../controls/isolated';
import { Message } from '../controls/message';
import { MissingBar } from '../controls/missing-share';
import { failureText } from '../state/bridge';
import { trySettings } from '../state/data';
import { selectedColumnStore, tabStore } from '../state/data-view';
import { editColumn, ownSettings } from './column-settings';
import { MissingCodes } from './missing-codes';
import { NotationSelect } from './notation-select';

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
    <section className="column-panel" aria-label="Column settings">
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
      {data.queries.some(({ kind, columns }) => kind === 'question' && columns.includes(column.name)) && (
        <Message severity="warning">
          It cannot be analysed until you{' '}
          <button className="link" onClick={() => tabStore.set('check')}>
            answer a question
          </button>
          .
        </Message>
      )}
      <Contents column={column} rowCount={data.rowCount} />
      <Settings key={column.name} column={column} data={data} />
    </section>
  );
}

function Contents({ column, rowCount }: { column: ColumnSummary; rowCount: number }): ReactNode {
  const { notApplicableCount, levelCounts } = column;
  const missingCount = column.missingCount - notApplicableCount;
  return (
    <div className="column-contents">
      <h2>
        <Isolated>{columnLabel(column)}</Isolated>
      </h2>
      {levelCounts.length === 0 && (
        <p className="quiet">
          <Isolated>{column.description}</Isolated>
        </p>
      )}
      <dl>
        {levelCounts.slice(0, MOST_LEVELS).map((count, level) => (
          <div key={level}>
            <dt>
              <Isolated>{levelLabel(column, level)}</Isolated>
            </dt>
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
        {notApplicableCount > 0 && (
          <div className="quiet">
            <dt>Not applicable</dt>
            <dd>
              {formatCount(notApplicableCount)} ({formatPercent(notApplicableCount / rowCount)})
            </dd>
          </div>
        )}
      </dl>
      <MissingBar share={missingCount / rowCount} />
    </div>
  );
}

function Settings({ column, data }: { column: ColumnSummary; data: DatasetSummary }): ReactNode {
  const id = useId();
  const [refused, setRefused] = useState<string>();
  const own = ownSettings(data.settings, column.name);
  if (data.settings.steps?.some((step) => 'name' in step && step.name.trim() === column.name)) {
    return (
      <p className="help">A step under Prepare makes this column, so its type and its gaps follow from that step.</p>
    );
  }

  async function edit(change: Parameters<typeof editColumn>[2]): Promise<boolean> {
    const failure = await trySettings((settings) => editColumn(settings, column.name, change));
    setRefused(failure && failureText(failure));
    return !failure;
  }

  const setType = (type: ColumnType): Promise<boolean> => edit(() => ({ type }));

  return (
    <>
      <div className="field">
        <label htmlFor={id}>Type</label>
        <select id={id} value={column.type} onChange={({ target }) => void setType(target.value as ColumnType)}>
          {COLUMN_TYPES.map((type) => (
            <option key={type}>{type}</option>
          ))}
        </select>
        <p className="help">{TYPE_MEANINGS[column.type]}</p>
      </div>
      {refused && <Message severity="refusal">{refused}</Message>}
      <MissingCodes column={column} own={own} edit={edit} />
      <NotationSelect column={column} applied={own} chosen={own} onChange={(fields) => void edit(() => fields)} />
    </>
  );
}
