import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchApp } from './support/app';
import { writeText } from './support/files';
import { isRunning, startLongRun } from './support/runs';

let app, page, firstResult;
beforeAll(async () => ({ page } = app = await launchApp()));
afterAll(() => app.close());

async function expectFirstResultKept() {
  await app.goTo('Results');
  await page.getByRole('navigation', { name: 'Runs' }).getByRole('button').last().click();
  expect(await (await app.result(1)).getByRole('table').first().innerText()).toBe(firstResult);
  expect(await page.getByText('Data changed').count()).toBe(0);
}

async function expectToEnd(processId) {
  await expect.poll(() => isRunning(processId), { timeout: 20_000 }).toBe(false);
}

test('the sample reaches a PDF in five clicks and the dialog', async () => {
  await page.getByRole('button', { name: 'Try the sample' }).click();
  await app.goTo('Analysis');
  firstResult = await (await app.run(1)).getByRole('table').first().innerText();
  await app.goTo('Report');
  await app.exportReport('sample.pdf');
  expect(firstResult).toContain('Bilirubin (mg/dL)');
  expect(readdirSync(app.folder).sort()).toEqual(['profile', 'sample.pdf']);
});

test('Cancel ends a long run, and the next run gives what the first did', async () => {
  const runner = await startLongRun(app);
  await app.button('Cancel').click();
  await page.getByText('Cancelled.').waitFor();
  await page.getByRole('radio', { name: 'Advised' }).check();
  expect(await (await app.run(2)).getByRole('table').first().innerText()).toBe(firstResult);
  await expectToEnd(runner);
  await expectFirstResultKept();
});

test('a runner that dies costs only its run', async () => {
  process.kill(await startLongRun(app), 'SIGKILL');
  await page.getByRole('alert').getByText('The analysis stopped unexpectedly').waitFor();
  await expectFirstResultKept();
});

test('an engine that dies comes back with the data and the results', async () => {
  const [engine] = await app.processIds('engine');
  await app.goTo('Report');
  process.kill(engine, 'SIGKILL');
  await expect.poll(() => app.processIds('engine'), { timeout: 20_000 }).not.toContain(engine);
  await expectToEnd(engine);
  await expectFirstResultKept();
});

test.each([
  ['empty.csv', '', /empty/],
  ['cut.xlsx', 'PK\u0003\u0004 and no more', /damaged/],
])('%s is refused with its cause, and the open data stay', async (name, contents, cause) => {
  await app.openByDialog(writeText(app.folder, name, contents));
  expect(await page.getByRole('alert').innerText()).toMatch(cause);
  await app.button('Dismiss').click();
  await app.goTo('Data');
  await page.getByRole('gridcell', { name: 'D-penicillamine' }).first().waitFor();
  await expectFirstResultKept();
});

test('a report that cannot be written says why', async () => {
  await app.answerDialogs(join(app.folder, 'gone', 'report.html'));
  await app.menu('Export Report as HTML…');
  expect(await page.getByRole('alert').innerText()).toContain('its folder does not exist');
  await app.button('Dismiss').click();
});

test('quitting in mid-run leaves no process behind', async () => {
  const runner = await startLongRun(app);
  expect(app.errors).toEqual([]);
  await app.close();
  await expectToEnd(runner);
});
