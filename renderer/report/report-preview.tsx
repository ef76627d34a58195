import { Fragment, memo, useEffect, useState, type ReactNode } from 'react';
import type { Block } from '../../core/report/document';
import type { Snapshot } from '../../electron/bridge';
import { BlockView } from '../blocks/blocks';
import { Isolated } from '../controls/isolated';
import { Message } from '../controls/message';
import { failureText, useAnswer } from '../state/bridge';
import { reportedRuns } from '../state/report';

const TYPING_PAUSE_MS = 350;

export function ReportPreview({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const state = useSettled(JSON.stringify([snapshot.revision, snapshot.report]));
  const { value: outline, failure, pending } = useAnswer(state, 'reportBlocks', reportedRuns(snapshot));
  return (
    <section className="scroller" aria-label="Preview" aria-busy={pending} tabIndex={0}>
      <div className="page report-preview">
        {failure && <Message severity="refusal">{failureText(failure)}</Message>}
        {pending && !outline && (
          <p className="waiting" role="status">
            Drawing up the report…
          </p>
        )}
        {outline && (
          <>
            <div className="report-title">
              <p className="quiet">{outline.kind}</p>
              <p className="title">
                <Isolated>{outline.title}</Isolated>
              </p>
              <p className="quiet">
                <Isolated>{outline.byline}</Isolated>
              </p>
            </div>
            {outline.sections.map(({ title, blocks }) => (
              <Fragment key={title}>
                <h2 className="report-section">{title}</h2>
                {blocks.map((block, position) => (
                  <KeptBlock key={position} block={block} />
                ))}
              </Fragment>
            ))}
          </>
        )}
      </div>
    </section>
  );
}

/** Every answer brings new objects; a chart that is the same as before is not drawn again. */
const KeptBlock = memo(
  function KeptBlock({ block }: { block: Block }): ReactNode {
    return block.kind === 'heading' ? (
      <h3>
        <Isolated>{block.text}</Isolated>
      </h3>
    ) : (
      <BlockView block={block} />
    );
  },
  (before, after) => before.block === after.block || JSON.stringify(before.block) === JSON.stringify(after.block),
);

/** The value as it stood when it last stopped changing. */
function useSettled(value: string): string {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
