import { useEffect, useRef, type ReactNode } from 'react';
import { STEPS, type Step } from '../../electron/bridge';
import { Icon } from '../controls/icons';
import { Isolated } from '../controls/isolated';
import { stepStore } from '../state/navigation';

interface Props {
  title: string;
  summary: string;
  next?: Step;
  children?: ReactNode;
}

export function StepHeader({ title, summary, next, children }: Props): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  // The control that led here may be gone; the keyboard then goes on from the top of the step.
  useEffect(() => {
    if (document.activeElement === document.body) heading.current?.focus();
  }, []);

  return (
    <header className="step-header">
      <h1 ref={heading} tabIndex={-1}>
        {title}
      </h1>
      <p className="quiet" title={summary}>
        <Isolated>{summary}</Isolated>
      </p>
      {children}
      {next && (
        <button onClick={() => stepStore.set(next)}>
          Next: {STEPS.find(({ id }) => id === next)?.title} <Icon name="next" />
        </button>
      )}
    </header>
  );
}
