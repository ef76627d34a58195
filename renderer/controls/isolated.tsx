import { Children, type ReactNode } from 'react';
import { stretchesOf } from '../../core/report/direction';

/** Words that may hold the analyst's own, whose direction must not reorder the rest. */
export function Isolated({ children }: { children: ReactNode }): ReactNode {
  return Children.map(children, (child) =>
    typeof child === 'string'
      ? stretchesOf(child).map(({ text, isRightToLeft }, position) =>
          isRightToLeft ? <bdi key={position}>{text}</bdi> : text,
        )
      : child,
  );
}
