import type { BuildOptions } from 'esbuild';

export interface Bundle extends BuildOptions {
  /** Output name, without its extension, to source file. */
  entryPoints: Record<string, string>;
}

/** Every output lies directly in dist/, so any module finds `./worker.js` beside it, whichever chunk it lands in. */
const node: Bundle = {
  entryPoints: {
    lacuna: 'electron/command/main.ts',
    main: 'electron/main/main.ts',
    engine: 'electron/engine/engine.ts',
    'side-work': 'electron/engine/side-work.ts',
    runner: 'electron/engine/runner.ts',
    core: 'core/library/index.ts',
    worker: 'core/analysis/worker.ts',
  },
  platform: 'node',
  format: 'esm',
  target: 'node20.18',
  splitting: true,
  chunkNames: 'chunk-[hash]',
  // Vega looks for `canvas`, and draws SVG without it.
  external: ['electron', '@tensorflow/tfjs-node', 'canvas'],
  // For the CommonJS libraries inside the bundle.
  define: { __dirname: 'import.meta.dirname' },
  banner: {
    js: "import { createRequire as __require_from } from 'node:module';\nconst require = __require_from(import.meta.url);",
  },
};

/** A sandboxed preload script must be one CommonJS file. */
const preload: Bundle = {
  entryPoints: { preload: 'electron/preload/preload.ts' },
  format: 'cjs',
  target: 'chrome130',
  external: ['electron'],
  outExtension: { '.js': '.cjs' },
};

const renderer: Bundle = {
  entryPoints: { 'renderer/main': 'renderer/main.tsx' },
  format: 'esm',
  target: 'chrome130',
  splitting: true,
  chunkNames: 'renderer/chunk-[hash]',
  assetNames: 'renderer/[name]-[hash]',
  loader: { '.woff2': 'file', '.svg': 'file', '.png': 'file' },
  minify: true,
};

export const BUNDLES = [node, preload, renderer];

/** What downloads the runtimes for an installed package. It shares no chunk with the app, and installers leave it out. */
export const SET_UP: Bundle = { ...node, entryPoints: { setup: 'build/setup/package-main.ts' }, splitting: false };

/** Path in dist/ to the file or folder that is copied there. */
export const COPIES = { 'renderer/index.html': 'renderer/index.html', sample: 'build/sample' };
