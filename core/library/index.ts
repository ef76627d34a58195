import type * as Public from './public';

export { Refusal } from '../common/refusal';
export { advise, listMethods, run } from './analyses';
export { apply, renderReport, rowsOf } from './outputs';
export { readStudy, replayStudy } from './studies';
export { profile, readTable, tableFromColumns } from './tables';

/** Compiles only while these exports are what public.d.ts promises. */
export type KeptPromise<Exports extends typeof Public = typeof import('./index')> = Exports;
