import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { readStudy } from '../../core/study/file';
import { launchApp } from './support/app';
import { SAMPLE_PATH, writeText } from './support/files';
import { isRunning, startLongRun } from './support/runs';

/** One study meets each fault in turn. The faults are the system's own: signals, limits and permissions. */

// Root may write anywhere, so the app is started without that privilege.
vi.mock('../../electron/launch', async (original) => {
  const launch = await original();
  function electronLaunch(args) {
    const plain = launch.electronLaunch(args);
    if (process.getuid?.() !== 0) return plain;
    const executablePath = join(folder, 'unprivileged');
    const script = `#!/bin/sh\nexec setpriv --bounding-set=-dac_override --inh-caps=-dac_override '${plain.executablePath}' "$@"\n`;
    if (!fs.existsSync(executablePath)) fs.writeFileSync(executablePath, script, { mode: 0o755 });
    return { ...plain, executablePath };
  }
  return { ...launch, electronLaunch };
});

let app, folder, path, shown;
const SOON = { timeout: 30_000 };
const autosaves = () => fs.readdirSync(join(folder, 'profile', 'autosave'));
const autosaved = (window = app) => window.page.locator('[aria-label=Study][aria-busy=false]').waitFor();
const notes = (window = app) => window.page.getByRole('textbox', { name: 'Your notes' });
const limit = (processId, setting) => execFileSync('prlimit', [`--pid=${processId}`, setting]);
const firstTable = async (number) => (await app.result(number)).getByRole('table').first().innerText();

async function note(text, window = app) {
  await window.goTo('Results');
  await notes(window).fill(text);
  await notes(window).blur();
  await window.page.getByText('Unsaved work', { exact: true }).waitFor();
}

async function takeAlert() {
  const text = await app.page.getByRole('alert').first().innerText();
  if (await app.page.getByRole('dialog').isVisible()) await app.page.keyboard.press('Escape');
  else await app.button('Dismiss').click();
  return text;
}

const exportRows = (label) => async () => {
  await app.button('Export rows…').click();
  await app.button(label).click();
};
const saveChart = (format) => () => app.button(`Save chart as ${format}`).first().click();
const WRITERS = {
  lacuna: () => app.menu('Save Study As…'),
  html: () => app.menu('Export Report as HTML…'),
  docx: () => app.menu('Export Report for Word…'),
  pdf: () => app.menu('Export Report as PDF…'),
  csv: exportRows('Save as CSV…'),
  xlsx: exportRows('Save for Excel…'),
  svg: saveChart('SVG'),
  png: saveChart('PNG'),
};

/** Each kind of file is written over an earlier one, which must stay whole and alone. */
async function expectWritesToFail(name, cause, writers, impose) {
  const target = join(folder, name);
  fs.mkdirSync(target);
  const names = Object.keys(writers).map((extension) => `earlier.${extension}`);
  for (const name of names) writeText(target, name, 'Earlier work');
  for (const [extension, write] of Object.entries(writers)) {
    await app.goTo('Results');
    await app.answerDialogs(join(target, `earlier.${extension}`));
    const lift = await impose(target);
    try {
      await write();
      expect(await takeAlert()).toContain(`earlier.${extension} could not be written: ${cause}`);
    } finally {
      lift();
    }
  }
  expect(fs.readdirSync(target).sort()).toEqual(names.toSorted());
  for (const name of names) expect(fs.readFileSync(join(target, name), 'utf8')).toBe('Earlier work');
}

/** Writes then fail part of the way through, as on a disk that fills. Returns the way back. */
function limitFileSize(processIds, bytes) {
  for (const processId of processIds) limit(processId, `--fsize=${bytes}:`);
  return () => processIds.forEach((processId) => limit(processId, '--fsize=unlimited:'));
}

