import type { ReactNode } from 'react';
import type { Advice } from '../../core/analysis/advice';
import type { Catalogue } from '../../electron/bridge';
import { changeDraft } from '../state/draft';
import { ChoiceCard } from './choice-card';

interface Props {
  catalogue: Catalogue;
  advice: Advice[];
  chosen: string;
}

/** A method that does not fit can still be chosen, since one of its options may be the remedy. */
export function MethodChoice({ catalogue, advice, chosen }: Props): ReactNode {
  return (
    <div className="choices">
      {advice.map(({ method: id, fits, advised, reason }) => {
        const method = catalogue.methods.find((candidate) => candidate.id === id)!;
        const title = (
          <>
            {method.title} {advised && <span className="badge accent">Advised</span>}{' '}
            <span className={method.standing === 'exploratory' ? 'badge warning' : 'badge'}>{method.standing}</span>
          </>
        );
        return (
          <ChoiceCard
            key={id}
            group="method"
            title={title}
            checked={id === chosen}
            dimmed={!fits}
            onChoose={() => changeDraft({ method: id })}
          >
            {fits && <span className="quiet">{method.summary}</span>}
            <span className="evidence">{fits ? reason : `Does not fit. ${reason}`}</span>
          </ChoiceCard>
        );
      })}
    </div>
  );
}
