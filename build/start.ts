import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../core/common/message-of';
import { APP_FOLDER, hasDisplay } from '../electron/launch';

const inDist = (name: string): URL => pathToFileURL(join(APP_FOLDER, 'dist', name));

// npm runs scripts in the project's folder, but a file is named from where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');

if (hasDisplay() || process.argv.length > 2) {
  await import(inDist('lacuna.js').href);
} else {
  const { reportOnSample } = await import('./sample-report');
  await reportOnSample(join(APP_FOLDER, 'dist', 'sample'), inDist('worker.js')).catch((error) => {
    console.error(messageOf(error));
    process.exitCode = 1;
  });
}
