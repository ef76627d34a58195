import { spawn } from 'node:child_process';
import { hasDisplay } from '../../electron/launch';

/** Vitest's global set-up: where there is no display, gives the tests one under Xvfb. */
export default async function provideDisplay() {
  if (hasDisplay()) return undefined;
  // With -displayfd, Xvfb picks a free display and writes its number once it is ready.
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const display = await new Promise((resolve, reject) => {
    const fail = () => reject(new Error('There is no display, and Xvfb did not start. Run "npm run setup".'));
    server.on('error', fail).on('exit', fail);
    server.stdout.once('data', (number) => resolve(`:${String(number).trim()}`));
  });
  process.env.DISPLAY = display;
  process.once('exit', () => server.kill());
  return () => void server.kill();
}
