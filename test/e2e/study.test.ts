import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { readStudy, writeStudy } from '../../core/study/file';
import { launchApp } from './support/app';
import { SAMPLE_PATH } from './support/files';

/** One study's life, in order. */

let app, path, shown;
beforeAll(async () => {
  app = await launchApp();
  path = join(app.folder, 'liver.lacuna');
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app.close());

const title = () => app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle());
const titleBecomes = (text) => expect.poll(title, { timeout: 30_000 }).toBe(`${text} – Lacuna`);
const listed = () => app.page.getByRole('navigation', { name: 'Runs' }).getByRole('button');
const notes = () => app.page.getByRole('textbox', { name: 'Your notes' });
const alert = (text) => app.page.getByRole('alert').getByText(text).waitFor();
const autosaves = () => readdirSync(join(app.folder, 'profile', 'autosave'));
const closeWindow = () => app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());

/** The text of every result, the latest first. */
async function readResults(count) {
  await app.goTo('Results');
  const texts = [];
  for (let place = 0; place < count; place++) {
    await listed().nth(place).click();
    const result = await app.result(count - place);
    texts.push([await result.getByRole('table').allInnerTexts(), await notes().inputValue()]);
  }
  return texts;
}

async function killAndRestart() {
  await app.page.locator('[aria-label=Study][aria-busy=false]').waitFor();
  const ended = once(app.electron.process(), 'exit');
  app.electron.process().kill('SIGKILL');
  await ended;
  app = await launchApp({ folder: app.folder });
}

test('the sample is advised on, run, compared, tipped and saved', async () => {
  await app.openSample();
  await app.goTo('Analysis');
  await app.page.getByText('Advised').waitFor();
  await titleBecomes('pbc.csv');
  await app.run(1);
  await titleBecomes('pbc.csv (unsaved)');
  await app.button('Compare methods').click();
  await app.result(2);
  await listed().last().click();
  await app.button('Tipping point…').click();
  await app.page.getByRole('dialog').getByRole('button', { name: 'Run' }).click();
  await app.result(3);

  await app.answerDialogs(path);
  await app.menu('Save Study');
  await titleBecomes('liver.lacuna');
  await app.page.getByText('All work saved').waitFor();
  expect(autosaves()).toEqual([]);
  expect((await readStudy(path)).runs.map(({ result }) => result.plan.procedure?.kind)).toEqual([
    undefined,
    'compare',
    'sensitivity',
  ]);
});

test('work done since the save survives a kill, and is exported', async () => {
  await app.goTo('Analysis');
  await app.chooseColumns('Predictors', ['chol']);
  await app.run(4);
  await notes().fill('Cholesterol was added for the reviewer.');
  await app.goTo('Report');
  await app.page.getByRole('textbox', { name: 'Title' }).fill('Death in cirrhosis');
  shown = await readResults(4);
  await killAndRestart();

  await app.page.getByText('unsaved work on liver.lacuna').waitFor();
  await app.button('Recover').click();
  await titleBecomes('liver.lacuna (unsaved)');
  expect(await readResults(4)).toEqual(shown);
  await app.goTo('Analysis');
  await app.page.getByRole('button', { name: /^Remove.*chol/i }).waitFor();
  await app.goTo('Report');
  const report = readFileSync(await app.exportReport('report.html'), 'utf8');
  expect(report).toContain('<h1>Death in cirrhosis</h1>');
  expect(report).toMatch(/tipping point/i);
  expect(autosaves()).toHaveLength(1);
});

test('a save that fails says why, and closing then keeps the window open', async () => {
  await app.answerDialogs(join(app.folder, 'gone', 'liver.lacuna'));
  await app.menu('Save Study As…');
  await alert(/its folder does not exist.*still open/);
  await app.answerQuestions('Cancel');
  await closeWindow();
  await expect.poll(app.questions).toEqual([expect.stringMatching(/Save your work on liver.lacuna[^]*patient data/)]);
  await app.menu('Open the Sample');
  await expect.poll(app.questions).toHaveLength(2);
  await titleBecomes('liver.lacuna (unsaved)');
});

test('a study that another window has saved is replaced only on request', async () => {
  await writeStudy(path, { ...(await readStudy(path)), runs: [] });
  await app.answerQuestions('Cancel');
  await app.menu('Save Study');
  await expect.poll(app.questions).toEqual([expect.stringContaining('has changed since you opened it')]);
  expect((await readStudy(path)).runs).toHaveLength(0);
  await app.answerQuestions('Replace');
  await app.menu('Save Study');
  await titleBecomes('liver.lacuna');
  expect((await readStudy(path)).runs).toHaveLength(4);
});

test('a damaged or newer study is refused and left untouched', async () => {
  const whole = readFileSync(path);
  const parts = unzipSync(whole);
  parts['study.json'] = strToU8(strFromU8(parts['study.json']).replace('"format": 1', '"format": 2'));
  for (const [name, bytes, message] of [
    ['cut.lacuna', whole.subarray(0, -900), 'cut.lacuna is damaged'],
    ['new.lacuna', zipSync(parts), 'new.lacuna was saved by a newer Lacuna'],
  ]) {
    writeFileSync(join(app.folder, name), bytes);
    await app.drop(join(app.folder, name));
    await alert(message);
    expect(readFileSync(join(app.folder, name)).equals(bytes)).toBe(true);
  }
  await titleBecomes('liver.lacuna');
});

test('new data make the results stale, and are kept when quitting though their file has gone', async () => {
  const june = join(app.folder, 'june.csv');
  writeFileSync(june, readFileSync(SAMPLE_PATH, 'utf8').replace('copper', 'cu'));
  await app.answerDialogs(june);
  await app.menu('Replace the Data…');
  await alert('june.csv has no column "copper"');
  writeFileSync(june, readFileSync(SAMPLE_PATH, 'utf8').split('\n').slice(0, 401).join('\n'));
  await app.menu('Replace the Data…');
  await alert('now uses june.csv, with 400 rows');
  rmSync(june);
  await app.button('Run them again').click();
  await app.result(8);

  await app.answerQuestions('Save');
  await app.electron.close();
  expect(autosaves()).toEqual([]);
  app = await launchApp({ folder: app.folder, file: path });
  await titleBecomes('liver.lacuna');
  await app.hasOpened('june.csv');
  await listed().last().click();
  await app.page.getByText('It was run on pbc.csv.').waitFor();
  expect(await listed().count()).toBe(8);
});

test('unsaved work can be discarded after a kill, and a recent study reopened', async () => {
  copyFileSync(SAMPLE_PATH, join(app.folder, 'other.csv'));
  await app.openByDialog(join(app.folder, 'other.csv'));
  await titleBecomes('other.csv');
  expect([await app.questions(), autosaves()]).toEqual([[], []]);
  await app.goTo('Analysis');
  await app.chooseColumns('Outcome', ['bili']);
  await titleBecomes('other.csv (unsaved)');
  await killAndRestart();

  await app.answerQuestions('Discard');
  await app.button('Discard…').click();
  await expect.poll(autosaves).toEqual([]);
  await app.page.getByRole('button', { name: /^liver.lacuna/ }).click();
  await app.result(8);
});
