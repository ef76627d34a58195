import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Refusal } from '../../core/common/refusal';
import { listOf } from '../../core/common/words';
import { electronLaunch, hasDisplay, SET_UP_COMMAND } from '../launch';
import { COMMAND_NAMES, type Invocation } from './arguments';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** What Electron prints when the computer, not Lacuna, keeps it from starting. */
const OBSTACLES: [RegExp, string][] = [
  [
    /SUID sandbox|No usable sandbox/,
    'this system does not let Electron set up its sandbox. See "The sandbox" in docs/install.md.',
  ],
  [/error while loading shared libraries/, `a system library is missing. "${SET_UP_COMMAND}" says how to install it.`],
  [/Missing X server|platform failed to initialize/, 'the display does not answer. Check DISPLAY.'],
];

/** Opens the window and waits until it is closed. */
export async function openCommand({ file }: Invocation): Promise<void> {
  if (file && !existsSync(file)) {
    throw new Refusal(`There is no file or command "${file}". The commands are ${listOf(COMMAND_NAMES)}.`);
  }
  if (!hasDisplay()) {
    throw new Refusal('There is no display to open the window on. "lacuna profile" and "lacuna run" need none.');
  }

  const { executablePath, args, env } = electronLaunch(file ? [resolve(file)] : []);
  // Chromium logs a great deal even when all goes well, so its output is read only to explain a failure.
  const stdio = process.env.LACUNA_DEBUG ? 'inherit' : 'pipe';
  const child = spawn(executablePath, args, { env, stdio: ['ignore', 'ignore', stdio] });
  let log = '';
  child.stderr?.on('data', (chunk) => (log = (log + chunk).slice(-20_000)));
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));

  const [code, signal] = await once(child, 'exit');
  child.stderr?.destroy();
  if (code === 0 || child.killed) return;
  const obstacle = OBSTACLES.find(([pattern]) => pattern.test(log));
  if (obstacle) throw new Refusal(`The window could not open: ${obstacle[1]}`);
  throw new Error(`the window ended with ${signal ?? `code ${code}`}. Set LACUNA_DEBUG=1 to see its log.`);
}
