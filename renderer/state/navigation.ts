import type { Step } from '../../electron/bridge';
import { createStore } from './store';

export const stepStore = createStore<Step>('data');
