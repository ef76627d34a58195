import type { ReactNode } from 'react';
import type { RunSummary } from '../../electron/bridge';
import { Icon } from '../controls/icons';
import { Isolated } from '../controls/isolated';

interface Props {
  /** Of the heading, which names the dialog. */
  id: string;
  title: string;
  run: RunSummary;
  onClose(): void;
}

export function DialogHeader({ id, title, run, onClose }: Props): ReactNode {
  return (
    <header>
      <h2 id={id}>{title}</h2>
      <p className="quiet">
        Result {run.id}: {run.methodTitle} · <Isolated>{run.subject}</Isolated>
      </p>
      <button className="bare" aria-label="Close" onClick={onClose}>
        <Icon name="close" />
      </button>
    </header>
  );
}
