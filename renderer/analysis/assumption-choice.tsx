import type { ReactNode } from 'react';
import { MECHANISMS, type Mechanism } from '../../core/methods/vocabulary';
import { Isolated } from '../controls/isolated';
import { failureText, useAnswer } from '../state/bridge';
import { changeDraft } from '../state/draft';
import { ChoiceCard } from './choice-card';

export function AssumptionChoice({ revision, chosen }: { revision: string; chosen: Mechanism }): ReactNode {
  const { value, failure, pending } = useAnswer(revision, 'evidence');
  return (
    <div className="choices">
      {(Object.keys(MECHANISMS) as Mechanism[]).map((mechanism) => (
        <ChoiceCard
          key={mechanism}
          group="mechanism"
          title={`${MECHANISMS[mechanism].title} (${MECHANISMS[mechanism].name})`}
          checked={mechanism === chosen}
          onChoose={() => changeDraft({ mechanism })}
        >
          <span className="quiet">{MECHANISMS[mechanism].meaning}</span>
          <span className="evidence">
            <Isolated>
              {pending ? 'Looking at your data…' : failure ? failureText(failure) : value?.[mechanism]}
            </Isolated>
          </span>
        </ChoiceCard>
      ))}
    </div>
  );
}
