import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { QUESTIONS } from '../../core/methods/vocabulary';
import { launchApp } from './support/app';

/** What can be done from a result, on the sample, one thing after another. */

let app, page;
beforeAll(async () => {
  ({ page } = app = await launchApp());
  await app.openSample();
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app.close());

const ask = (question) => page.getByRole('radio', { name: QUESTIONS[question].title }).check();
const listed = () => page.getByRole('navigation', { name: 'Runs' }).getByRole('button');
const inDialog = (role, name) => page.getByRole('dialog').getByRole(role, { name, exact: name === 'To' });
const commandOf = (result) => result.locator('code').textContent();

test('a Cox model is set up by pointing, and does not inherit the event of the outcome', async () => {
  await app.goTo('Analysis');
  await ask('survival');
  await app.chooseColumns('Time', ['time']);
  await app.chooseColumns('Event indicator', ['status']);
  await app.chooseColumns('Predictors', ['ascites']);
  await page.getByText('Choose which is the event').first().waitFor();
  await page.getByRole('combobox', { name: 'Event', exact: true }).selectOption('2');
  await page
    .locator('.choice', { hasText: 'Advised' })
    .getByText(/Of 418 rows, \d+ .* a gap.*\. .+\./)
    .waitFor();
  await page.getByText('Advanced', { exact: true }).click();
  await page.getByRole('textbox', { name: 'Imputations' }).fill('5');
  const result = await app.run(1);
  expect(await result.innerText()).toMatch(/hazard ratio/i);

  await app.button('Revise').click();
  expect(await page.getByRole('radio', { name: QUESTIONS.survival.title }).isChecked()).toBe(true);
  await app.goTo('Results');
});

test('a result keeps its notes, and its command can be copied', async () => {
  await page.getByRole('textbox', { name: 'Your notes' }).pressSequentially('Primary <b>analysis');
  await app.goTo('Analysis');
  await app.goTo('Results');
  expect(await page.getByRole('textbox', { name: 'Your notes' }).inputValue()).toBe('Primary <b>analysis');
  await app.button('Copy the command').click();
  await page.getByText('Copied').waitFor();
  expect(await app.electron.evaluate(({ clipboard }) => clipboard.readText())).toMatch(/^lacuna run .*--time time/);
});

test('methods are compared in one click', async () => {
  await app.button('Compare methods').click();
  expect(await (await app.result(2)).innerText()).toContain('Complete');
  expect(await listed().first().innerText()).toContain('Comparison of methods');
});

test('a tipping point takes a column, a range of odds and a group, and refuses a backward range', async () => {
  await listed().last().click();
  await app.button('Tipping point…').click();
  await inDialog('textbox', 'Shift from').fill('50');
  await inDialog('textbox', 'To').fill('20');
  expect(await inDialog('button', 'Run').isDisabled()).toBe(true);
  const ascites = await page.getByRole('option', { name: /ascites.*gaps/i }).getAttribute('value');
  await inDialog('combobox', 'Column to shift').selectOption(ascites);
  expect(await inDialog('textbox', 'To').inputValue()).toBe('10');
  await inDialog('textbox', 'Multiply the odds from').fill('0.5');
  await inDialog('textbox', 'To').fill('4');
  await inDialog('combobox', 'Patients').selectOption({ index: 1 });
  await inDialog('button', 'Run').click();
  expect(await commandOf(await app.result(3))).toMatch(/--term ascites=1 --delta[ =]-0.693\d+,1.386\d+ --within sex=/);
  expect(await listed().first().innerText()).toMatch(/Tipping point for[^]*Where Sex is/);
});

test('a trial shows its progress and can be cancelled, and then gives a ranking', async () => {
  const start = async (replicates) => {
    await listed().last().click();
    await app.button('Try methods on my data…').click();
    await inDialog('radio', '(MCAR)').check();
    await inDialog('textbox', 'Replicates').fill(replicates);
    await inDialog('button', 'Run').click();
  };
  await start('2000');
  await page.getByText(/Replicate \d+ of 2000/).waitFor();
  expect(await app.button('Compare methods').isDisabled()).toBe(true);
  await app.button('Cancel').click();
  await page.getByRole('progressbar').waitFor({ state: 'detached' });
  expect(await listed().count()).toBe(3);

  await start('10');
  const result = await app.result(4);
  expect(await result.locator('.lead').innerText()).toContain('under MCAR in 10 replicates');
  expect(await result.getByRole('row', { name: 'Nothing hidden' }).first().innerText()).toMatch(/% ± /);
});

test('gaps are filled without a model, and a procedure that does not apply says why', async () => {
  await app.goTo('Analysis');
  await ask('imputation');
  await app.run(5);
  await page.locator('[aria-disabled=true]', { hasText: 'Tipping point…' }).click({ force: true });
  await page.getByText('A tipping point needs').waitFor();
  expect(await app.button('Export rows…').isEnabled()).toBe(true);
});

test('a stale result is run again with the same choices', async () => {
  await app.goTo('Data');
  await page.getByRole('columnheader', { name: 'Follow-up (days)' }).click();
  await page.getByLabel('Missing codes').fill('400');
  await app.button('Add').click();
  await page.getByRole('gridcell', { name: '400: missing' }).first().waitFor();
  await app.goTo('Results');
  await listed().last().click();
  await app.result(1);
  expect(await app.button('Compare methods').count()).toBe(0);
  await app.button('Run again on the data as they are now').click();
  const result = await app.result(6);
  expect(await result.innerText()).not.toContain('The data have changed');
  expect(await commandOf(result)).toMatch(/--time time.*eventLevel=2/);
});
