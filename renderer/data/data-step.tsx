import type { ReactNode } from 'react';
import { countOf } from '../../core/common/words';
import type { DatasetSummary } from '../../core/table/summary';
import type { Snapshot } from '../../electron/bridge';
import { Icon } from '../controls/icons';
import { StepHeader } from '../shell/step-header';
import { changeSettings, changingStore, settingsOfSheet, travel } from '../state/data';
import { previewStore } from '../state/data-view';
import { historyStore } from '../state/history';
import { useStore } from '../state/store';
import { Grid } from './grid';
import { SheetSelect } from './sheet-select';
import { SidePanel } from './side-panel';

export function DataStep({ snapshot: { data, revision } }: { snapshot: Snapshot }): ReactNode {
  const history = useStore(historyStore);
  const isChanging = useStore(changingStore);
  const { source } = data;
  return (
    <>
      <StepHeader title="Data" summary={nextThing(data)} next="missingness">
        {isChanging && (
          <span className="waiting" role="status">
            Applying…
          </span>
        )}
        {(['undo', 'redo'] as const).map((direction) => {
          const name = direction === 'undo' ? 'Undo' : 'Redo';
          return (
            <button
              key={direction}
              className="bare"
              aria-label={name}
              title={name}
              aria-disabled={history[direction].length === 0}
              onClick={() => void travel(direction)}
            >
              <Icon name={direction} />
            </button>
          );
        })}
        <SheetSelect
          className="inline-field"
          sheets={source.sheets}
          sheet={source.sheet}
          onChange={(sheet) => void changeSettings(() => settingsOfSheet(sheet))}
        />
        <button onClick={() => previewStore.set({})}>How it was read…</button>
      </StepHeader>
      <div className="split">
        <Grid key={`${source.sha256} ${source.sheet}`} data={data} revision={revision} />
        <SidePanel data={data} />
      </div>
    </>
  );
}

function nextThing({ queries }: DatasetSummary): string {
  const open = queries.filter(({ kind }) => kind === 'question').length;
  if (open === 0) return 'Choose a column to check its type and its missing codes';
  return `${countOf(open, 'question')} to answer under Check`;
}
