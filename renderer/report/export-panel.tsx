import type { ReactNode } from 'react';
import { Icon } from '../controls/icons';
import { Isolated } from '../controls/isolated';
import { exportReport, exportStore, showExport } from '../state/report';
import { useStore } from '../state/store';

const FORMATS = [
  { format: 'html', name: 'HTML', meaning: 'One file that opens in any browser, with no network.' },
  { format: 'docx', name: 'Word', meaning: 'Text and tables that you can edit.' },
  { format: 'pdf', name: 'PDF', meaning: 'A4 pages with vector charts, for printing and filing.' },
] as const;

export function ExportButtons(): ReactNode {
  const { writing } = useStore(exportStore);
  return FORMATS.map(({ format, name, meaning }) => (
    <button
      key={format}
      className={format === 'pdf' ? 'primary' : undefined}
      title={meaning}
      aria-disabled={writing !== undefined}
      onClick={() => void exportReport(format)}
    >
      Export {name}…
    </button>
  ));
}

export function ExportStatus(): ReactNode {
  const { writing, savedAs } = useStore(exportStore);
  return (
    <div role="status" className="export-status">
      {writing && <p className="saved">Writing the report…</p>}
      {savedAs && (
        <p className="saved">
          <Icon name="tick" />
          <span>
            Saved as <Isolated>{savedAs}</Isolated>
          </span>
          <button className="link" onClick={() => void showExport('open')}>
            Open it
          </button>
          <button className="link" onClick={() => void showExport('folder')}>
            Show in folder
          </button>
        </p>
      )}
    </div>
  );
}
