import { useState, type ReactNode } from 'react';
import { formatCount } from '../../core/common/words';
import type { Query, SettingsChange } from '../../core/table/query';
import { applyChange } from '../../core/table/settings';
import type { DatasetSummary } from '../../core/table/summary';
import { EntryForm } from '../controls/entry-form';
import { Isolated } from '../controls/isolated';
import { Message } from '../controls/message';
import { addDictionary, changeSettings, changingStore } from '../state/data';
import { jumpTo, previewStore } from '../state/data-view';
import { remarksOf } from './remarks';

const FIRST_QUERIES = 30;
const FIRST_CELLS = 5;

const TITLES = ['Question', 'Suggestion', 'Detected'] as const;

/** A suggestion about the whole file tells what the reader did. Its answers are the other readings, not advice. */
function titleOf({ kind, columns }: Query): (typeof TITLES)[number] {
  return kind === 'question' ? 'Question' : columns.length > 0 ? 'Suggestion' : 'Detected';
}

/** The reader's questions, then its suggestions, then what it decided by itself. */
export function CheckPanel({ data }: { data: DatasetSummary }): ReactNode {
  const [shown, setShown] = useState(FIRST_QUERIES);
  const queries = data.queries.toSorted(
    (first, second) => TITLES.indexOf(titleOf(first)) - TITLES.indexOf(titleOf(second)),
  );
  const remarks = remarksOf(data);
  const mayTakeDictionary = !data.settings.dictionary && remarks.some((remark) => remark.includes('REDCap'));
  return (
    <>
      {queries.length + remarks.length === 0 && (
        <p className="quiet">Nothing to check: there is no open question or suggestion about this file.</p>
      )}
      {queries.slice(0, shown).map((query) => (
        <QueryCard key={JSON.stringify([query.columns, query.message])} query={query} data={data} />
      ))}
      {queries.length > shown && (
        <button onClick={() => setShown(shown + FIRST_QUERIES)}>
          Show more ({formatCount(queries.length - shown)} left)
        </button>
      )}
      {remarks.length > 0 && (
        <section className="remarks" aria-label="Noticed while reading">
          <h2>Noticed while reading</h2>
          {remarks.map((remark, position) => (
            <Message key={position} severity="warning">
              {remark}
            </Message>
          ))}
          {mayTakeDictionary && <button onClick={() => void addDictionary()}>Add a REDCap dictionary…</button>}
          <button className="link" onClick={() => previewStore.set({})}>
            Change how it is read…
          </button>
        </section>
      )}
    </>
  );
}

function answer(change: SettingsChange): Promise<boolean> {
  return changeSettings((settings) => applyChange(settings, change));
}

function QueryCard({ query, data }: { query: Query; data: DatasetSummary }): ReactNode {
  const { kind, message, columns, cells = [], answers, replaceable } = query;
  const position = data.columns.findIndex(({ name }) => name === columns[0]);
  const [showsAll, setShowsAll] = useState(false);
  const title = titleOf(query);
  return (
    <section className="query" aria-label={`${title}: ${columns.join(', ') || 'the file'}`}>
      <p>
        <span className={kind === 'question' ? 'badge warning' : 'badge'}>{title}</span> <Isolated>{message}</Isolated>
      </p>
      {cells.length > 0 && (
        <ul className="query-cells">
          {cells.slice(0, showsAll ? undefined : FIRST_CELLS).map(({ row, text }, index) => (
            <li key={index}>
              {position < 0 ? (
                <span className="quiet">Row {formatCount(row)}</span>
              ) : (
                <button className="link" title="Show this cell" onClick={() => void jumpTo(row, position)}>
                  Row {formatCount(row)}
                </button>
              )}
              <span className="one-line" title={text}>
                {text}
              </span>
            </li>
          ))}
          {!showsAll && cells.length > FIRST_CELLS && (
            <li>
              <button className="link" onClick={() => setShowsAll(true)}>
                More rows…
              </button>
            </li>
          )}
        </ul>
      )}
      <div className="answers">
        {title === 'Detected' && <span className="quiet">If that is wrong:</span>}
        {answers.map(({ label, change }) => (
          // The next question moves into this place, so the second half of a double click must not count.
          <button key={label} onClick={({ detail }) => detail < 2 && !changingStore.get() && void answer(change)}>
            <Isolated>{label}</Isolated>
          </button>
        ))}
      </div>
      {replaceable !== undefined && (
        <EntryForm
          label={`Another value for ${replaceable}`}
          placeholder="Another value"
          action="Use"
          onEnter={(value) =>
            answer({ columns: columns.map((name) => ({ name, replacements: [{ text: replaceable, value }] })) })
          }
        />
      )}
    </section>
  );
}
