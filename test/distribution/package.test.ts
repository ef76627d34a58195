// Installs the last commit, with the real npm and its registry, in a folder outside the checkout.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync } from 'node:fs';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { APP_FOLDER } from '../../electron/launch';
import { version } from '../../package.json';
import { ELECTRON_SCRIPT, expectWindow, filledCache, standInNpm, start, startMirror, succeed } from './package-support';

const folder = mkdtempSync(join(tmpdir(), 'lacuna-package-'));
const clone = join(folder, 'clone');
const [FRESH, BUILT] = ['fresh', 'built'].map((name) => join(folder, name, `lacuna-${version}.tgz`));
const GIT = `git+file://${clone}`;
const DATA = join(folder, 'trial.csv');
const RUN = ['run', DATA, '--method', 'complete-case', '--outcome', 'died', '--predictors', 'smoker', '--json'];
let mirror, usual;

const withEnv = (env) => ({ cwd: folder, env: { ...usual.env, ...env } });
const emptyCache = () => mkdtempSync(join(folder, 'cache-'));

beforeAll(async () => {
  chmodSync(folder, 0o755);
  mirror = await startMirror();
  usual = { cwd: folder, env: { ...mirror.env, LACUNA_CACHE: filledCache(join(folder, 'cache')) } };
  const cells = { 'yes,1': 20, 'yes,0': 10, 'no,1': 10, 'no,0': 30, ',1': 5 };
  writeFileSync(DATA, ['smoker,died\n', ...Object.entries(cells).map(([row, n]) => `${row}\n`.repeat(n))].join(''));
  await succeed('git', ['clone', '--quiet', APP_FOLDER, clone]);
  await pack('fresh');
  await succeed('npm', ['run', 'build'], { cwd: clone, env: { npm_config_prefer_offline: 'true' } });
  writeFileSync(join(clone, 'dist', 'chunk-OLD.js'), '');
  await pack('built');
});
afterAll(() => {
  mirror.close();
  execFileSync('find', [folder, '-type', 'd', '-exec', 'chmod', 'u+w', '{}', '+']);
  rmSync(folder, { recursive: true, force: true });
});

/** Packs the clone as it stands, into a folder of that name. */
async function pack(name) {
  mkdirSync(join(folder, name));
  await succeed('npm', ['pack', '--pack-destination', join(folder, name)], { cwd: clone });
}

async function install(source, flags) {
  const prefix = mkdtempSync(join(folder, 'install-'));
  chmodSync(prefix, 0o755);
  const isGlobal = flags.includes('-g');
  if (!isGlobal) writeFileSync(join(prefix, 'package.json'), '{ "type": "module" }');
  const where = isGlobal ? ['--prefix', prefix] : [];
  await succeed('npm', ['install', '--prefer-offline', ...flags, ...where, source], { ...usual, cwd: prefix });
  return { prefix, command: join(prefix, isGlobal ? 'bin' : 'node_modules/.bin', 'lacuna') };
}

/** The odds ratio of the two-by-two table is (20 x 30) / (10 x 10). */
async function expectAnalysis(command, settings, backend = 'tensorflow', more = []) {
  const { stdout, stderr } = await succeed(command, [...RUN, ...more], settings);
  const result = JSON.parse(stdout);
  expect(result.backend).toBe(backend);
  expect(result.estimates[1].estimate).toBeCloseTo(Math.log(6), 7);
  expect(stderr).not.toContain('npm run');
  return stderr;
}

async function expectExample(prefix) {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync(join(APP_FOLDER, 'docs/library.md'), 'utf8'));
  for (const name of ['example.js', 'example.ts']) writeFileSync(join(prefix, name), example);
  copyFileSync(join(APP_FOLDER, 'build/sample/pbc.csv'), join(prefix, 'pbc.csv'));
  const { stdout } = await succeed(process.execPath, ['example.js'], { ...usual, cwd: prefix });
  // R: sum(complete.cases(survival::pbc)) is 276.
  expect(stdout).toContain('276 of 418 rows are complete');
  expect(stdout).toMatch(/^age \d/m);
  expect(readFileSync(join(prefix, 'report.html'), 'utf8')).toContain('<svg');
}

