import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { launchApp } from './support/app';
import { reportText } from './support/files';

let app, panel;
beforeAll(async () => {
  app = await launchApp();
  await app.openSample();
  await app.page.getByRole('tab', { name: 'Prepare' }).click();
  panel = app.page.getByRole('region', { name: 'Prepare' });
});
afterAll(() => app.close());
afterEach(() => expect(app.errors).toEqual([]));

const choose = (name, value) => panel.getByRole('combobox', { name }).last().selectOption(value);
const type = (name, text) => panel.getByRole('textbox', { name }).last().fill(text);
const steps = () => panel.getByRole('listitem');

async function add(number) {
  await app.button('Add step').click();
  return steps()
    .nth(number - 1)
    .innerText();
}

// The counts and the fit are R's, on build/sample/pbc.csv.
test('makes an outcome, after a refusal that keeps the form', async () => {
  await choose('Add a step', 'Make a yes/no column');
  await type('New column', 'age');
  await choose('Of column', 'status');
  await choose('Value', { value: '2' });
  await app.button('Add step').click();
  await panel.getByRole('alert').getByText('There is already a column "age"').waitFor();
  await type('New column', 'died');
  expect(await add(1)).toContain('“yes” in 161 rows, “no” in 257');
});

test('takes a log', async () => {
  await choose('Add a step', 'Take a log');
  await choose('Of column', 'bili');
  await choose('Base', '2');
  expect(await add(2)).toContain('Made log2_bili: the log to base 2 of bili.');
});

test('filters, counts the unknown rows, and undoes and redoes', async () => {
  await choose('Add a step', 'Filter rows');
  await choose('Of column', 'chol');
  await choose('Test', 'is below');
  await type('Value', '500');
  await app.button('Add a condition').click();
  await choose('Match', 'any');
  await choose('Of column', 'age');
  await type('Value', '60');
  expect(await add(3)).toMatch(/Dropped 132 rows, 98 of them because a gap[^]*418 → 286 rows/);
  await app.menu('Undo');
  await expect.poll(() => steps().count(), { timeout: 30_000 }).toBe(2);
  await app.page.getByText('418 rows, 22 columns').waitFor();
  await app.menu('Redo');
  await app.page.getByText('286 rows, 22 columns').waitFor();
});

test('keeps a step that a later one needs', async () => {
  await choose('Add a step', 'Relabel');
  await choose('Of column', 'died');
  await type(/^Label$/, 'Death');
  await add(4);
  await app.button('Remove step 1').click();
  await steps().first().getByRole('alert').getByText('no column named "died"').waitFor();
  await app.button('Remove step 4').click();
  await expect.poll(() => steps().count(), { timeout: 30_000 }).toBe(3);
});

test('runs on the prepared data, and reports each step', async () => {
  await app.goTo('Analysis');
  await app.chooseColumns('Outcome', ['died']);
  await app.button('Remove bili').click();
  await app.chooseColumns('Predictors', ['log2_bili']);
  await app.page.getByRole('radio', { name: '(MAR)' }).check();
  await app.chooseMethod('Complete-case');
  // glm(status == 2 ~ age + sex + log2(bili) + albumin + copper + platelet + protime, binomial, subset(pbc, chol < 500 | age >= 60))
  const oddsRatio = /log2_bili[^]{0,60}1\.86\s+1\.33\sto\s2\.58/;
  expect(await (await app.run(1)).innerText()).toMatch(oddsRatio);
  await app.goTo('Report');
  const text = reportText(await app.exportReport('prepared.html'));
  expect(text).toMatch(
    /1\. Made died: whether status is[^]*2\. Made log2_bili[^]*3\. Kept the rows where chol < 500, or age ≥ 60\..*418\s+286/,
  );
  expect(text).toMatch(oddsRatio);
});

test('labels the chosen columns from the Analysis step, after a refusal that keeps the form', async () => {
  const label = (what, text) => app.page.getByRole('textbox', { name: `Label for ${what}`, exact: true }).fill(text);
  await app.goTo('Analysis');
  await app.button('Label these columns…').click();
  await label('age', 'Age at entry');
  for (const level of ['f', 'm']) await label(`${level} in sex`, 'Women');
  await app.button('Apply').click();
  await app.page.getByRole('dialog').getByText('would be labelled "Women"').waitFor();
  await label('m in sex', 'Men');
  await app.button('Apply').click();
  await app.page.getByRole('list', { name: 'Chosen: Predictors' }).getByText('Age at entry').waitFor();
});
