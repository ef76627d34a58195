import { Children, type ReactNode } from 'react';
import { splitByDirection } from '../state/direction';

/** Words that may hold the analyst's own, whose direction must not reorder the rest. */
export function Isolated({ children }: { children: ReactNode }): ReactNode {
  return Children.map(children, (child) =>
    typeof child === 'string'
      ? splitByDirection(child).map((piece, position) => (position % 2 ? <bdi key={position}>{piece}</bdi> : piece))
      : child,
  );
}