describe('from a tarball packed after a build, installed without scripts', () => {
  let prefix, command;
  beforeAll(async () => ({ prefix, command } = await install(BUILT, ['--ignore-scripts'])));

  it('analyses on the native backend and writes every kind of report', async () => {
    const reports = ['html', 'pdf', 'docx'].map((format) => `report.${format}`);
    const flags = reports.flatMap((name) => ['--report', name]);
    expect(await expectAnalysis(command, usual, 'tensorflow', flags)).not.toContain('First use');
    expect(reports.filter((name) => existsSync(join(folder, name)))).toEqual(reports);
  });

  it('opens the window', () => expectWindow(command, DATA, usual));

  it('does not use a dist/ that is older than its source', async () => {
    const path = join(prefix, 'node_modules/lacuna/core/common/words.ts');
    const source = readFileSync(path, 'utf8');
    writeFileSync(path, `${source}\n`);
    const { stderr } = await start(command, RUN, withEnv({ LACUNA_SETUP: 'off' })).ended;
    writeFileSync(path, source);
    expect(stderr).toContain('not built yet');
  });

  it('installs nothing that is bundled, and no old chunk', () => {
    expect(existsSync(join(prefix, 'node_modules/lacuna/dist/chunk-OLD.js'))).toBe(false);
    const installed = readdirSync(join(prefix, 'node_modules'));
    expect(installed).toContain('electron');
    expect(installed.filter((name) => /^(react|vega|arquero|esbuild|zod|@stdlib)/.test(name))).toEqual([]);
  });

  it('sets up TensorFlow on first use, says so beside the JSON, and does it once', async () => {
    const npm = standInNpm(folder, { works: true });
    const settings = withEnv({ ...npm.env, LACUNA_CACHE: emptyCache() });
    expect(await expectAnalysis(command, settings)).toMatch(/^First use: setting up native TensorFlow.*downloads/s);
    expect(await expectAnalysis(command, settings)).toBe('');
    expect(npm.calls()).toBe(1);
  });

  it('sets up Electron on first use, in the cache and not in its own folder', async () => {
    const own = join(prefix, 'node_modules/electron');
    const release = JSON.parse(readFileSync(join(own, 'package.json'), 'utf8')).version;
    const name = `electron-v${release}-${process.platform}-${process.arch}.zip`;
    const program = [strToU8(ELECTRON_SCRIPT), { os: 3, attrs: 0o100755 * 2 ** 16 }];
    const zip = zipSync({ electron: program, version: strToU8(release) });
    mirror.files.set(name, zip);
    mirror.files.set('SHASUMS256.txt', strToU8(`${createHash('sha256').update(zip).digest('hex')} *${name}\n`));
    const npm = standInNpm(folder, { works: false });
    const settings = withEnv({ ...npm.env, LACUNA_CACHE: emptyCache(), LACUNA_BACKEND: 'cpu' });
    const { stderr } = await expectWindow(command, DATA, settings).finally(() => mirror.files.clear());
    expect(stderr).toContain('First use: setting up Electron');
    expect(existsSync(join(own, 'dist'))).toBe(false);
  });

  it('goes on after a failed set-up, and tries again only when asked', async () => {
    const npm = standInNpm(folder, { works: false });
    const cache = emptyCache();
    const settings = withEnv({ ...npm.env, LACUNA_CACHE: cache });
    expect(await expectAnalysis(command, settings, 'cpu')).toMatch(/not available.*To try again: lacuna setup/s);
    const calls = npm.calls();
    expect(calls).toBeGreaterThan(0);

    execFileSync('find', [cache, '-type', 'f', '-exec', 'touch', '-d', '1 week ago', '{}', '+']);
    expect(await expectAnalysis(command, settings, 'cpu')).toMatch(/^[^\n]*failed earlier[^\n]*lacuna setup\n$/);
    expect(npm.calls()).toBe(calls);

    const asked = await start(command, ['setup'], settings).ended;
    expect(asked).toMatchObject({ status: 2, stdout: '', stderr: expect.not.stringContaining('npm run') });
    expect(npm.calls()).toBeGreaterThan(calls);
  });

  it('downloads nothing when set-up is switched off', async () => {
    const npm = standInNpm(folder, { works: true });
    const cache = emptyCache();
    const settings = withEnv({ ...npm.env, LACUNA_CACHE: cache, LACUNA_SETUP: 'off' });
    const requests = mirror.requests.length;
    expect(await expectAnalysis(command, settings, 'cpu')).toBe('');
    expect((await succeed(command, ['doctor'], settings)).stdout).toContain('To install it: lacuna setup');
    expect(await start(command, [DATA], settings).ended).toMatchObject({
      status: 2,
      stderr: 'Electron is not installed. Run "lacuna setup".\n',
    });
    expect([npm.calls(), mirror.requests.length, readdirSync(cache)]).toEqual([0, requests, []]);
  });

  it('runs the example of docs/library.md, which compiles under strict with NodeNext', async () => {
    await expectExample(prefix);
    const misuse = `import { run, type Table } from 'lacuna/core';
      declare const table: Table;
      // @ts-expect-error
      await run(table, { method: 'mice', roles: {}, mechanism: 'random' });`;
    writeFileSync(join(prefix, 'misuse.ts'), misuse);
    const tsc = join(APP_FOLDER, 'node_modules/typescript/bin/tsc');
    const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022', '--lib', 'es2022'];
    const types = ['--types', 'node', '--typeRoots', join(APP_FOLDER, 'node_modules/@types')];
    await succeed(process.execPath, [tsc, ...flags, ...types, 'example.ts', 'misuse.ts'], { cwd: prefix });
  });

  it('exports these names and no others, under both paths', async () => {
    const script = `const [main, core] = [await import('lacuna'), await import('lacuna/core')];
      const inner = await import('lacuna/dist/core.js').catch((error) => error.code);
      console.log(main === core, inner, Object.keys(main).join());`;
    writeFileSync(join(prefix, 'names.js'), script);
    expect((await succeed(process.execPath, ['names.js'], { ...usual, cwd: prefix })).stdout).toBe(
      'true ERR_PACKAGE_PATH_NOT_EXPORTED Refusal,advise,apply,listMethods,profile,readStudy,readTable,' +
        'renderReport,replayStudy,rowsOf,run,tableFromColumns\n',
    );
  });

  it('sets up and analyses from a read-only folder', async () => {
    execFileSync('chmod', ['-R', 'a-w', prefix]);
    // Root may write anywhere, so the command then runs as the user "nobody".
    const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    expect((await start('touch', [join(prefix, 'node_modules/lacuna/x')], user).ended).status).toBe(1);
    const npm = standInNpm(folder, { works: true });
    const cache = emptyCache();
    chmodSync(cache, 0o777);
    expect(await expectAnalysis(command, { ...withEnv({ ...npm.env, LACUNA_CACHE: cache }), ...user })).toContain(
      'First use',
    );

    const unusable = { ...withEnv({ ...npm.env, LACUNA_CACHE: join(prefix, 'cache') }), ...user };
    expect(await expectAnalysis(command, unusable, 'cpu')).toContain('Set LACUNA_CACHE');
  });
});

