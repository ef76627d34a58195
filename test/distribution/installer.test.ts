import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { listPackage } from '@electron/asar';
import { flipFuses, FuseV1Options as Fuse, FuseVersion, getCurrentFuseWire } from '@electron/fuses';
import { strFromU8, unzipSync } from 'fflate';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { findNativePackage } from '../../build/package/tensorflow';
import { nativeCacheFolder } from '../../core/compute/native-module';
import { readStudy } from '../../core/study/file';
import { findElectron } from '../../electron/launch';
import { launchApp } from '../e2e/support/app';
import { expectSampleEstimates } from '../e2e/support/estimates';
import { commandResult, PREDICTORS, reportText, SAMPLE_PATH, writeSampleWorkbook } from '../e2e/support/files';
import { copyApp, launchAway, providePackagedApp, runPackaging } from './installer-support/packaged-app';

const isTestBuild = findElectron()?.source === 'offline';
let folder, packaged;
beforeAll(() => {
  folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'lacuna-installed-')));
  packaged = providePackagedApp(join(folder, 'Program Files'));
});
afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));

/** Starts the binary as it is shipped, and reaches its page through Chromium's debugging port. */
async function startUntouched(args, env = {}) {
  const launch = launchAway(packaged, folder)(['--remote-debugging-port=0', ...args]);
  const child = spawn(launch.executablePath, launch.args, { cwd: launch.cwd, env: { ...launch.env, ...env } });
  const ended = once(child, 'exit');
  onTestFinished(async () => void (child.kill('SIGKILL'), await ended));
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const endpoint = () => /DevTools listening on (\S+)\s/.exec(log)?.[1];
  await expect.poll(() => log, { timeout: 60_000 }).toMatch(/DevTools listening on \S+\s/);
  const [context] = (await chromium.connectOverCDP(endpoint())).contexts();
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));
  page.setDefaultTimeout(60_000);
  return { page, log: () => log };
}

