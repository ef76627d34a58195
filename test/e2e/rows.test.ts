import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read, utils } from '@e965/xlsx';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { launchApp } from './support/app';
import { reportText, writeSampleWorkbook, writeText } from './support/files';

// With one binary predictor, logistic regression predicts each group's share of deaths: 2/3 and 1/4.
const GROUPS = [
  ['yes', 1, 20],
  ['yes', 0, 10],
  ['no', 1, 10],
  ['no', 0, 30],
];
const LINES = GROUPS.flatMap(([smoker, died, count]) => Array(count).fill(`${smoker},${died},=1+1`));
const STUDY = `id,smoker,died,note\n${LINES.map((line, row) => `00${row},${line}`).join('\n')}\n`;

let app, page, dialog, studyPath;
beforeAll(async () => {
  ({ page } = app = await launchApp());
  dialog = page.getByRole('dialog');
  await app.openByDialog((studyPath = writeText(app.folder, 'study.csv', STUDY)));
  await app.hasOpened('study.csv');
  await app.goTo('Analysis');
  await app.chooseColumns('Outcome', ['died']);
  await app.chooseColumns('Predictors', ['smoker']);
  await app.chooseMethod('Complete');
  await app.run(1);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app.close());

async function chooseNewPatients(path) {
  await app.answerDialogs(path);
  await dialog.getByRole('button', { name: /^Choose/ }).click();
}

test('exports the rows with their predictions, but not over the study file', async () => {
  await app.button('Export rows…').click();
  await dialog.getByRole('table').waitFor();
  expect(await dialog.innerText()).toMatch(/70 rows[^]*0\.667[^]*patient data/);

  const rows = utils.sheet_to_json(read(readFileSync(await app.saveRows('rows.xlsx'))).Sheets.Rows);
  expect(rows).toHaveLength(70);
  expect(rows[69]).toMatchObject({ id: '0069', smoker: 'no', note: '=1+1', '.prediction': expect.closeTo(1 / 4, 7) });

  await app.answerDialogs(studyPath);
  await app.button('Save as CSV…').click();
  await dialog.getByText('Lacuna never changes one').waitFor();
  expect(readFileSync(studyPath, 'utf8')).toBe(STUDY);
  await app.answerDialogs(join(app.folder, 'absent', 'rows.csv'));
  await app.button('Save as CSV…').click();
  await dialog.getByText('its folder does not exist').waitFor();
  await page.keyboard.press('Escape');
  await dialog.waitFor({ state: 'detached' });
});

test('applies the result to new patients, asking before it treats a new level as missing', async () => {
  await app.button('Apply to new patients…').click();
  await chooseNewPatients(writeSampleWorkbook(join(app.folder, 'other.xlsx')));
  await dialog.getByText("none of the model's columns").waitFor();
  await dialog.getByRole('combobox', { name: 'Sheet' }).waitFor();

  const newPath = writeText(app.folder, 'new.csv', 'id,smoker\n01,yes\n02,\n03,pipe\n');
  await chooseNewPatients(newPath);
  await dialog.getByText('"pipe" (data row 3)').waitFor();
  expect(await app.button('Save as CSV…').isDisabled()).toBe(true);
  await dialog.getByRole('checkbox', { name: 'as missing' }).check();
  await dialog.getByRole('table').waitFor();
  expect(await dialog.innerText()).toMatch(/rows\s+3\s+rows with gaps.*\s+2\s+Treated as missing/);

  const [, smoker, gap, unknown] = readFileSync(await app.saveRows('scored.csv'), 'utf8').split('\r\n');
  expect(smoker).toMatch(/^01,yes,0\.666666\d+,0$/);
  expect(unknown).toBe(gap.replace('02,', '03,pipe'));
  await app.answerDialogs(newPath);
  await app.button('Save as CSV…').click();
  await dialog.getByText('Lacuna never changes one').waitFor();

  await app.button('Close').click();
  await expect.poll(() => app.processIds('runner'), { timeout: 20_000 }).toHaveLength(1);
  await app.hasOpened('study.csv');
  expect(await (await app.result(1)).innerText()).not.toContain('The data have changed');
  expect(readdirSync(app.folder).filter((name) => name.endsWith('.partial'))).toEqual([]);
});

test('the report numbers a result as the window does', async () => {
  await app.goTo('Analysis');
  await app.run(2);
  await app.goTo('Report');
  await page.getByRole('checkbox', { name: 'Result 1' }).uncheck();
  const text = reportText(await app.exportReport('report.html'));
  expect(text).toContain('Result 2: Complete');
  expect(text).not.toContain('Result 1');
});

test('a result whose data have changed is neither exported nor applied', async () => {
  await app.goTo('Data');
  await page.getByRole('columnheader', { name: 'smoker' }).click();
  await page.getByRole('combobox', { name: 'Type' }).selectOption('text');
  await app.goTo('Results');
  await page.getByText('Run it again first.').waitFor();
  expect(await app.button('Export rows…').isDisabled()).toBe(true);
  expect(await app.button('Apply to new patients…').isDisabled()).toBe(true);
  await app.answerDialogs(join(app.folder, 'stale.csv'));
  const outcome = await page.evaluate(() => window.lacuna.request('exportRows', { of: 1, format: 'csv' }));
  expect(outcome.failure.message).toContain('does not describe the open data');
  expect(readdirSync(app.folder)).not.toContain('stale.csv');
});

test('a cancelled export leaves no file, and the next one works', async () => {
  const lines = Array.from({ length: 300_000 }, (_, row) => `${Math.sin(row)},${Math.cos(3 * row)}`);
  await app.openByDialog(writeText(app.folder, 'long.csv', `x,y\n${lines.join('\n')}`));
  await app.hasOpened('long.csv');
  await app.goTo('Analysis');
  await app.chooseColumns('Outcome', ['y']);
  await app.chooseColumns('Predictors', ['x']);
  await app.chooseMethod('Complete-case');
  await app.run(1);
  await app.button('Export rows…').click();
  await app.answerDialogs(join(app.folder, 'cancelled.xlsx'));
  await app.button('Save for Excel…').click();
  await dialog.getByText('Writing rows').waitFor();
  await app.button('Cancel').click();
  const path = await app.saveRows('whole.csv');
  expect(readFileSync(path, 'utf8').trimEnd().split('\r\n')).toHaveLength(300_001);
  expect(readdirSync(app.folder).filter((name) => /partial|cancelled/.test(name))).toEqual([]);
});
