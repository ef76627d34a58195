import { useState, type ReactNode } from 'react';
import type { Procedure } from '../../core/analysis/plan';
import type { ProcedureChoice } from '../../core/analysis/procedures';
import type { RunSummary } from '../../electron/bridge';
import { failureText, useAnswer } from '../state/bridge';
import { runProcedure } from '../state/runs';
import { useStore } from '../state/store';
import { progressStores } from '../state/tasks';
import { TippingDialog } from './tipping-dialog';
import { TrialDialog } from './trial-dialog';

const LABELS: Record<Procedure['kind'], string> = {
  compare: 'Compare methods',
  sensitivity: 'Tipping point…',
  trial: 'Try methods on my data…',
};

/** The procedures that test a result. One that does not apply says why when it is asked for. */
export function CheckActions({ run, revision }: { run: RunSummary; revision: string }): ReactNode {
  const answer = useAnswer(revision, 'procedureChoices', run.id);
  const isBusy = useStore(progressStores.run) !== undefined;
  const [asked, setAsked] = useState<ProcedureChoice>();
  const close = (): void => setAsked(undefined);
  const choices = answer.pending ? undefined : answer.value;
  const reason = answer.failure ? failureText(answer.failure) : asked?.reason;

  function choose(choice: ProcedureChoice): void {
    const immediate = choice.kind === 'compare' ? choice.procedure : undefined;
    setAsked(immediate ? undefined : choice);
    if (immediate) void runProcedure(run, immediate);
  }

  return (
    <>
      <section className="row-actions" aria-label="Check this result">
        <h2>Check result {run.id}</h2>
        {Object.entries(LABELS).map(([kind, label]) => {
          const choice = choices?.find((candidate) => candidate.kind === kind);
          return (
            <button
              key={kind}
              disabled={isBusy || !choice}
              aria-disabled={choice && !choice.procedure ? true : undefined}
              title={choice?.reason}
              onClick={() => choice && choose(choice)}
            >
              {label}
            </button>
          );
        })}
        {run.leftOutSlow && (
          <button disabled={isBusy} onClick={() => void runProcedure(run, { kind: 'compare', includeSlow: true })}>
            Include slow methods
          </button>
        )}
        {reason && (
          <p className="help" role="status">
            {reason}
          </p>
        )}
      </section>
      {asked?.sensitivity && <TippingDialog run={run} choices={asked.sensitivity} onClose={close} />}
      {asked?.procedure?.kind === 'trial' && <TrialDialog run={run} onClose={close} />}
    </>
  );
}
