import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { build, type OutputFile } from 'esbuild';
import { APP_FOLDER } from '../electron/launch';
import { BUNDLES, COPIES, SET_UP, type Bundle } from './bundles';
import { APP_SOURCES, DIGEST_FILE, digestOf, readSources } from './entry/sources.js';

type Output = Pick<OutputFile, 'path' | 'contents'>;

interface Stamp {
  fingerprint: string;
  outputs: string[];
}

const DIST = join(APP_FOLDER, 'dist');
const STAMP = join(DIST, '.stamp.json');
const INPUTS = ['core', 'electron', 'renderer', 'build', 'package.json', 'package-lock.json', 'tsconfig.json'];
const DAY = 24 * 60 * 60 * 1000;

/**
 * Brings dist/ up to date and says whether every bundle compiled; esbuild prints the errors.
 * Files are replaced one by one, never cleared, so an app or a test that is running from dist/ goes on working.
 */
export async function buildApp(): Promise<boolean> {
  const fingerprint = fingerprintOfInputs();
  const previous: Stamp | undefined = existsSync(STAMP) ? JSON.parse(readFileSync(STAMP, 'utf8')) : undefined;
  if (previous?.fingerprint === fingerprint && previous.outputs.every((name) => existsSync(join(DIST, name)))) {
    return true;
  }

  const digest = digestOf(readSources(APP_FOLDER, APP_SOURCES));
  const bundles = await Promise.all([...BUNDLES, SET_UP].map(compile));
  const compiled = bundles.every((bundle) => bundle !== undefined);
  const outputs = [...copies(), ...bundles.flatMap((bundle) => bundle ?? [])];
  outputs.push({ path: join(DIST, DIGEST_FILE), contents: Buffer.from(compiled ? digest : '') });
  // An entry must not appear before the chunks that it imports.
  outputs.sort((first, second) => Number(isChunk(second.path)) - Number(isChunk(first.path))).forEach(write);

  const stamp: Stamp = {
    fingerprint: compiled ? fingerprint : '',
    outputs: outputs.map(({ path }) => relative(DIST, path)),
  };
  write({ path: STAMP, contents: Buffer.from(JSON.stringify(stamp)) });
  write({ path: join(DIST, '.npmignore'), contents: Buffer.from(packingList(stamp.outputs)) });
  removeOldChunks(previous?.outputs ?? []);
  return compiled;
}

async function compile(bundle: Bundle): Promise<Output[] | undefined> {
  try {
    const settings = { absWorkingDir: APP_FOLDER, outdir: DIST, bundle: true, logLevel: 'warning' } as const;
    return (await build({ ...bundle, ...settings, write: false })).outputFiles;
  } catch {
    return undefined;
  }
}

function copies(): Output[] {
  return Object.entries(COPIES).flatMap(([target, source]) =>
    filesIn(join(APP_FOLDER, source)).map((file) => ({
      path: join(DIST, target, relative(join(APP_FOLDER, source), file)),
      contents: readFileSync(file),
    })),
  );
}

function write({ path, contents }: Output): void {
  const isScript = contents[0] === 0x23 && contents[1] === 0x21; // "#!"
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, contents, { mode: isScript ? 0o755 : 0o644 });
  renameSync(`${path}.${process.pid}`, path);
}

/** Keeps what earlier builds left behind out of the package. */
function packingList(outputs: string[]): string {
  return ['*', '!*/', ...outputs.map((name) => `!/${name.replaceAll(sep, '/')}`), ''].join('\n');
}

function isChunk(path: string): boolean {
  return basename(path).startsWith('chunk-');
}

/** Those of the previous build, and any written in the last day, may still be wanted by a running app. */
function removeOldChunks(previous: string[]): void {
  for (const path of filesIn(DIST).filter(isChunk)) {
    const age = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity);
    if (age > DAY && !previous.includes(relative(DIST, path))) rmSync(path, { force: true });
  }
}

function fingerprintOfInputs(): string {
  const hash = createHash('sha256');
  for (const path of INPUTS.flatMap((input) => filesIn(join(APP_FOLDER, input)))) {
    const status = statSync(path, { throwIfNoEntry: false });
    hash.update(`${path} ${status?.size} ${status?.mtimeMs}\n`);
  }
  return hash.digest('hex');
}

/** Every file at or below `path`. */
function filesIn(path: string): string[] {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status?.isDirectory()) return status ? [path] : [];
  return readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}
