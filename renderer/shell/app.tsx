import type { ReactNode } from 'react';
import { TaskBar } from '../controls/task-bar';
import { previewStore } from '../state/data-view';
import { stepStore } from '../state/navigation';
import { snapshotStore } from '../state/snapshot';
import { useStore } from '../state/store';
import { Recovery } from '../study/recovery';
import { Announcer } from './announcer';
import { DropTarget } from './drop-target';
import { FaultBoundary } from './fault-boundary';
import { Notice } from './notice';
import { Sidebar } from './sidebar';
import type * as Steps from './steps';
import { Welcome } from './welcome';

/** Until `steps` have loaded, only the first screen can be drawn. */
export function App({ steps }: { steps?: typeof Steps }): ReactNode {
  const snapshot = useStore(snapshotStore);
  const step = useStore(stepStore);
  const preview = useStore(previewStore);
  const View = steps?.STEP_VIEWS[step];
  return (
    <div className="app">
      <Sidebar snapshot={snapshot} />
      <main>
        <Recovery />
        <Notice />
        <FaultBoundary key={step}>{snapshot && View ? <View snapshot={snapshot} /> : <Welcome />}</FaultBoundary>
        {!preview && <TaskBar task="open" />}
        {step !== 'analysis' && <TaskBar task="run" />}
      </main>
      {preview && steps && (
        <steps.PreviewDialog data={preview.refusal ? undefined : snapshot?.data} refusal={preview.refusal} />
      )}
      <DropTarget />
      <Announcer />
    </div>
  );
}
