import type { ReactNode } from 'react';
import { countOf } from '../../core/common/words';
import { STEPS, type BackendStatus, type Snapshot } from '../../electron/bridge';
import { Logo } from '../controls/icons';
import { Isolated } from '../controls/isolated';
import { openData } from '../state/data';
import { stepStore } from '../state/navigation';
import { backendStore } from '../state/runs';
import { useStore } from '../state/store';
import { StudyPanel } from '../study/study-panel';

const BACKEND_NAMES: Record<BackendStatus['name'], string> = {
  tensorflow: 'Native TensorFlow',
  wasm: 'WebAssembly fallback',
  cpu: 'JavaScript fallback',
};

export function Sidebar({ snapshot }: { snapshot?: Snapshot }): ReactNode {
  const step = useStore(stepStore);
  return (
    <aside className="sidebar" aria-label="Lacuna">
      <p className="brand">
        <Logo /> Lacuna
      </p>
      <nav aria-label="Steps">
        {STEPS.map(({ id, title }, position) => (
          <button
            key={id}
            disabled={!snapshot}
            aria-current={snapshot && id === step ? 'step' : undefined}
            onClick={() => stepStore.set(id)}
          >
            <span className="step-number" aria-hidden="true">
              {position + 1}
            </span>
            {title}
            {id === 'results' && snapshot && snapshot.runs.length > 0 && (
              <span className="step-count" aria-hidden="true">
                {snapshot.runs.length}
              </span>
            )}
          </button>
        ))}
      </nav>
      {snapshot && (
        <section aria-label="Open file">
          <p className="file-name">
            <Isolated>{snapshot.data.source.fileName}</Isolated>
          </p>
          <p className="quiet">
            {countOf(snapshot.data.rowCount, 'row')},{' '}
            <span className="unbroken">{countOf(snapshot.data.columns.length, 'column')}</span>
          </p>
          <button className="link" onClick={() => void openData({ from: 'dialog' })}>
            Open another file…
          </button>
        </section>
      )}
      {snapshot && <StudyPanel />}
      <Backend />
    </aside>
  );
}

function Backend(): ReactNode {
  const backend = useStore(backendStore);
  return (
    <section aria-label="Backend">
      <p className={`backend ${backend?.name ?? 'starting'}`}>{backend ? BACKEND_NAMES[backend.name] : 'Starting…'}</p>
      {backend?.fallbackReason && (
        <p className="quiet">Same estimates, but slower on large files. {backend.fallbackReason}</p>
      )}
    </section>
  );
}
