import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Gives each module the `import.meta.url` of its source file, on the same line, so that stack traces stay right. */
const sourceLocations = {
  name: 'source-locations',
  setup({ onLoad }) {
    onLoad({ filter: /\.[jt]s$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!source.includes('import.meta.url')) return undefined;
      return { contents: source.replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))), loader: 'ts' };
    });
  },
};

/**
 * A Vite plugin that hands Vitest each test file as one bundle, as the product is built. Vite's module runner turns
 * every imported name into a getter, which slows numerical loops. The unit tests are too short to gain from it.
 */
export const bundleTests = () => ({
  name: 'bundle-tests',
  enforce: 'pre' as const,
  async load(path) {
    // A mock replaces a module, and a bundle has none left to replace.
    if (!/\.test\.tsx?$/.test(path) || /\bvi\.(mock|doMock)\(/.test(readFileSync(path, 'utf8'))) return undefined;
    const bundle = join(ROOT, 'node_modules/.cache/lacuna', `${relative(ROOT, path).replace(/\W/g, '-')}.mjs`);
    const { outputFiles, metafile } = await build({
      entryPoints: [path],
      outfile: bundle,
      write: false,
      bundle: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
      sourcemap: 'inline',
      sourcesContent: false,
      metafile: true,
      logLevel: 'silent',
      plugins: [sourceLocations],
    });
    for (const input of Object.keys(metafile.inputs)) this.addWatchFile(resolve(input));
    mkdirSync(dirname(bundle), { recursive: true });
    // Another run may be reading it.
    writeFileSync(`${bundle}.${process.pid}`, outputFiles[0].contents);
    renameSync(`${bundle}.${process.pid}`, bundle);
    // Vitest leaves what lies in node_modules to Node, which spares Vite seconds of parsing.
    return `import ${JSON.stringify(bundle)};`;
  },
});
