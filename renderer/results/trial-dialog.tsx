import { useState, type ReactNode } from 'react';
import type { Trial } from '../../core/analysis/plan';
import { REPLICATES } from '../../core/analysis/trial/replicates';
import { MECHANISMS, type Mechanism } from '../../core/methods/vocabulary';
import type { RunSummary } from '../../electron/bridge';
import { ChoiceCard } from '../analysis/choice-card';
import { ProcedureDialog } from './procedure-dialog';

const HIDING: Record<Mechanism, string> = {
  mcar: 'Any patient is as likely as any other to lose a value.',
  mar: 'Gaps go with what stays recorded: the outcome, if there is one, and the complete columns.',
  mnar: 'High values are the likeliest to be hidden.',
};

export function TrialDialog({ run, onClose }: { run: RunSummary; onClose(): void }): ReactNode {
  const [hiding, setHiding] = useState(run.plan.mechanism);
  const [count, setCount] = useState('');
  const [includeSlow, setIncludeSlow] = useState(false);
  const { fewest, most } = REPLICATES;
  const replicates = Number(count);
  const trial: Trial = {
    kind: 'trial',
    hiding,
    ...(count !== '' && { replicates }),
    ...(includeSlow && { includeSlow }),
  };
  const isValid = count === '' || (Number.isInteger(replicates) && replicates >= fewest && replicates <= most);
  const outcome = isValid ? trial : `Give a whole number of replicates from ${fewest} to ${most}.`;

  return (
    <ProcedureDialog title="Try methods on my data" run={run} outcome={outcome} onClose={onClose}>
      <p>
        Lacuna builds copies of your table in which the truth is known, hides values with your own patterns of gaps, and
        ranks the methods by how close they come. It cannot tell why your values are really missing.
      </p>
      <fieldset className="field">
        <legend>Hide values under</legend>
        <div className="choices">
          {(Object.keys(HIDING) as Mechanism[]).map((id) => (
            <ChoiceCard
              key={id}
              group="hiding"
              title={`${MECHANISMS[id].title} (${MECHANISMS[id].name})`}
              checked={id === hiding}
              onChoose={() => setHiding(id)}
            >
              <span className="quiet">{HIDING[id]}</span>
            </ChoiceCard>
          ))}
        </div>
      </fieldset>
      <div className="range">
        <label className="field">
          Replicates
          <input
            inputMode="numeric"
            placeholder="Automatic"
            value={count}
            onChange={({ target }) => setCount(target.value.trim())}
          />
        </label>
        <p className="help">Automatic aims at about a minute. Four times as many halve the Monte Carlo error.</p>
      </div>
      <label className="inline-field">
        <input type="checkbox" checked={includeSlow} onChange={({ target }) => setIncludeSlow(target.checked)} />
        Include slow methods, such as the neural ones. This can take an hour.
      </label>
    </ProcedureDialog>
  );
}
