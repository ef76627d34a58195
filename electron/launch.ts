import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cacheFolder } from '../core/common/cache-folder';
import { Refusal } from '../core/common/refusal';

/** The folder that holds package.json: one above this file, in the source and in dist/ alike. */
export const APP_FOLDER = resolve(dirname(fileURLToPath(import.meta.url)), '..');

export const OFFLINE_ELECTRON_VERSION = '33.2.1';

export interface ElectronBuild {
  executablePath: string;
  version: string;
  /** `offline`: the older build that set-up takes from the npm registry when the official download fails. */
  source: 'official' | 'offline';
}

export interface ElectronLaunch {
  executablePath: string;
  args: string[];
  env: Record<string, string>;
}

export function electronPackageFolder(): string {
  return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
}

export function offlineElectronFolder(): string {
  return join(cacheFolder(), `electron-${OFFLINE_ELECTRON_VERSION}-${process.platform}-${process.arch}`);
}

export function findElectron(): ElectronBuild | undefined {
  const executablePath = join(offlineElectronFolder(), 'electron');
  const offline: ElectronBuild = { executablePath, version: OFFLINE_ELECTRON_VERSION, source: 'offline' };
  return [officialElectron(), offline].find((build) => build && existsSync(build.executablePath));
}

/** Importing the `electron` package would start a download, so this reads what its installer leaves behind. */
function officialElectron(): ElectronBuild | undefined {
  try {
    const folder = electronPackageFolder();
    return {
      executablePath: join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8')),
      version: readFileSync(join(folder, 'dist', 'version'), 'utf8').trim(),
      source: 'official',
    };
  } catch {
    return undefined;
  }
}

/** How to start this copy of Lacuna in Electron, for `spawn` or Playwright. `appArguments` come last. */
export function electronLaunch(appArguments: string[]): ElectronLaunch {
  const electron = findElectron();
  if (!electron) throw new Refusal(`Electron is not installed. Run "npm run setup" in ${APP_FOLDER}.`);

  // Chromium's sandbox refuses to start as root.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const env: Record<string, string> = { ...process.env, LACUNA_CACHE: cacheFolder() };
  // Editors built on Electron leave this set in their terminals, where it would turn the app into plain Node.
  delete env.ELECTRON_RUN_AS_NODE;
  return { executablePath: electron.executablePath, args: [...switches, APP_FOLDER, ...appArguments], env };
}

export function hasDisplay(): boolean {
  if (process.platform === 'win32' || process.platform === 'darwin') return true;
  return Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}
