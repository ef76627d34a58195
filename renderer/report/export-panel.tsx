import type { ReactNode } from 'react';
import { Icon } from '../controls/icons';
import { exportReport, exportStore, showExport } from '../state/report';
import { useStore } from '../state/store';

const FORMATS = [
  { format: 'pdf', name: 'PDF', meaning: 'A4 pages with vector charts, for printing and filing.' },
  { format: 'html', name: 'HTML', meaning: 'One file that opens in any browser, with no network.' },
] as const;

export function ExportPanel(): ReactNode {
  const { writing, savedAs } = useStore(exportStore);
  return (
    <>
      <div className="formats">
        {FORMATS.map(({ format, name, meaning }) => (
          <div key={format}>
            <button
              className={format === 'pdf' ? 'primary' : undefined}
              aria-disabled={writing !== undefined}
              onClick={() => void exportReport(format)}
            >
              Export {name}…
            </button>
            <p className="quiet">{meaning}</p>
          </div>
        ))}
      </div>
      <div role="status">
        {writing && <p className="waiting">Writing the report…</p>}
        {savedAs && (
          <p className="saved">
            <Icon name="tick" />
            <span>Saved as {savedAs}</span>
            <button className="link" onClick={() => void showExport('open')}>
              Open it
            </button>
            <button className="link" onClick={() => void showExport('folder')}>
              Show in folder
            </button>
          </p>
        )}
      </div>
    </>
  );
}
