import { useId, type KeyboardEvent, type ReactNode } from 'react';
import type { Snapshot } from '../../electron/bridge';
import { StepHeader } from '../shell/step-header';
import { useChoices, withGaps } from './choices';
import './missingness.css';
import { PANELS } from './panels';

export function MissingnessStep({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const id = useId();
  const [{ tab }, choose] = useChoices(snapshot.data);
  const panels = withGaps(snapshot.data).length > 0 ? PANELS : PANELS.slice(0, 1);
  const current = Math.max(
    0,
    panels.findIndex(({ title }) => title === tab),
  );
  const { Panel } = panels[current];

  function onKeyDown(event: KeyboardEvent): void {
    const wanted = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    const next = (wanted + panels.length) % panels.length;
    event.preventDefault();
    choose({ tab: panels[next].title });
    document.getElementById(`${id}tab${next}`)?.focus();
  }

  return (
    <>
      <StepHeader title="Missingness" summary="What is missing, where, and what goes with it" next="analysis" />
      <div className="profile-tabs" role="tablist" aria-label="Parts of the profile" onKeyDown={onKeyDown}>
        {panels.map(({ title }, position) => (
          <button
            key={title}
            id={`${id}tab${position}`}
            role="tab"
            aria-selected={position === current}
            aria-controls={`${id}panel`}
            tabIndex={position === current ? 0 : -1}
            onClick={() => choose({ tab: title })}
          >
            {title}
          </button>
        ))}
      </div>
      <section key={current} className="scroller" tabIndex={0} aria-label="Profile">
        <div id={`${id}panel`} className="page profile" role="tabpanel" aria-labelledby={`${id}tab${current}`}>
          <Panel {...snapshot} />
        </div>
      </section>
    </>
  );
}
