import type { Snapshot } from '../../electron/bridge';
import { createStore } from './store';

/** Undefined until a file is open. */
export const snapshotStore = createStore<Snapshot | undefined>(undefined);
