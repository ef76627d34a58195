import type { ComponentType } from 'react';
import type { Snapshot, Step } from '../../electron/bridge';
import { AnalysisStep } from '../analysis/analysis-step';
import { DataStep } from '../data/data-step';
import { MissingnessStep } from '../missingness/missingness-step';
import { ReportStep } from '../report/report-step';
import { ResultsStep } from '../results/results-step';

// All that the first screen can do without. It is loaded once that screen is drawn.
export { PreviewDialog } from '../data/preview-dialog';

export const STEP_VIEWS: Record<Step, ComponentType<{ snapshot: Snapshot }>> = {
  data: DataStep,
  missingness: MissingnessStep,
  analysis: AnalysisStep,
  results: ResultsStep,
  report: ReportStep,
};