describe('the packaged files', () => {
  test('have the fuses set in the binary', async () => {
    const wire = await getCurrentFuseWire(packaged.executable);
    // Electron keeps each fuse as the character 0 or 1.
    expect(
      Object.fromEntries(Object.keys(wire).map((key) => [Fuse[key], String.fromCharCode(wire[key])])),
    ).toMatchObject({
      RunAsNode: '0',
      EnableNodeOptionsEnvironmentVariable: '0',
      EnableNodeCliInspectArguments: '0',
      OnlyLoadAppFromAsar: '1',
      EnableEmbeddedAsarIntegrityValidation: process.platform === 'linux' ? '0' : '1',
      GrantFileProtocolExtraPrivileges: '0',
    });
  });

  test('hold no source, command, build tool or stray package', () => {
    const paths = listPackage(join(packaged.resources, 'app.asar')).map((path) => path.replaceAll('\\', '/'));
    expect(paths.filter((path) => !path.startsWith('/dist'))).toEqual(['/package.json']);
    expect(paths.filter((path) => /\.(tsx?|map|md|cc|h)$|\/(lacuna|setup|core)\.js$/.test(path))).toEqual([]);
    expect(new Set(paths.flatMap((path) => /node_modules\/(@[^/]+\/[^/]+|[^@][^/]*)/.exec(path)?.[1] ?? []))).toEqual(
      new Set([
        '@expo-google-fonts/inter',
        '@fontsource-variable/inter',
        '@resvg/resvg-wasm',
        '@tensorflow/tfjs-backend-wasm',
        '@tensorflow/tfjs-node',
      ]),
    );
    expect(
      readdirSync(packaged.resources).filter((name) => /^(app|default_app\.asar|app-update\.yml)$/.test(name)),
    ).toEqual([]);
  });

  test('carry the licences of what is bundled', () => {
    const notices = readFileSync(join(packaged.resources, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
    for (const name of ['react', 'arquero', 'vega-lite', '@e965/xlsx', '@tensorflow/tfjs-node', '@resvg/resvg-wasm']) {
      expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
    }
    expect(notices).toMatch(/SIL OPEN FONT LICENSE[^]*The TensorFlow library/i);
    const beside = process.platform === 'darwin' ? packaged.resources : packaged.root;
    expect(readdirSync(beside)).toEqual(expect.arrayContaining(['LICENSE.electron.txt', 'LICENSES.chromium.html']));
    expect(existsSync(join(packaged.resources, 'TEST-BUILD.txt'))).toBe(isTestBuild);
  });
});

test.runIf(isTestBuild)('packaging stops, with nothing written, at a release on the offline Electron', () => {
  const output = join(folder, 'refused');
  expect(() => runPackaging(['--release', '--output', output])).toThrow(/must not be released/);
  expect(existsSync(output)).toBe(false);
});

// Set-up keeps TensorFlow in the cache, unless a plain `npm install` has left one in node_modules.
test.runIf(findNativePackage()?.startsWith(nativeCacheFolder()))('packaging stops where TensorFlow is absent', () => {
  const output = join(folder, 'incomplete');
  expect(() => runPackaging(['--output', output], { LACUNA_CACHE: join(folder, 'no-cache') })).toThrow(
    /Native TensorFlow is not installed/,
  );
  expect(existsSync(output)).toBe(false);
});

test('the untouched binary opens a file on the native backend, and ignores the switches that would make it Node', async () => {
  const { page, log } = await startUntouched(
    ['--inspect=0', `--user-data-dir=${join(folder, 'profile')}`, SAMPLE_PATH],
    {
      ELECTRON_RUN_AS_NODE: '1',
    },
  );
  await page.getByText('418 rows, 20 columns').waitFor();
  await page.getByRole('region', { name: 'Backend' }).getByText('Native TensorFlow').waitFor();
  expect(log()).not.toContain('Debugger listening');
});

// Playwright drives the main process through Node's inspector.
describe('a copy that differs only in the inspect fuse', () => {
  let app, copy, json, studyPath;
  beforeAll(async () => {
    copy = copyApp(packaged.root, join(folder, 'inspectable'));
    await flipFuses(process.platform === 'darwin' ? join(copy.root, 'Lacuna.app') : copy.executable, {
      version: FuseVersion.V1,
      resetAdHocDarwinSignature: true,
      [Fuse.EnableNodeCliInspectArguments]: true,
    });
    json = commandResult();
    const file = writeSampleWorkbook(join(folder, 'registry données.xlsx'));
    app = await launchApp({ file, howToLaunch: launchAway(copy, folder) });
    studyPath = join(app.folder, 'liver study.lacuna');
  });
  afterEach(() => expect(app.errors).toEqual([]));
  afterAll(() => app?.close());

  test('opens the workbook on its command line, and says in its title whether it is a test build', async () => {
    await app.page.getByText('418 rows, 20 columns').waitFor();
    const title = () => app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle());
    await expect.poll(title).toContain('registry données.xlsx');
    expect((await title()).includes('TEST BUILD')).toBe(isTestBuild);
    await app.goTo('Missingness');
    await app.page.getByRole('region', { name: 'Profile' }).locator('[role=img] svg').first().waitFor();
  });

  test('gives the estimates of the command and of R', async () => {
    await app.goTo('Data');
    await app.page.getByRole('columnheader', { name: 'status' }).click();
    await app.page.getByRole('combobox', { name: 'Type' }).selectOption('categorical');
    await app.goTo('Analysis');
    await app.chooseColumns('Outcome', ['status']);
    await app.page.getByRole('combobox', { name: 'Event' }).selectOption('2');
    await app.chooseColumns('Predictors', PREDICTORS);
    await app.page.getByRole('radio', { name: '(MAR)' }).check();
    await app.chooseMethod('Richardson-SGD');
    expectSampleEstimates(await (await app.run(1)).innerText(), json);
  });

  test('exports them as PDF and Word', async () => {
    await app.goTo('Report');
    expectSampleEstimates(reportText(await app.exportReport('report.pdf')), json);
    const parts = unzipSync(readFileSync(await app.exportReport('report.docx')));
    const rows = strFromU8(parts['word/document.xml']).replaceAll('</w:tr>', '\n');
    expectSampleEstimates(rows.replace(/<[^>]*>/g, ' ').replace(/&(lt|#60);/g, '<'), json);
    expect(Object.keys(parts).filter((name) => name.endsWith('.png'))).not.toEqual([]);
  });

  test('imputes on worker threads, with the TensorFlow that it carries', async () => {
    const [watcher, notesPath] = [join(folder, 'watched-runner.mjs'), join(folder, 'notes.json')];
    cpSync(new URL('installer-support/watched-runner.js', import.meta.url), watcher);
    await app.electron.evaluate(
      ({ utilityProcess }, [watcher, RUNNER_NOTES]) => {
        const fork = utilityProcess.fork.bind(utilityProcess);
        utilityProcess.fork = (path, args, options) =>
          path.endsWith('runner.js')
            ? fork(watcher, args, { ...options, env: { ...options.env, RUNNER_PATH: path, RUNNER_NOTES } })
            : fork(path, args, options);
      },
      [watcher, notesPath],
    );
    for (const id of await app.processIds('runner')) process.kill(id, 'SIGKILL');
    await app.goTo('Analysis');
    await app.chooseMethod('Multiple imputation (MICE)');
    // A short run can end before a new worker is ready.
    for (let number = 2; number < 10 && !existsSync(notesPath); number++) {
      await app.goTo('Analysis');
      await app.run(number);
    }
    const { outputsFromWorkers, workerErrors, libraries } = JSON.parse(readFileSync(notesPath, 'utf8'));
    expect(workerErrors).toEqual([]);
    expect(outputsFromWorkers).toBeGreaterThan(0);
    expect(libraries.join()).toMatch(/libtensorflow|tensorflow\.dll/);
    expect(libraries.filter((path) => !path.includes(join(copy.resources, 'app.asar.unpacked')))).toEqual([]);
  });

  test('saves a study, and has put nothing in the cache', async () => {
    await app.answerDialogs(studyPath);
    await app.menu('Save Study');
    await app.page.getByText('All work saved').waitFor();
    expect((await readStudy(studyPath)).runs[0].result.backend).toBe('tensorflow');
    expect(readdirSync(join(folder, 'empty-cache'))).toEqual([]);
  });

  test('keeps its window when a second launch is handed a study, as a Linux desktop hands it', async () => {
    const other = join(folder, 'other study.lacuna');
    cpSync(studyPath, other);
    const { page } = await startUntouched([
      `--user-data-dir=${join(app.folder, 'profile')}`,
      pathToFileURL(other).href,
    ]);
    await page.getByText('other study.lacuna').first().waitFor();
    expect(await app.page.getByText('liver study.lacuna').count()).toBeGreaterThan(0);
  });

  test('opens the file of an open-file event, as macOS sends it', async () => {
    await app.electron.evaluate(({ app }, path) => app.emit('open-file', { preventDefault() {} }, path), SAMPLE_PATH);
    await app.hasOpened('pbc.csv');
  });
});
