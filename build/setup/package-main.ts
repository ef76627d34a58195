// dist/setup.js: the set-up of an installed package, which has been built already.
import { parseArgs } from 'node:util';
import { provideRuntimes } from './runtimes';
import { probeTensorFlow } from './tensorflow';

const { values } = parseArgs({
  options: { retry: { type: 'boolean' }, only: { type: 'string' }, probe: { type: 'string' } },
});

if (values.probe) probeTensorFlow(values.probe);
else if (!(await provideRuntimes(values))) process.exitCode = 1;
