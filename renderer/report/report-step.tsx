import type { ReactNode } from 'react';
import type { Snapshot } from '../../electron/bridge';
import { StepHeader } from '../shell/step-header';
import { ExportButtons, ExportStatus } from './export-panel';
import { ReportForm } from './report-form';
import { ReportPreview } from './report-preview';
import './report.css';

export function ReportStep({ snapshot }: { snapshot: Snapshot }): ReactNode {
  return (
    <>
      <StepHeader title="Report" summary="Summaries only: no patient’s row is in it">
        <ExportButtons />
      </StepHeader>
      <ExportStatus />
      <div className="split">
        <ReportForm snapshot={snapshot} />
        <ReportPreview snapshot={snapshot} />
      </div>
    </>
  );
}
