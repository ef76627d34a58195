import { cpSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { APP_FOLDER } from '../../electron/launch';
import { BUNDLES, COPIES } from '../bundles';

/** The command, the library and set-up are not part of the window's app. */
const APP_ENTRY = /^(electron\/(main|engine|preload)|core(?!\/library)|renderer)\//;

/** Files that core reads from packages as it runs: a folder in node_modules, and the names in it. */
const ASSETS: Record<string, RegExp> = {
  '@fontsource-variable/inter': /^unicode\.json$/,
  '@fontsource-variable/inter/files': /-wght-normal\.woff2$/,
  '@resvg/resvg-wasm': /^index_bg\.wasm$/,
  '@tensorflow/tfjs-backend-wasm/dist': /^tfjs-backend-wasm(-simd)?\.wasm$/,
  '@expo-google-fonts/inter/400Regular': /\.ttf$/,
  '@expo-google-fonts/inter/600SemiBold': /\.ttf$/,
};

/** Builds the app afresh, since the checkout's dist/ keeps old chunks. Returns every file that went into it. */
export async function stageApp(dist: string): Promise<string[]> {
  const sources: string[] = [];
  for (const bundle of BUNDLES) {
    const entries = Object.entries(bundle.entryPoints).filter(([, source]) => APP_ENTRY.test(source));
    if (entries.length === 0) continue;
    const settings = { absWorkingDir: APP_FOLDER, outdir: dist, bundle: true, logLevel: 'warning' } as const;
    const entryPoints = Object.fromEntries(entries);
    const { metafile } = await build({ ...bundle, ...settings, entryPoints, write: true, metafile: true });
    sources.push(...Object.keys(metafile.inputs).map((input) => resolve(APP_FOLDER, input)));
  }
  for (const [target, source] of Object.entries(COPIES)) {
    cpSync(join(APP_FOLDER, source), join(dist, target), { recursive: true });
  }
  for (const [folder, pattern] of Object.entries(ASSETS)) {
    const source = join(APP_FOLDER, 'node_modules', folder);
    for (const name of readdirSync(source).filter((candidate) => pattern.test(candidate))) {
      cpSync(join(source, name), join(dist, 'node_modules', folder, name));
      sources.push(join(source, name));
    }
  }
  return sources;
}
