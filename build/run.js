// node build/run.js SCRIPT.ts [ARGUMENTS]
// Installs any missing dependency, then runs a TypeScript script. Plain JavaScript, since a fresh clone has no compiler.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { npmCommand } from './npm.js';

const root = resolve(dirname(fileURLToPath(import.meta.url)), '..');

/** @param {string} message */
function stop(message) {
  console.error(message);
  process.exit(1);
}

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(lockFile) {
  return JSON.parse(readFileSync(join(root, lockFile), 'utf8')).packages;
}

/** npm writes its record of what is installed last, so an interrupted installation counts as none. */
function dependenciesAreInstalled() {
  // A package has no lock file; its first use has installed what the build needs.
  if (!existsSync(join(root, 'package-lock.json'))) return true;
  const record = 'node_modules/.package-lock.json';
  if (!existsSync(join(root, record))) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) =>
      path === '' || optional || (installed[path]?.version === version && existsSync(join(root, path))),
  );
}

function installDependencies() {
  console.error('Installing dependencies...');
  // Install scripts download from outside the registry and can hang; set-up runs those it needs, with a time limit.
  const flags = ['--no-save', '--ignore-scripts', '--include=dev', '--include=optional', '--loglevel=error'];
  // `npm publish --dry-run` hands its setting down.
  const { status } = spawnSync(...npmCommand(['install', ...flags, '--dry-run=false']), {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) stop('The dependencies could not be installed. Check that npm can reach its registry.');
}

/**
 * Gives each module the `import.meta.url` of its source file, so that it finds the files beside it.
 * @type {import('esbuild').Plugin}
 */
const sourceLocations = {
  name: 'source-locations',
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!source.includes('import.meta.url')) return undefined;
      const define = { 'import.meta.url': JSON.stringify(pathToFileURL(path)) };
      return { contents: (await build.esbuild.transform(source, { loader: 'ts', sourcefile: path, define })).code };
    });
  },
};

/** @param {string} script */
async function compile(script) {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    entryPoints: [script],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20.19',
    plugins: [sourceLocations],
    write: false,
  }).catch(() => process.exit(1));

  const compiled = join(root, 'node_modules/.cache/lacuna', `${relative(root, script).replace(/\W/g, '-')}.mjs`);
  mkdirSync(dirname(compiled), { recursive: true });
  writeFileSync(`${compiled}.${process.pid}`, outputFiles[0].contents);
  renameSync(`${compiled}.${process.pid}`, compiled);
  return compiled;
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) stop(`Lacuna needs Node 20.19 or later; this is ${process.version}.`);
if (!dependenciesAreInstalled()) installDependencies();

const compiled = await compile(resolve(process.argv[2]));
// The script sees the arguments it would have had if Node had started it, and can start itself again by argv[1].
process.argv.splice(1, 2, compiled);
await import(pathToFileURL(compiled).href);