describe('from git, globally and without scripts', () => {
  let prefix, command;
  beforeAll(async () => ({ prefix, command } = await install(GIT, ['-g', '--ignore-scripts'])));

  it('does not build when set-up is off, nor again after a failure', async () => {
    const npm = standInNpm(folder, { works: false });
    const env = { ...npm.env, LACUNA_CACHE: emptyCache() };
    const refusal = { status: 2, stdout: '', stderr: expect.stringContaining('"lacuna setup"') };
    const callsAfter = async (args, more) => {
      expect(await start(command, args, withEnv({ ...env, ...more })).ended).toMatchObject(refusal);
      return npm.calls();
    };
    expect(await callsAfter(RUN, { LACUNA_SETUP: 'off' })).toBe(0);
    expect([await callsAfter(RUN), await callsAfter(RUN), await callsAfter(['setup'])]).toEqual([1, 1, 2]);
  });

  it('builds itself in the cache on first use, then analyses, opens the window and serves as a library', async () => {
    expect(await expectAnalysis(command, usual)).toContain('First use: setting up Lacuna');
    expect(await expectAnalysis(command, usual, 'tensorflow', ['--report', 'git.docx'])).toBe('Wrote git.docx\n');
    await expectWindow(command, DATA, usual);
    expect(existsSync(join(prefix, 'lib/node_modules/lacuna/dist'))).toBe(false);

    const project = join(prefix, 'lib', 'project');
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    await expectExample(project);
  });
});

// These have the same source as the one above, so they share its build.
it.each([
  ['a tarball packed in a fresh clone, globally', FRESH, ['-g']],
  ['git, locally', GIT, []],
  ['git, globally', GIT, ['-g']],
])('analyses and opens the window when installed from %s', async (_, source, flags) => {
  const { command } = await install(source, flags);
  await expectAnalysis(command, usual);
  await expectWindow(command, DATA, usual);
});
