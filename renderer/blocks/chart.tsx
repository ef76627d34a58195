import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { ChartBlock } from '../../core/report/document';
import { Isolated } from '../controls/isolated';
import { Message } from '../controls/message';
import { useStore } from '../state/store';
import { themeStore } from '../state/theme';
import { ChartActions } from './figure-actions';

export function Chart({ block }: { block: ChartBlock }): ReactNode {
  const { title, caption, specifications } = block;
  const specification = specifications[useStore(themeStore)];
  const frame = useRef<HTMLDivElement>(null);
  const [failed, setFailed] = useState(false);

  useEffect(() => {
    let wanted = true;
    // Loading Vega waits for the first chart, to keep the window's start quick.
    import('./draw-chart')
      .then(({ drawChart }) => drawChart(specification))
      .then((svg) => wanted && frame.current?.replaceChildren(svg))
      .catch(() => wanted && setFailed(true));
    return () => void (wanted = false);
  }, [specification]);

  return (
    <figure>
      <figcaption>
        <strong>
          <Isolated>{title}</Isolated>
        </strong>
        <Isolated>{caption}</Isolated>
      </figcaption>
      {!failed && <ChartActions block={block} />}
      {failed ? (
        <Message severity="warning">This chart could not be drawn.</Message>
      ) : (
        <div ref={frame} className="chart" role="img" aria-label={`${title}. ${caption}`} />
      )}
    </figure>
  );
}
