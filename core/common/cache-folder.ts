import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

/** Where set-up keeps Electron and native TensorFlow, so that every copy of Lacuna that a user has shares them. */
export function cacheFolder(): string {
  const { LACUNA_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (LACUNA_CACHE) return resolve(LACUNA_CACHE);
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, 'lacuna');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'lacuna', 'Cache');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'lacuna');
}
