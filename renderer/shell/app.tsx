import type { ComponentType, ReactNode } from 'react';
import type { Snapshot, Step } from '../../electron/bridge';
import { AnalysisStep } from '../analysis/analysis-step';
import { TaskBar } from '../controls/task-bar';
import { DataStep } from '../data/data-step';
import { PreviewDialog } from '../data/preview-dialog';
import { MissingnessStep } from '../missingness/missingness-step';
import { ReportStep } from '../report/report-step';
import { ResultsStep } from '../results/results-step';
import { previewStore } from '../state/data-view';
import { stepStore } from '../state/navigation';
import { snapshotStore } from '../state/snapshot';
import { useStore } from '../state/store';
import { Recovery } from '../study/recovery';
import { DropTarget } from './drop-target';
import { FaultBoundary } from './fault-boundary';
import { Notice } from './notice';
import { Sidebar } from './sidebar';
import { Welcome } from './welcome';

const STEP_VIEWS: Record<Step, ComponentType<{ snapshot: Snapshot }>> = {
  data: DataStep,
  missingness: MissingnessStep,
  analysis: AnalysisStep,
  results: ResultsStep,
  report: ReportStep,
};

export function App(): ReactNode {
  const snapshot = useStore(snapshotStore);
  const step = useStore(stepStore);
  const preview = useStore(previewStore);
  const View = STEP_VIEWS[step];
  return (
    <div className="app">
      <Sidebar snapshot={snapshot} />
      <main>
        <Recovery />
        <Notice />
        <FaultBoundary key={step}>{snapshot ? <View snapshot={snapshot} /> : <Welcome />}</FaultBoundary>
        {!preview && <TaskBar task="open" />}
        {step !== 'analysis' && <TaskBar task="run" />}
      </main>
      {preview && <PreviewDialog data={preview.refusal ? undefined : snapshot?.data} refusal={preview.refusal} />}
      <DropTarget />
    </div>
  );
}
