import type { ReactNode } from 'react';
import { Icon } from '../controls/icons';
import { Isolated } from '../controls/isolated';
import { useStore } from '../state/store';
import { discard, recover, recoverableStore, setAside } from './state';

const WHEN = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeStyle: 'short' });

/** Offers what was autosaved before a crash, above whatever else is on show. */
export function Recovery(): ReactNode {
  return useStore(recoverableStore).map(({ id, name, changedAt }) => (
    <section key={id} className="notice news" aria-label="Unsaved work">
      <Icon name="undo" />
      <p>
        <strong>
          Lacuna closed with unsaved work on <Isolated>{name}</Isolated>.
        </strong>{' '}
        It was autosaved on {WHEN.format(changedAt)}.
      </p>
      <button onClick={() => void recover(id)}>Recover</button>
      <button onClick={() => void discard(id)}>Discard…</button>
      <button className="bare" aria-label="Decide later" title="Decide later" onClick={() => setAside(id)}>
        <Icon name="close" />
      </button>
    </section>
  ));
}
