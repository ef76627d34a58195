import { useRef, useState, type ReactNode } from 'react';
import type { Advice } from '../../core/analysis/advice';
import type { Problem } from '../../core/common/refusal';
import type { MethodDescription } from '../../core/methods/method';
import type { Catalogue } from '../../electron/bridge';
import { Isolated } from '../controls/isolated';
import { Message } from '../controls/message';
import { changeDraft } from '../state/draft';
import { ChoiceCard } from './choice-card';
import { withoutOptionNames } from './problem-words';

interface Props {
  catalogue: Catalogue;
  advice: Advice[];
  chosen: string;
  /** Those of the chosen method, which are shown on their columns. */
  problems: Problem[];
  /** The advice is still that for the form as it was before the last change. */
  isStale: boolean;
}

const MOST_ON_SHOW = 3;

/**
 * The advised method and the next established ones that fit; the rest wait behind "More methods". One that does not
 * fit can still be chosen, since one of its options may be the remedy.
 */
export function MethodChoice({ catalogue, advice, chosen, problems, isStale }: Props): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const isPointing = useRef(false);
  const methodOf = (id: string): MethodDescription => catalogue.methods.find((method) => method.id === id)!;
  const noneFits = !advice.some(({ fits }) => fits);
  const leading = advice
    .filter(({ method, fits, advised }) => noneFits || advised || (fits && methodOf(method).standing === 'established'))
    .slice(0, MOST_ON_SHOW);
  const others = advice.filter((entry) => !leading.includes(entry));

  // The method's own fields follow the list, so a click folds it. Arrow keys choose each method that they pass.
  function choose(id: string): void {
    changeDraft({ method: id });
    if (isPointing.current) setShowsAll(false);
  }

  function card({ method: id, fits, advised, reason }: Advice): ReactNode {
    const method = methodOf(id);
    const isMarked = problems.some(({ message, columns }) => message === reason && columns.length > 0);
    const misfit = isMarked
      ? 'Does not fit these columns: see the one marked.'
      : `Does not fit. ${withoutOptionNames(reason)}`;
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
        onChoose={() => choose(id)}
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
  }

  return (
    <div
      className="choices"
      aria-busy={isStale}
      onPointerDown={() => (isPointing.current = true)}
      onKeyDown={() => (isPointing.current = false)}
    >
      {noneFits && (
        <Message severity="refusal">
          No method for this question fits these columns and this assumption.{' '}
          {problems.some(({ severity, columns }) => severity === 'refusal' && columns.length > 0)
            ? 'Start with the column that is marked.'
            : 'Each says why.'}
        </Message>
      )}
      {leading.map(card)}
      {others.length > 0 && (
        <button className="link more-methods" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Fewer methods' : `More methods (${others.length})`}
        </button>
      )}
      {others.filter(({ method }) => showsAll || method === chosen).map(card)}
    </div>
  );
}
