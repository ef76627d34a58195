import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { launchApp } from './support/app';
import { reportText, writeText } from './support/files';

const MARKUP = '<img src=x onerror=alert(1)>';

/** 60 patients. Every tenth has -99 for the dose, and `twice` is twice the age. */
const CLINIC = [
  `score,dose,age,twice,${MARKUP},__proto__`,
  ...Array.from({ length: 60 }, (_, row) => {
    const age = 40.5 + ((row * 7) % 31);
    const dose = row % 10 === 0 ? -99 : 1.5 + (row % 7);
    return [10.25 + ((row * 13) % 17), dose, age, 2 * age, row % 3, row % 4 ? 'a' : 'b'].join();
  }),
].join('\n');

let app, page;
beforeAll(async () => ({ page } = app = await launchApp()));
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app.close());

const selectColumn = (name) => page.getByRole('columnheader', { name }).click();
const typeField = () => page.getByRole('combobox', { name: 'Type' });

test('a dropped file opens, with its text shown as text', async () => {
  await app.drop(writeText(app.folder, 'clinic.csv', CLINIC));
  await app.hasOpened('clinic.csv');
  await page.getByRole('columnheader', { name: MARKUP }).waitFor();
  expect(await page.locator('img').count()).toBe(0);
});

test('a type can be changed, and an impossible one is refused', async () => {
  await selectColumn(MARKUP);
  await typeField().selectOption('ordinal');
  await page.getByRole('columnheader', { name: `${MARKUP} ordinal` }).waitFor();
  await selectColumn('age');
  await typeField().selectOption('binary');
  expect(await page.getByRole('alert').innerText()).toContain('"age"');
  expect(await typeField().inputValue()).toBe('continuous');
});

test('a problem shows on its columns before Run', async () => {
  await app.goTo('Analysis');
  expect(await app.button('Run').isDisabled()).toBe(true);
  await app.chooseColumns('Outcome', ['score']);
  await app.chooseColumns('Predictors', ['dose', 'age', 'twice', MARKUP, '__proto__']);
  const problem = page.getByRole('list', { name: 'Chosen: Predictors' }).getByRole('alert');
  expect(await problem.innerText()).toMatch(/"twice".*collinear/);
  await expect.poll(() => app.button('Run').isDisabled()).toBe(true);

  await app.button('Remove twice').click();
  await app.chooseMethod('Complete-case');
  const result = await app.run(1);
  await result.locator('svg').getByText('__proto__').first().waitFor();
  expect(await result.getByRole('table').first().innerText()).toContain(`${MARKUP}: 2 vs 0`);
});

test('a missing code marks its cells, and takes the earlier result out of the report', async () => {
  await app.goTo('Data');
  await selectColumn('dose');
  await page.getByLabel('Missing codes').fill('-99');
  await app.button('Add').click();
  await page.getByRole('region', { name: 'Column settings' }).getByText('6 (10%)').waitFor();
  await page.getByRole('gridcell', { name: '-99: missing' }).first().waitFor();
  expect(await page.getByRole('gridcell', { name: '-99', exact: true }).count()).toBe(0);

  await app.goTo('Results');
  expect(await (await app.result(1)).innerText()).toContain('missing codes of "dose" changed');
  await app.goTo('Report');
  expect(reportText(await app.exportReport('without.html'))).not.toContain('Complete-case analysis');
  const forced = await page.evaluate(() => window.lacuna.request('exportReport', { format: 'html', runs: [1] }));
  expect(forced.failure.message).toContain('does not describe the open data');
});

test('Revise runs it on the new data, and taking the code away swaps which result is current', async () => {
  await app.goTo('Results');
  await app.button('Revise').click();
  expect(await (await app.run(2)).innerText()).toContain('54 of 60');
  await app.goTo('Data');
  await app.button('Remove the code -99').click();
  await page.getByRole('gridcell', { name: '-99', exact: true }).first().waitFor();
  await app.goTo('Report');
  expect(await page.getByRole('checkbox').evaluateAll((boxes) => boxes.map((box) => box.checked))).toEqual([
    true,
    false,
  ]);
  expect(reportText(await app.exportReport('with.html'))).toContain('Complete-case analysis');
});

test.each([
  ['long', 300_000, 2],
  ['wide', 40, 600],
])('the keyboard reaches the last cell of a %s table, of which little is drawn', async (name, rows, columns) => {
  const line = (cell) => Array.from({ length: columns }, (_, column) => cell(column)).join();
  const body = Array.from({ length: rows }, (_, row) => line((column) => row * columns + column));
  await app.drop(writeText(app.folder, `${name}.csv`, [line((column) => `v${column}`), ...body].join('\n')));
  await app.hasOpened(`${name}.csv`);
  await page.getByRole('gridcell').first().waitFor();
  await page.getByRole('grid').press('Control+End');

  const last = page.getByRole('gridcell', { name: String(rows * columns - 1), exact: true, selected: true });
  const [cell, grid] = [await last.boundingBox(), await page.getByRole('grid').boundingBox()];
  expect(cell.y + cell.height).toBeLessThanOrEqual(grid.y + grid.height + 1);
  expect(cell.x + cell.width).toBeLessThanOrEqual(grid.x + grid.width + 1);
  expect(await page.getByRole('gridcell').count()).toBeLessThan(600);
});

test('a recent file opens again, as a new study', async () => {
  await app.menu('clinic.csv');
  await app.hasOpened('clinic.csv');
  await page.getByText('Nothing to save yet').waitFor();
  expect(await app.questions()).toEqual([expect.stringContaining('Save your work on clinic.csv?')]);
});
