import './checks.css';
import { useState, type ReactNode } from 'react';
import type { RunSummary, Snapshot } from '../../electron/bridge';
import { Blocks, BlockView } from '../blocks/blocks';
import { Isolated } from '../controls/isolated';
import { StepHeader } from '../shell/step-header';
import { useAnswer } from '../state/bridge';
import { stepStore } from '../state/navigation';
import { removeRun, reviseRun, runAgain, selectedRunStore } from '../state/runs';
import { useStore } from '../state/store';
import { progressStores } from '../state/tasks';
import { CheckActions } from './check-actions';
import { ResultRecord } from './result-record';
import { RowActions } from './row-actions';
import { runFacts } from './run-words';

export function ResultsStep({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const selectedId = useStore(selectedRunStore);
  const { runs, catalogue, revision } = snapshot;
  const selected = runs.find(({ id }) => id === selectedId) ?? runs.at(-1);
  if (!selected) return <NoResults />;

  return (
    <>
      <StepHeader title="Results" summary={`${selected.methodTitle} · ${selected.subject}`} next="report">
        <button className="bare" onClick={() => reviseRun(catalogue, selected)}>
          Revise
        </button>
        <RemoveButton key={selected.id} id={selected.id} />
      </StepHeader>
      <div className="split">
        <Result key={selected.id} run={selected} snapshot={snapshot} />
        <div className="panel result-panel">
          <nav className="run-list" aria-label="Runs">
            {runs.toReversed().map((run) => (
              <button key={run.id} aria-current={run === selected} onClick={() => selectedRunStore.set(run.id)}>
                <span className="run-number">{run.id}</span>
                <strong>{run.methodTitle}</strong>
                <span>
                  <Isolated>{run.subject}</Isolated>
                </span>
                <span className="quiet">
                  <Isolated>{runFacts(run, snapshot.data.columns)}</Isolated>
                </span>
                {run.outdated && <span className="badge warning">Data changed</span>}
              </button>
            ))}
          </nav>
          {!selected.outdated && <CheckActions key={selected.id} run={selected} revision={revision} />}
          <RowActions run={selected} />
        </div>
      </div>
    </>
  );
}

/** Asks twice, since a result may have taken long and cannot be brought back. */
function RemoveButton({ id }: { id: number }): ReactNode {
  const [isAsking, setIsAsking] = useState(false);
  return (
    <button
      className={isAsking ? undefined : 'bare'}
      onClick={() => (isAsking ? void removeRun(id) : setIsAsking(true))}
      onBlur={() => setIsAsking(false)}
    >
      {isAsking ? `Yes, remove result ${id}` : 'Remove'}
    </button>
  );
}

function Result({ run, snapshot: { revision, catalogue } }: { run: RunSummary; snapshot: Snapshot }): ReactNode {
  const isBusy = useStore(progressStores.run) !== undefined;
  const blocks = useAnswer(revision, 'resultBlocks', run.id);
  const items = [`${run.outdated} It is left out of the report and cannot be exported.`];
  return (
    <section ref={showTop} className="scroller" tabIndex={0} aria-label={`Result ${run.id}`}>
      <article className="page">
        {run.outdated && (
          <>
            <BlockView
              block={{ kind: 'notices', tone: 'warning', title: 'The data have changed since this result', items }}
            />
            <button disabled={isBusy} onClick={() => void runAgain(catalogue, run)}>
              Run again on the data as they are now
            </button>
          </>
        )}
        <Blocks answer={blocks} waiting="Drawing the result" />
        {(blocks.value ?? blocks.failure) && <ResultRecord run={run} />}
      </article>
    </section>
  );
}

/** In a narrow window the list of runs lies below the result, and scrolls with it. */
function showTop(result: HTMLElement | null): void {
  result?.parentElement?.scrollTo(0, 0);
}

function NoResults(): ReactNode {
  return (
    <>
      <StepHeader title="Results" summary="" />
      <div className="empty">
        <h2>No results yet</h2>
        <p>Each analysis that you run is kept here.</p>
        <button className="primary" onClick={() => stepStore.set('analysis')}>
          Set up an analysis
        </button>
      </div>
    </>
  );
}
