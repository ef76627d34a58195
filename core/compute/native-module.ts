import type * as TensorFlow from '@tensorflow/tfjs';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { optionalDependencies } from '../../package.json';
import { cacheFolder } from '../common/cache-folder';
import { messageOf } from '../common/message-of';

export const NATIVE_PACKAGE = '@tensorflow/tfjs-node';
export const NATIVE_VERSION = optionalDependencies[NATIVE_PACKAGE];
/** Within the package's folder. */
export const ADDON_PATH = join('lib', 'napi-v8', 'tfjs_binding.node');

const load = createRequire(import.meta.url);

/** The folder into which set-up installs the package with its own dependencies. */
export function nativeCacheFolder(): string {
  return join(cacheFolder(), `tfjs-node-${NATIVE_VERSION}-${process.platform}-${process.arch}`);
}

export function nativePackageIn(folder: string): string {
  return join(folder, 'node_modules', NATIVE_PACKAGE);
}

/** The copy among Lacuna's own dependencies. It is optional, so npm drops it when its download fails. */
export function installedNativePackage(): string | undefined {
  try {
    return dirname(load.resolve(`${NATIVE_PACKAGE}/package.json`));
  } catch {
    return undefined;
  }
}

/** Where to look, in order. A packaged app loads its own copy alone, and no code from the user's cache. */
export function nativePackageFolders(): string[] {
  const isPackaged = import.meta.url.includes('/app.asar/');
  const folders = isPackaged
    ? [nativePackageIn(dirname(fileURLToPath(import.meta.url)))]
    : [installedNativePackage(), nativePackageIn(nativeCacheFolder())];
  return folders.filter((folder) => folder !== undefined);
}

/** TensorFlow.js on its native backend. Throws an Error that says, for the analyst, why it cannot be had. */
export function loadNativeModule(): typeof TensorFlow {
  let reason = 'Native TensorFlow is not installed on this computer.';
  for (const folder of nativePackageFolders()) {
    if (!existsSync(join(folder, ADDON_PATH))) continue;
    try {
      return loadNativePackage(folder);
    } catch (error) {
      const [cause] = messageOf(error).split('\n');
      reason = `Native TensorFlow is installed, but this computer could not load it (${cause}).`;
    }
  }
  throw new Error(reason);
}

export function loadNativePackage(folder: string): typeof TensorFlow {
  // Keeps TensorFlow's notices about the processor off standard error.
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '2';
  // The package calls two functions that Node 22 deprecates aloud and Node 23 removes.
  Object.assign(load('node:util'), {
    isArray: Array.isArray,
    isNullOrUndefined: (value: unknown) => value === null || value === undefined,
  });
  // The addon goes first: if it is broken, no kernel has been registered and another copy can still load cleanly.
  load(join(folder, ADDON_PATH));
  return load(folder) as typeof TensorFlow;
}
