import type { ReactNode } from 'react';
import type { RecentFile } from '../../electron/bridge';
import { Icon } from '../controls/icons';
import { openData, recentStore } from '../state/data';
import { useStore } from '../state/store';

export function Welcome(): ReactNode {
  const recent = useStore(recentStore);
  return (
    <div className="welcome">
      <div>
        <h1 tabIndex={-1}>From a table with gaps to a result you can defend</h1>
        <p className="quiet">
          See what is missing, choose an assumption and a method, and export a report. Your data never leave this
          computer, and your file is never changed.
        </p>
        <div className="drop-zone">
          <button className="primary" onClick={() => void openData({ from: 'dialog' })}>
            Open a file…
          </button>
          <p>or drop one on this window</p>
          <p className="quiet small">
            A study, or one row per patient in CSV, Excel, OpenDocument, SPSS, Stata, SAS or REDCap
          </p>
        </div>
        <RecentFiles title="Recent studies" files={recent.filter(({ isStudy }) => isStudy)} />
        <h2>Sample</h2>
        <button className="file-row" onClick={() => void openData({ from: 'sample' })}>
          <Icon name="file" />
          <span>Try the sample</span>
          <span className="quiet">Mayo Clinic trial in primary biliary cirrhosis, with an analysis ready to run</span>
        </button>
        <RecentFiles title="Recent data files" files={recent.filter(({ isStudy }) => !isStudy)} />
      </div>
    </div>
  );
}

function RecentFiles({ title, files }: { title: string; files: RecentFile[] }): ReactNode {
  return (
    <>
      {files.length > 0 && <h2>{title}</h2>}
      {files.map(({ id, name, folder }) => (
        <button key={id} className="file-row" title={folder} onClick={() => void openData({ from: 'recent', id })}>
          <Icon name="file" />
          <span>{name}</span>
          <span className="quiet">{folder}</span>
        </button>
      ))}
    </>
  );
}
