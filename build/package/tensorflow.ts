import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';
import {
  ADDON_PATH,
  NATIVE_PACKAGE,
  NATIVE_VERSION,
  nativePackageFolders,
  nativePackageIn,
} from '../../core/compute/native-module';

export function findNativePackage(): string | undefined {
  return nativePackageFolders().find((folder) => existsSync(join(folder, ADDON_PATH)));
}

/** The package asks node-pre-gyp, a downloader with dozens of dependencies, only where its addon lies. */
const knownAddonPath: Plugin = {
  name: 'known-addon-path',
  setup(bundler) {
    bundler.onResolve({ filter: /^@mapbox\/node-pre-gyp$/ }, ({ path }) => ({ path, namespace: 'addon-path' }));
    bundler.onLoad({ filter: /./, namespace: 'addon-path' }, () => ({
      contents: `exports.find = (manifest) => require('path').join(manifest, '..', ${JSON.stringify(ADDON_PATH)});`,
    }));
  },
};

/**
 * Puts the package in the app with its layout kept, but its JavaScript as one file in place of 280 MB of dependencies.
 * Returns every file that went into it.
 */
export async function stageTensorFlow(source: string, dist: string): Promise<string[]> {
  const target = nativePackageIn(dist);
  const { metafile } = await build({
    stdin: { contents: "module.exports = require('./dist/index.js');", resolveDir: source },
    absWorkingDir: source,
    outfile: join(target, 'dist', 'index.js'),
    bundle: true,
    platform: 'node',
    target: 'node20.18',
    // Wanted only for loading models over HTTP.
    external: ['node-fetch'],
    plugins: [knownAddonPath],
    metafile: true,
    logLevel: 'error',
  });
  const manifest = { name: NATIVE_PACKAGE, version: NATIVE_VERSION, main: 'dist/index.js' };
  writeFileSync(join(target, 'package.json'), JSON.stringify(manifest));
  cpSync(join(source, ADDON_PATH), join(target, ADDON_PATH));
  return Object.keys(metafile.inputs)
    .map((input) => resolve(source, input))
    .filter((file) => existsSync(file));
}

/** Lays TensorFlow's libraries where the unpacked addon looks for them, and throws unless it then loads. */
export function addLibraries(source: string, resources: string): void {
  const target = nativePackageIn(join(resources, 'app.asar.unpacked', 'dist'));
  const libraries = join('deps', 'lib');
  if (process.platform === 'win32') {
    // Windows has no rpath, and looks beside the addon.
    cpSync(join(source, libraries, 'tensorflow.dll'), join(target, dirname(ADDON_PATH), 'tensorflow.dll'));
  } else {
    // Each library has several names, as relative links.
    cpSync(join(source, libraries), join(target, libraries), { recursive: true, verbatimSymlinks: true });
  }
  execFileSync(process.execPath, ['--eval', 'require(process.argv[1])', join(target, ADDON_PATH)], { stdio: 'pipe' });
}
