import type { ReactNode } from 'react';
import { TIMINGS, type ReportSettings, type Timing } from '../../core/report/settings';
import type { RunSummary, Snapshot } from '../../electron/bridge';
import { Message } from '../controls/message';
import { stepStore } from '../state/navigation';
import { changeReport, reportedRuns } from '../state/report';

/** Which results go in, which is primary, and whether each was planned. */
export function ResultChoices({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { runs, report } = snapshot;
  const reported = reportedRuns(snapshot);
  const analyses = runs.filter(({ id, plan }) => reported.includes(id) && !plan.procedure);
  if (runs.length === 0) {
    return (
      <p className="quiet">
        No results yet, so the report describes the data only.{' '}
        <button className="link" onClick={() => stepStore.set('analysis')}>
          Set up an analysis
        </button>
      </p>
    );
  }
  return (
    <>
      <fieldset>
        <legend>Results</legend>
        {runs.map((run) => (
          <ResultChoice key={run.id} run={run} report={report} reported={reported.includes(run.id)} />
        ))}
      </fieldset>
      <label className="field">
        Primary analysis
        <select
          value={analyses.some(({ id }) => id === report.primary) ? report.primary : ''}
          onChange={({ target }) => void changeReport({ primary: target.value ? Number(target.value) : undefined })}
        >
          <option value="">Not stated</option>
          {analyses.map(({ id, methodTitle }) => (
            <option key={id} value={id}>
              {id}: {methodTitle}
            </option>
          ))}
        </select>
      </label>
    </>
  );
}

interface ChoiceProps {
  run: RunSummary;
  report: ReportSettings;
  reported: boolean;
}

function ResultChoice({ run, report: { leftOut = [], timings }, reported }: ChoiceProps): ReactNode {
  function setReported(wanted: boolean): void {
    const others = leftOut.filter((id) => id !== run.id);
    void changeReport({ leftOut: wanted ? others : [...others, run.id] });
  }

  function setTiming(timing: Timing | ''): void {
    const others = timings.filter(({ analysis }) => analysis !== run.id);
    void changeReport({ timings: timing ? [...others, { analysis: run.id, timing }] : others });
  }

  return (
    <div className="result-choice">
      <label className="tick-line" title={run.subject}>
        <input
          type="checkbox"
          checked={reported}
          disabled={run.outdated !== undefined}
          onChange={({ target }) => setReported(target.checked)}
        />
        Result {run.id}: {run.methodTitle}
      </label>
      {run.outdated && <Message severity="warning">Left out. {run.outdated}</Message>}
      {reported && (
        <select
          aria-label={`Was result ${run.id} planned?`}
          value={timings.find(({ analysis }) => analysis === run.id)?.timing ?? ''}
          onChange={({ target }) => setTiming(target.value as Timing | '')}
        >
          <option value="">Planned or added later?</option>
          {Object.entries(TIMINGS).map(([timing, label]) => (
            <option key={timing} value={timing}>
              {label}
            </option>
          ))}
        </select>
      )}
    </div>
  );
}
