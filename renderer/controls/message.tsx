import type { ReactNode } from 'react';
import type { Problem } from '../../core/common/refusal';
import { Icon } from './icons';
import { Isolated } from './isolated';

export function Message({ severity, children }: { severity: Problem['severity']; children: ReactNode }): ReactNode {
  return (
    <p className={`message ${severity}`} role={severity === 'refusal' ? 'alert' : undefined}>
      <Icon name={severity} />
      <span>
        <Isolated>{children}</Isolated>
      </span>
    </p>
  );
}