describe.skipIf(spawnSync('prlimit', ['--version']).status !== 0)('on Linux', () => {
  beforeAll(async () => {
    folder = fs.mkdtempSync(join(tmpdir(), 'lacuna-e2e-'));
    path = join(folder, 'liver.lacuna');
    app = await launchApp({ folder });
    await app.openSample();
    await app.goTo('Analysis');
    await app.run(1);
    shown = await firstTable(1);
  });
  afterAll(() => app.close());

  test('a read-only folder stops the save and every export', () =>
    expectWritesToFail('locked', 'the folder is read-only', WRITERS, (target) => {
      fs.chmodSync(target, 0o555);
      return () => fs.chmodSync(target, 0o755);
    }));

  test('so does a disk that fills in mid-write', async () => {
    // Chromium's shared memory counts as files, so under this limit no PDF is printed. It is saved as the HTML is.
    const writers = Object.fromEntries(Object.entries(WRITERS).filter(([extension]) => extension !== 'pdf'));
    const processIds = [app.electron.process().pid, ...(await app.processIds('engine'))];
    await expectWritesToFail('full', 'the disk has no room', writers, () => limitFileSize(processIds, 2000));
  });

  test('an autosave that fails says so, keeps the last one whole, and resumes, even once removed', async () => {
    await note('Before');
    const kept = join(folder, 'profile', 'autosave', autosaves()[0]);
    const manifest = () => fs.readFileSync(join(kept, 'study.json'), 'utf8');
    await expect.poll(manifest, SOON).toContain('"Before"');
    await autosaved();
    const lift = limitFileSize([app.electron.process().pid], 500);
    await note('Full');
    await app.page.getByText('Autosave failed: the disk has no room').waitFor().finally(lift);
    fs.chmodSync(kept, 0o500);
    await note('Locked');
    await app.page.getByText('Autosave failed: the folder is read-only').waitFor();
    expect(JSON.parse(manifest()).runs[0].note).toBe('Before');
    fs.chmodSync(kept, 0o700);
    await note('After');
    await app.page.getByText('Autosave failed').waitFor({ state: 'detached' });
    await expect.poll(manifest, SOON).toContain('"After"');
    await autosaved();
    fs.rmSync(kept, { recursive: true });
    await expect.poll(manifest, SOON).toContain('"After"');
  });

  test('an engine killed in mid-run costs nothing, not even the run', async () => {
    await app.goTo('Analysis');
    const [[runner], [engine]] = [await app.processIds('runner'), await app.processIds('engine')];
    // The runner is held still, so that the run cannot end before the kill.
    process.kill(runner, 'SIGSTOP');
    await app.button('Run').click();
    await app.page.getByText('Preparing the analysis').waitFor();
    process.kill(engine, 'SIGKILL');
    process.kill(runner, 'SIGCONT');
    expect(await firstTable(2)).toBe(shown);
  });

  test('a runner that is denied memory in mid-run says so, and the next run is right', async () => {
    const runner = await startLongRun(app);
    limit(runner, '--data=1000000');
    await app.page
      .getByRole('alert')
      .getByText(/memory.*earlier results are safe/)
      .waitFor();
    await app.page.getByRole('radio', { name: 'Advised' }).check();
    await app.run(3);
    expect(await firstTable(3)).toBe(shown);
  });

  test('a second window on the study leaves the first one’s autosave alone, and both keep their work', async () => {
    await app.answerDialogs(path);
    await app.menu('Save Study');
    await app.page.getByText('All work saved').waitFor();
    await note('From the first');
    await expect.poll(autosaves, SOON).toHaveLength(1);
    await autosaved();
    const [firsts] = autosaves();

    const second = await launchApp({ folder, file: path });
    try {
      await second.hasOpened('pbc.csv');
      expect(await second.button('Recover').count()).toBe(0);
      await note('From the second', second);
      await expect.poll(autosaves, SOON).toHaveLength(2);
      await second.menu('Save Study');
      await second.page.getByText('All work saved').waitFor();
    } finally {
      await second.electron.close();
    }
    expect(autosaves()).toEqual([firsts]);

    await app.answerQuestions('Save Under Another Name…');
    await app.answerDialogs(join(folder, 'mine.lacuna'));
    await app.menu('Save Study');
    await app.page.getByText('All work saved').waitFor();
    expect(await app.questions()).toEqual([expect.stringContaining('Another window, or a colleague, has saved it')]);
    expect((await readStudy(path)).runs[2].note).toBe('From the second');
    expect((await readStudy(join(folder, 'mine.lacuna'))).runs[2].note).toBe('From the first');
  });

  test('a killed page says so, stops its run and comes back with the results', async () => {
    const runner = await startLongRun(app);
    await app.answerQuestions('OK');
    const contents = await app.electron.evaluateHandle(
      ({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents,
    );
    process.kill(await contents.evaluate((page) => page.getOSProcessId()), 'SIGKILL');
    await expect.poll(app.questions, SOON).toEqual([expect.stringMatching(/window stopped.*are safe.*start it again/)]);
    await expect.poll(() => isRunning(runner), SOON).toBe(false);
    // Playwright does not follow a page through a crash.
    const text = () =>
      contents.evaluate((page) => page.isLoading() || page.executeJavaScript('document.body.innerText'));
    await expect.poll(text, SOON).toMatch(/mine\.lacuna[^]*Unsaved work/);
    await app.menu('Results');
    await expect.poll(text, SOON).toContain(shown.trim().split('\n').at(-1));
  });

  test('a data file that changes, and then goes, alters nothing; nor does killing Lacuna in mid-run', async () => {
    await app.answerQuestions('Don’t Save');
    await app.electron.close();
    const data = join(folder, 'export.csv');
    fs.copyFileSync(SAMPLE_PATH, data);
    app = await launchApp({ folder, file: data });
    await app.hasOpened('export.csv');
    await app.goTo('Analysis');
    await app.chooseColumns('Outcome', ['bili']);
    await app.chooseColumns('Predictors', ['age', 'copper']);
    await app.run(1);
    shown = await firstTable(1);

    // A new engine has to read the data again.
    fs.writeFileSync(data, 'bili,age,copper\n1,2,3\n');
    const [engine] = await app.processIds('engine');
    process.kill(engine, 'SIGKILL');
    await expect.poll(() => app.processIds('engine'), SOON).not.toContain(engine);
    await app.goTo('Analysis');
    await app.run(2);
    expect(await firstTable(2)).toBe(shown);

    fs.rmSync(data);
    const runner = await startLongRun(app);
    await autosaved();
    const ended = once(app.electron.process(), 'exit');
    app.electron.process().kill('SIGKILL');
    await ended;
    await expect.poll(() => isRunning(runner), SOON).toBe(false);
    app = await launchApp({ folder });
    await app.page.getByRole('button', { name: /^export.csv/ }).click();
    expect(await takeAlert()).toMatch(/There is no file at .*export.csv/);
    await app.button('Recover').click();
    await app.hasOpened('export.csv');
    await app.goTo('Results');
    expect(await firstTable(2)).toBe(shown);
  });
});
