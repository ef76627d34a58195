import { spawnSync } from 'node:child_process';
import { accessSync, constants, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cacheFolder } from '../../core/common/cache-folder';
import { Refusal } from '../../core/common/refusal';
import { VERSION } from '../../core/common/version';
import { listOf } from '../../core/common/words';
import { ADDON_PATH, nativeCacheFolder, nativePackageIn } from '../../core/compute/native-module';
import { APP_FOLDER, findElectron, hasDisplay, IS_CHECKOUT, SET_UP_COMMAND } from '../launch';
import { hasProbedTensorFlow } from '../probed-tensorflow';
import type { Invocation } from './arguments';
import { print, tell } from './terminal';

const TITLES = { electron: 'Electron', tensorflow: 'native TensorFlow' };
type Part = keyof typeof TITLES;
const PARTS = Object.keys(TITLES) as Part[];

/** `lacuna setup`: tries again for whatever is absent. */
export function setUpCommand(): void {
  const obstacle = whyCacheIsUnusable();
  if (obstacle) throw new Refusal(obstacle);
  if (runSetUp(['--retry']) !== 'done')
    throw new Refusal('Set-up is not complete. "lacuna doctor" shows what is in use.');
  print('Lacuna is set up.');
}

/** Before a command starts, provides what it needs and npm could not bring. A checkout has `npm run setup` for that. */
export function setUpOnFirstUse(invocation: Invocation): void {
  if (IS_CHECKOUT || process.env.LACUNA_SETUP === 'off') return;
  const absent = neededBy(invocation).filter((part) => !isPresent(part));
  const failed = absent.filter((part) => existsSync(failureRecord(part)));
  if (failed.length > 0) tell(`Setting up ${titlesOf(failed)} failed earlier. To try again: ${SET_UP_COMMAND}`);

  const wanted = absent.filter((part) => !failed.includes(part));
  if (wanted.length === 0) return;
  const obstacle = whyCacheIsUnusable();
  if (obstacle) return tell(`Going on without setting up ${titlesOf(wanted)}. ${obstacle}`);
  tell(
    `First use: setting up ${titlesOf(wanted)} in ${cacheFolder()}.\n` +
      `This downloads up to about 200 MB${wanted.length > 1 ? ' for each' : ''}, once, and sends none of your data. ` +
      'LACUNA_SETUP=off prevents it.',
  );
  for (const part of wanted) {
    if (runSetUp(['--only', part]) === 'failed') writeFileSync(failureRecord(part), '');
  }
}

function neededBy({ command, file, flags }: Invocation): Part[] {
  // A command that is about to be refused should not wait for a download first.
  if ((file && !existsSync(file)) || (command === 'open' && !hasDisplay())) return [];
  const needs: Record<Part, boolean> = {
    electron: ['open', 'doctor'].includes(command) || (flags.get('report') ?? []).some((path) => /\.pdf$/i.test(path)),
    tensorflow: ['open', 'doctor', 'run', 'replay'].includes(command) && process.env.LACUNA_BACKEND !== 'cpu',
  };
  return PARTS.filter((part) => needs[part]);
}

function isPresent(part: Part): boolean {
  if (part === 'electron') return findElectron() !== undefined;
  return existsSync(join(nativePackageIn(nativeCacheFolder()), ADDON_PATH)) || hasProbedTensorFlow();
}

/** Among the records that `--retry` clears. */
function failureRecord(part: Part): string {
  return join(cacheFolder(), 'failures', `first-use-${part}-${VERSION}`);
}

function whyCacheIsUnusable(): string | undefined {
  try {
    mkdirSync(dirname(failureRecord('electron')), { recursive: true });
    accessSync(dirname(failureRecord('electron')), constants.W_OK);
    return undefined;
  } catch {
    return `Lacuna cannot write to ${cacheFolder()}. Set LACUNA_CACHE to a folder of your own.`;
  }
}

/** Set-up is a program of its own, so the app holds no code that downloads. Its output goes to standard error. */
function runSetUp(args: string[]): 'done' | 'failed' | 'interrupted' {
  const script = join(APP_FOLDER, 'dist', 'setup.js');
  const { status, signal } = spawnSync(process.execPath, [script, ...args], { stdio: ['ignore', 2, 2] });
  if (signal === 'SIGINT') return 'interrupted';
  return status === 0 ? 'done' : 'failed';
}

function titlesOf(parts: Part[]): string {
  return listOf(parts.map((part) => TITLES[part]));
}
