import type { ReactNode } from 'react';
import { countOf } from '../../core/common/words';
import type { Snapshot } from '../../electron/bridge';
import { Message } from '../controls/message';
import { StepHeader } from '../shell/step-header';
import { changeSettings, selectedColumnStore, settingsOfSheet } from '../state/data';
import { useStore } from '../state/store';
import { ColumnPanel } from './column-panel';
import { Grid } from './grid';

export function DataStep({ snapshot: { data, revision } }: { snapshot: Snapshot }): ReactNode {
  const selected = useStore(selectedColumnStore);
  const { source, warnings } = data;
  return (
    <>
      <StepHeader title="Data" summary="Choose a column to check its type and its missing codes" next="missingness">
        {source.sheets.length > 1 && (
          <label className="inline-field">
            Sheet
            <select value={source.sheet} onChange={({ target }) => void changeSettings(settingsOfSheet(target.value))}>
              {source.sheets.map((sheet) => (
                <option key={sheet} value={sheet}>
                  {sheet}
                </option>
              ))}
            </select>
          </label>
        )}
      </StepHeader>
      {warnings.length > 0 && (
        <details className="reader-warnings" open>
          <summary>{countOf(warnings.length, 'thing')} to check in how the file was read</summary>
          <div>
            {warnings.map((warning, position) => (
              <Message key={position} severity="warning">
                {warning}
              </Message>
            ))}
          </div>
        </details>
      )}
      <div className="split">
        <Grid key={`${source.sha256} ${source.sheet}`} data={data} revision={revision} />
        <ColumnPanel data={data} position={selected} />
      </div>
    </>
  );
}
