import { buildApp } from '../../build/build';

/** Vitest's global set-up: tests start dist/worker.js, dist/lacuna.js and the app itself. */
export default async function buildFirst() {
  // `npm test` has already stopped at a broken build. A test run by hand may not need the part that is broken.
  if (!(await buildApp())) console.warn('The build failed, so part of dist/ is out of date.');
}
