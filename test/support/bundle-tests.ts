import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

/** Gives each module the `import.meta.url` of its source file, on the same line, so that stack traces stay right. */
const sourceLocations = {
  name: 'source-locations',
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!source.includes('import.meta.url')) return undefined;
      return { contents: source.replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path))), loader: 'ts' };
    });
  },
};

/**
 * A Vite plugin that hands Vitest each test file as one bundle, as the product is built. Vite's module runner turns
 * every imported name into a getter, which slows numerical loops severalfold.
 */
export const bundleTests = () => ({
  name: 'bundle-tests',
  enforce: 'pre' as const,
  async load(path) {
    // A mock replaces a module, and a bundle has none left to replace.
    if (!/\.test\.tsx?$/.test(path) || /\bvi\.(mock|doMock)\(/.test(readFileSync(path, 'utf8'))) return undefined;
    const { outputFiles, metafile } = await build({
      entryPoints: [path],
      // Nothing is written; this makes the source map's paths relative to the test.
      outfile: `${path}.js`,
      write: false,
      bundle: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
      sourcemap: 'external',
      sourcesContent: false,
      metafile: true,
      logLevel: 'silent',
      plugins: [sourceLocations],
    });
    for (const input of Object.keys(metafile.inputs)) this.addWatchFile(resolve(input));
    const output = (ending) => outputFiles.find((file) => file.path.endsWith(ending)).text;
    return { code: output('.js'), map: output('.map'), moduleType: 'js' };
  },
});
