import { parseArgs } from 'node:util';
import { buildApp } from '../build';
import { provideRuntimes } from './runtimes';
import { probeTensorFlow } from './tensorflow';

const { values } = parseArgs({
  options: { retry: { type: 'boolean' }, 'for-tests': { type: 'boolean' }, probe: { type: 'string' } },
});

if (values.probe) {
  probeTensorFlow(values.probe);
} else {
  await provideRuntimes({ retry: values.retry, forTests: values['for-tests'] });
  if (!(await buildApp())) process.exitCode = 1;
}
