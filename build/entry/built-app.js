// From git, or packed in a fresh clone, the package has its source and no dist/. Its first use then builds a copy in the
// user's cache, since its own folder may be read-only. Plain JavaScript, since nothing has been compiled yet.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync } from 'node:fs';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { npmCommand } from '../npm.js';
import { APP_SOURCES, DIGEST_FILE, digestOf, readSources } from './sources.js';

const root = resolve(dirname(fileURLToPath(import.meta.url)), '../..');
const SOURCES = [...APP_SOURCES, 'build', 'package.json', 'tsconfig.json'];
const AGAIN = 'To try again, run "lacuna setup".';

/**
 * The URL of a file of dist/. `isAsked` builds even after a failure, and where set-up on first use is off.
 * @param {string} name
 */
export function builtFile(name, isAsked = false) {
  const folder = isBuilt() ? root : builtCopy(isAsked);
  return pathToFileURL(join(folder, 'dist', name)).href;
}

/** `npm pack` does not build, so a package's dist/ may be older than its source. A checkout looks after its own. */
function isBuilt() {
  const digest = join(root, 'dist', DIGEST_FILE);
  if (!existsSync(digest)) return false;
  if (existsSync(join(root, 'package-lock.json'))) return true;
  return readFileSync(digest, 'utf8') === digestOf(readSources(root, APP_SOURCES));
}

/** As core/common/cache-folder.ts, which cannot be run before the build. */
function cacheFolder() {
  const { LACUNA_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (LACUNA_CACHE) return resolve(LACUNA_CACHE);
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, 'lacuna');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'lacuna', 'Cache');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'lacuna');
}

/** @param {boolean} isAsked */
function builtCopy(isAsked) {
  const sources = new Map(readSources(root, SOURCES));
  const name = `app-${digestOf(sources).slice(0, 16)}`;
  const target = join(cacheFolder(), name);
  if (existsSync(target)) return target;

  const failure = join(cacheFolder(), 'failures', `${name}.txt`);
  if (!isAsked && process.env.LACUNA_SETUP === 'off') {
    throw new Error('This copy of Lacuna is not built yet, and LACUNA_SETUP is off. Run "lacuna setup".');
  }
  if (!isAsked && existsSync(failure)) throw new Error(readFileSync(failure, 'utf8'));
  try {
    mkdirSync(dirname(failure), { recursive: true });
  } catch (cause) {
    throw new Error(`Lacuna cannot write to ${cacheFolder()}. Set LACUNA_CACHE to a folder of your own.`, { cause });
  }

  console.error(
    `First use: setting up Lacuna, which came as source, by building it in ${target}.\n` +
      'This downloads its libraries from your npm registry, once. LACUNA_SETUP=off prevents it.',
  );
  const scratch = mkdtempSync(join(cacheFolder(), `partial-${process.pid}-`));
  try {
    buildIn(scratch, sources);
    renameSync(scratch, target);
  } catch (cause) {
    // Of two first uses at once, the first to finish wins.
    if (existsSync(target)) return target;
    const message = `Lacuna could not build itself (${cause instanceof Error ? cause.message : cause}). ${AGAIN}`;
    writeFileSync(failure, message);
    throw new Error(message, { cause });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return target;
}

/**
 * @param {string} folder
 * @param {Map<string, Buffer>} sources
 */
function buildIn(folder, sources) {
  for (const [path, contents] of sources) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
  const manifest = String(sources.get('package.json'));
  const { dependencies, devDependencies } = JSON.parse(manifest);

  /** @param {object} wanted */
  const installOnly = (wanted) => {
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ dependencies: wanted }));
    const flags = ['--ignore-scripts', '--no-package-lock', '--include=optional', '--prefer-offline', '--no-audit'];
    run(folder, ...npmCommand(['install', ...flags, '--global=false', '--prefix', folder, '--loglevel=error']));
    writeFileSync(join(folder, 'package.json'), manifest);
  };
  installOnly({ ...dependencies, ...importedBy(sources, devDependencies), esbuild: devDependencies.esbuild });
  run(folder, process.execPath, [join('build', 'run.js'), join('build', 'main.ts')]);
  installOnly(dependencies);
}

/**
 * Those of `packages` that go into a bundle, which leaves out the tools for testing and packaging.
 * @param {Map<string, Buffer>} sources
 * @param {Record<string, string>} packages
 */
function importedBy(sources, packages) {
  const code = [...sources]
    .filter(([path]) => /^(core|electron|renderer|build\/setup)\/.*\.(tsx?|css)$/.test(path))
    .map(([, contents]) => String(contents).replace(/^import type .*/gm, ''))
    .join('\n');
  const names = [...code.matchAll(/(?:from |import[ (])'((?:@[\w.-]+\/)?[\w.-]+)/g)].map(([, name]) => name);
  return Object.fromEntries(Object.entries(packages).filter(([name]) => names.includes(name)));
}

/**
 * @param {string} cwd
 * @param {string} program
 * @param {string[]} args
 */
function run(cwd, program, args) {
  const { status, error, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8', timeout: 30 * 60_000 });
  if (status !== 0) throw error ?? new Error(stderr.trim().split('\n').slice(0, 2).join('; ').slice(0, 300));
}
