import { useState, type ReactNode } from 'react';
import { countOf, formatCount } from '../../core/common/words';
import type { PreparationRecord } from '../../core/table/steps';
import { Icon } from '../controls/icons';
import { Isolated } from '../controls/isolated';
import { Message } from '../controls/message';
import { changingStore } from '../state/data';
import { useStore } from '../state/store';

interface Props {
  records: readonly PreparationRecord[];
  /** Resolves to why the step must stay, if it must. */
  onRemove(position: number): Promise<string | undefined>;
}

export function StepList({ records, onRemove }: Props): ReactNode {
  const [refused, setRefused] = useState<{ records: Props['records']; position: number; text?: string }>();
  const changing = useStore(changingStore);
  if (records.length === 0) {
    return <p className="help">Steps can be undone, and are listed in the report. The file itself is never changed.</p>;
  }

  async function remove(position: number): Promise<void> {
    // The positions are about to shift, so a second click would remove another step.
    if (!changing) setRefused({ records, position, text: await onRemove(position) });
  }

  return (
    <ol className="step-list" aria-label="Steps taken">
      {records.map(({ description, inFull, rowsBefore, rowsAfter }, position) => (
        <li key={position}>
          <span className="quiet">{position + 1}</span>
          <div>
            <p>
              <Isolated>{inFull ?? description}</Isolated>
            </p>
            <p className="help">
              {rowsBefore !== rowsAfter && `${formatCount(rowsBefore)} → `}
              {countOf(rowsAfter, 'row')}
            </p>
            {refused?.records === records && refused.position === position && refused.text && (
              <Message severity="refusal">
                A later step needs this one. {refused.text.replace(/^Step \d+ \(.*?\): /, 'Without it: ')}
              </Message>
            )}
          </div>
          <button className="bare" aria-label={`Remove step ${position + 1}`} onClick={() => void remove(position)}>
            <Icon name="close" />
          </button>
        </li>
      ))}
    </ol>
  );
}
