import type { ReactNode } from 'react';
import { countOf } from '../../core/common/words';
import type { DatasetSummary } from '../../core/table/summary';
import { EntryForm } from '../controls/entry-form';
import { Icon } from '../controls/icons';
import { Isolated } from '../controls/isolated';
import { addDictionary, changeSettings } from '../state/data';
import { tabStore } from '../state/data-view';
import { listRules } from './rules';

function addCode(code: string): Promise<boolean> {
  return changeSettings((now) => ({ ...now, missingCodes: [...new Set([...(now.missingCodes ?? []), code])] }));
}

export function RulesPanel({ data: { settings } }: { data: DatasetSummary }): ReactNode {
  const groups = listRules(settings);
  const stepCount = settings.steps?.length ?? 0;
  return (
    <>
      {groups.length === 0 && (
        <p className="quiet">The file is read as detected. Each type, code and answer that you give is listed here.</p>
      )}
      {groups.map(({ column, rules }) => (
        <section key={JSON.stringify([column])} className="reading-rules">
          <h2>{column ?? 'The whole file'}</h2>
          <ul>
            {rules.map(({ text, remove }, position) => (
              <li key={position}>
                <span>
                  <Isolated>{text}</Isolated>
                </span>
                <button
                  className="bare"
                  aria-label={`Remove from ${column ?? 'the file'}: ${text}`}
                  onClick={({ detail }) => detail < 2 && void changeSettings(remove)}
                >
                  <Icon name="close" />
                </button>
              </li>
            ))}
          </ul>
        </section>
      ))}
      {stepCount > 0 && (
        <button className="link" onClick={() => tabStore.set('prepare')}>
          Then {countOf(stepCount, 'step')} of preparation
        </button>
      )}
      <div className="field">
        A missing code for every column
        <EntryForm label="A missing code for every column" placeholder="Such as -99" action="Add" onEnter={addCode} />
      </div>
      {!settings.dictionary && <button onClick={() => void addDictionary()}>Add a REDCap dictionary…</button>}
    </>
  );
}
