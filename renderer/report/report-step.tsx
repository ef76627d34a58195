import type { ReactNode } from 'react';
import { countOf } from '../../core/common/words';
import type { RunSummary, Snapshot } from '../../electron/bridge';
import { Icon } from '../controls/icons';
import { Message } from '../controls/message';
import { runFacts } from '../results/run-words';
import { StepHeader } from '../shell/step-header';
import { stepStore } from '../state/navigation';
import { isReported, leftOutStore, setReported } from '../state/report';
import { useStore } from '../state/store';
import { ExportPanel } from './export-panel';

export function ReportStep({ snapshot: { data, runs } }: { snapshot: Snapshot }): ReactNode {
  return (
    <>
      <StepHeader title="Report" summary="One document to file, send or attach to a paper" />
      <div className="scroller">
        <div className="page">
          <h2>What it will contain</h2>
          <ul className="contents">
            <FixedPart title="The data">
              {data.source.fileName}, {countOf(data.rowCount, 'row')} and {countOf(data.columns.length, 'column')}, with
              their types and missing codes
            </FixedPart>
            <FixedPart title="What is missing">The amounts, the matrix, the patterns and Little’s test</FixedPart>
            {runs.map((run) => (
              <RunPart key={run.id} run={run} />
            ))}
            {runs.length === 0 && (
              <li className="quiet">
                <p>
                  No results yet, so the report will describe the data only.{' '}
                  <button className="link" onClick={() => stepStore.set('analysis')}>
                    Set up an analysis
                  </button>
                </p>
              </li>
            )}
          </ul>
          <p className="quiet">It holds summaries only: no patient’s row is in it.</p>
          <h2>Export</h2>
          <ExportPanel />
        </div>
      </div>
    </>
  );
}

function FixedPart({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <li>
      <div className="part">
        <Icon name="tick" />
        <strong>{title}</strong>
        <span className="quiet">{children}</span>
      </div>
    </li>
  );
}

function RunPart({ run }: { run: RunSummary }): ReactNode {
  const leftOut = useStore(leftOutStore);
  return (
    <li>
      <label className="part">
        <input
          type="checkbox"
          checked={isReported(run, leftOut)}
          disabled={run.outdated !== undefined}
          onChange={({ target }) => setReported(run.id, target.checked)}
        />
        <strong>
          Result {run.id}: {run.methodTitle}
        </strong>
        <span className="quiet">
          {run.subject} · {runFacts(run)}
        </span>
      </label>
      {run.outdated && <Message severity="warning">Left out. {run.outdated}</Message>}
    </li>
  );
}
