import type { ReactNode } from 'react';
import { formatPercent } from '../../core/common/words';

export function MissingBar({ share }: { share: number }): ReactNode {
  return <span className="missing-bar">{share > 0 && <span style={{ width: `${100 * share}%` }} />}</span>;
}

export function MissingShare({ share }: { share: number }): ReactNode {
  return (
    <span className="missing-share" title="Share missing">
      <MissingBar share={share} />
      <span className={share > 0 ? 'missing-text' : 'quiet'}>
        {formatPercent(share)}
        <span className="unseen"> missing</span>
      </span>
    </span>
  );
}
