import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchApp } from './support/app';

/** The figures are R's, from the sample: see test/core/profile. */

let app, page, profile;
beforeAll(async () => {
  ({ page } = app = await launchApp());
  profile = page.getByRole('region', { name: 'Profile' });
  await app.openSample();
  await app.goTo('Missingness');
});
afterAll(() => app.close());

const open = (name) => page.getByRole('tab', { name }).click();
const shows = (text) => expect.poll(() => profile.innerText(), { timeout: 30_000 }).toMatch(text);
const draws = (title) => profile.getByRole('img', { name: title }).locator('svg').waitFor();

test('opens with a summary in plain words', async () => {
  await shows(/^142 \(34%\) of the 418 rows lack at least one value/);
  await shows(/and 7 more tend to go missing together/);
  await draws('Missing values in each column');
});

test('the arrow keys move between its parts', async () => {
  await page.getByRole('tab', { name: 'Overview' }).press('ArrowRight');
  await shows(/not monotone.*14 rows/);
  await page.keyboard.press('ArrowRight');
  await draws('Columns that go missing together');
  await shows(/Cholesterol \(mg\/dL\)\s+134 \(32%\)\s+0\.23\s+0\.01/);
});

test('counts the gaps by a chosen group', async () => {
  await open('By group or time');
  await page.getByLabel('Group, date or visit').selectOption('stage');
  await draws('Missing values by “Histological stage”');
  await shows(/21\s*92\s*155\s*144\s*6/);
});

test('says what predicts the gaps, and splits the distributions by them', async () => {
  await open('Predictors');
  await shows(/Little’s .*test on \d+ columns and 418 rows/);
  await page.getByLabel('Gaps to explain').selectOption('stage');
  await shows(/too little to compare for “Histological stage”/);

  await page.getByLabel('Gaps to explain').selectOption('trt');
  await shows(/Rows with and without “Treatment”/);

  await open('Distributions');
  await page.getByLabel('Split by the gaps in').selectOption('trt');
  await app.chooseColumns('Columns to show', ['time']);
  await draws('Recorded values, by whether “Treatment” is missing');
  await shows(/Follow-up \(days\)\s+312\s+2,006 \(1,123\)\s+106\s+1,657 \(1,009\)\s+−0\.33/);
});

test('prices a planned model, and remembers it', async () => {
  await open('Complete cases');
  await app.button('Clear').click();
  await shows(/276 rows are complete and 142 are not/);
  await app.chooseColumns('Columns of your model', ['status', 'chol', 'copper', 'platelet']);
  await app.goTo('Data');
  await app.goTo('Missingness');
  await shows(/loses 140 \(33%\) of the 418 rows.*“Cholesterol \(mg\/dL\)” would bring back most: 28 rows/);
  expect(app.errors).toEqual([]);
});
