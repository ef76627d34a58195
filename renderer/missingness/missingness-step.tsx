import type { ReactNode } from 'react';
import type { Snapshot } from '../../electron/bridge';
import { Blocks } from '../blocks/blocks';
import { StepHeader } from '../shell/step-header';
import { useAnswer } from '../state/bridge';

export function MissingnessStep({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const blocks = useAnswer(snapshot.revision, 'profileBlocks');
  return (
    <>
      <StepHeader title="Missingness" summary="What is missing, where, and in which patterns" next="analysis" />
      <section className="scroller" tabIndex={0} aria-label="Profile">
        <article className="page">
          <Blocks answer={blocks} waiting="Counting the gaps" />
        </article>
      </section>
    </>
  );
}
