import type { ReactNode } from 'react';
import type { Advice } from '../../core/analysis/advice';
import type { Problem } from '../../core/common/refusal';
import type { Catalogue } from '../../electron/bridge';
import { Isolated } from '../controls/isolated';
import { Message } from '../controls/message';
import { changeDraft } from '../state/draft';
import { ChoiceCard } from './choice-card';

interface Props {
  catalogue: Catalogue;
  advice: Advice[];
  chosen: string;
  /** Those of the chosen method, which are shown on their columns. */
  problems: Problem[];
}

/** A method that does not fit can still be chosen, since one of its options may be the remedy. */
export function MethodChoice({ catalogue, advice, chosen, problems }: Props): ReactNode {
  return (
    <div className="choices">
      {!advice.some(({ fits }) => fits) && (
        <Message severity="refusal">
          No method for this question fits these columns and this assumption. Each says why.
        </Message>
      )}
      {advice.map(({ method: id, fits, advised, reason }) => {
        const method = catalogue.methods.find((candidate) => candidate.id === id)!;
        const isMarked = problems.some(({ message, columns }) => message === reason && columns.length > 0);
        const misfit = isMarked ? 'Does not fit these columns: see the one marked.' : `Does not fit. ${reason}`;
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
            {fits && (
              <span className={id === chosen ? 'quiet' : 'quiet one-line'} title={method.summary}>
                {method.summary}
              </span>
            )}
            <span className="evidence">
              <Isolated>{fits ? reason : misfit}</Isolated>
            </span>
          </ChoiceCard>
        );
      })}
    </div>
  );
}
