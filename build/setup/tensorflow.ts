import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename, delimiter, dirname, join } from 'node:path';
import { messageOf } from '../../core/common/message-of';
import {
  ADDON_PATH,
  installedNativePackage,
  loadNativePackage,
  NATIVE_PACKAGE,
  NATIVE_VERSION,
  nativeCacheFolder,
  nativePackageIn,
} from '../../core/compute/native-module';
import { probeRecord } from '../../electron/probed-tensorflow';
import { npmCommand } from '../npm.js';
import { createCacheEntry, rememberingFailure } from './cache';
import { HAS_REGISTRY_FALLBACK, untilBytesArriveIn, unzip, verifiedDownload } from './downloads';
import { runProgram, say } from './programs';
import { FOR_COMPILING_TENSORFLOW, provideSystemPackages } from './system-packages';

/** Google's own build of the library. The wheel is only unzipped, so any Python can fetch it. */
const WHEEL = {
  name: 'tensorflow-cpu==2.15.1',
  selection: ['--no-deps', '--only-binary=:all:', '--python-version=3.11', '--platform=manylinux2014_x86_64'],
  checksums: { sha256: '54660c074d7241a503e81edfd9f5ef5af88f64051b72e2945f26318c790f2d26' },
};
const LIBRARIES = ['libtensorflow_cc.so.2', 'libtensorflow_framework.so.2'];
const C_HEADER = /^tensorflow\/include\/((?:tensorflow\/c|tsl\/c|tensorflow\/tsl\/c)\/.*|.*\/ctstring\w*\.h)$/;

const CACHED_ADDON = join(nativePackageIn('.'), ADDON_PATH);

export async function provideTensorFlow(): Promise<void> {
  if ((await installedCopyWorks()) || existsSync(join(nativeCacheFolder(), CACHED_ADDON))) return;
  try {
    await rememberingFailure('tensorflow-official', () => {
      const host = process.env.TFJS_NODE_CDN_STORAGE ? 'TFJS_NODE_CDN_STORAGE' : 'storage.googleapis.com';
      say(`Downloading native TensorFlow from your npm registry and ${host}...`);
      return installInCache(downloadOfficial);
    });
  } catch (error) {
    const failure = `the official download failed: ${messageOf(error)}`;
    if (!HAS_REGISTRY_FALLBACK) throw new Error(failure, { cause: error });
    const command = await provideSystemPackages(FOR_COMPILING_TENSORFLOW);
    if (command) throw new Error(`${failure}; to build it here instead, first run: ${command}`, { cause: error });
    await rememberingFailure('tensorflow-registry', () => {
      say(`Building native TensorFlow from its Python package instead, 207 MB (${failure})...`);
      return installInCache(compileAgainstWheel);
    });
  }
}

/** A plain `npm install` with internet leaves a copy in node_modules. It is probed once. */
async function installedCopyWorks(): Promise<boolean> {
  const [folder, stamp] = [installedNativePackage(), probeRecord()];
  if (!folder || !stamp) return false;
  if (existsSync(stamp)) return true;
  try {
    await finishAndProbe(folder);
  } catch {
    // Left in place, an addon that crashes would take every analysis down with it.
    await rm(join(folder, ADDON_PATH)).catch(() => say(`TensorFlow does not work in ${folder}, which is read-only.`));
    return false;
  }
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, '');
  return true;
}

function installInCache(provideAddon: (packageFolder: string, scratch: string) => Promise<void>): Promise<void> {
  return createCacheEntry(nativeCacheFolder(), CACHED_ADDON, async (folder, scratch) => {
    const flags = ['--ignore-scripts', '--no-save', '--prefer-offline', '--loglevel=error', '--prefix', folder];
    await runProgram(...npmCommand(['install', ...flags, `${NATIVE_PACKAGE}@${NATIVE_VERSION}`]));
    await provideAddon(nativePackageIn(folder), scratch);
    await finishAndProbe(nativePackageIn(folder));
  });
}

function downloadOfficial(folder: string): Promise<void> {
  return runProgram(process.execPath, [join('scripts', 'install.js')], {
    cwd: folder,
    // The script calls node-pre-gyp by name.
    env: { PATH: [join(folder, '..', '..', '.bin'), process.env.PATH].join(delimiter) },
    patience: untilBytesArriveIn(join(folder, 'deps')),
  });
}

async function compileAgainstWheel(folder: string, scratch: string): Promise<void> {
  await runProgram('python3', ['-m', 'pip', 'download', ...WHEEL.selection, '--dest', scratch, WHEEL.name]);
  unzip(verifiedDownload(scratch, '.whl', WHEEL.checksums), (name) => {
    if (LIBRARIES.includes(basename(name))) return join(folder, 'deps', 'lib', basename(name));
    const header = C_HEADER.exec(name)?.[1];
    return header && join(folder, 'deps', 'include', header);
  });

  const nodeHeaders: string = createRequire(import.meta.url)('node-api-headers').include_dir;
  mkdirSync(dirname(join(folder, ADDON_PATH)), { recursive: true });
  const args = [
    ...['-std=c++17', '-O2', '-shared', '-fPIC', '-DNAPI_VERSION=8', '-I', nodeHeaders, '-I', 'deps/include'],
    ...['binding/tfjs_backend.cc', 'binding/tfjs_binding.cc', '-o', ADDON_PATH],
    ...['-L', 'deps/lib', ...LIBRARIES.map((library) => `-l:${library}`), '-Wl,-rpath,$ORIGIN/../../deps/lib'],
  ];
  await runProgram('g++', args, { cwd: folder });
}

/** The probe runs in a process of its own, since a library that the processor cannot run kills whoever loads it. */
function finishAndProbe(folder: string): Promise<void> {
  if (process.platform === 'win32' && !existsSync(join(folder, dirname(ADDON_PATH), 'tensorflow.dll'))) {
    // The package's script puts the library under the running Node-API version, where the addon does not look.
    copyFileSync(join(folder, 'deps', 'lib', 'tensorflow.dll'), join(folder, dirname(ADDON_PATH), 'tensorflow.dll'));
  }
  return runProgram(process.execPath, [process.argv[1], '--probe', folder]);
}

export function probeTensorFlow(folder: string): void {
  const tf = loadNativePackage(folder);
  const [product] = tf.matMul([[1, 2]], [[3], [4]]).dataSync();
  if (tf.getBackend() !== 'tensorflow' || product !== 11) {
    throw new Error(`a trial product gave ${product} on the ${tf.getBackend()} backend`);
  }
}
