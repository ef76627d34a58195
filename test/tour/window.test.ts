import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { METHODS } from '../../core/methods/registry';
import { MECHANISMS, QUESTIONS } from '../../core/methods/vocabulary';
import { launchApp } from '../e2e/support/app';
import { reportText } from '../e2e/support/files';
import provideDisplay from '../support/display';

/** Every method at its defaults, by pointing and clicking, from the sample to a PDF. The PDFs are kept to be looked at. */

const KEPT = 'test-results/methods';
const NUMBERS = ['age', 'bili', 'albumin', 'copper', 'ast', 'platelet', 'protime'];

const GAPS_IN_OUTCOME = { outcome: 'platelet', predictors: ['age', 'bili', 'albumin'] };
const GAPS_IN_ONE = { outcome: 'albumin', predictors: ['copper', 'age', 'bili'] };
/** The methods that allow gaps in only some places. */
const OWN_COLUMNS = {
  'multiply-robust': GAPS_IN_OUTCOME,
  'el-nonignorable': GAPS_IN_OUTCOME,
  'weighted-ee': GAPS_IN_ONE,
  'single-index-gee': GAPS_IN_ONE,
  'partially-linear': GAPS_IN_ONE,
  'score-tests': GAPS_IN_ONE,
};

let app, stopDisplay;
beforeAll(async () => {
  stopDisplay = await provideDisplay();
  mkdirSync(KEPT, { recursive: true });
  app = await launchApp();
});
afterAll(async () => {
  await app.close();
  stopDisplay?.();
});

async function chooseOnly(role, names) {
  const remove = app.page.getByRole('list', { name: `Chosen: ${role}` }).getByRole('button', { name: 'Remove' });
  while ((await remove.count()) > 0) await remove.first().click();
  await app.chooseColumns(role, names);
}

test.each(METHODS.map((method) => [method.id, method]))('%s', async (id, { title, questions, mechanisms, roles }) => {
  const { page } = app;
  const [question] = questions;
  await app.openSample();
  await app.shows('Data');
  await app.goTo('Analysis');
  await page.getByRole('radio', { name: QUESTIONS[question].title }).check();
  const list = QUESTIONS[question].roles.at(-1);
  const takesLevels = roles[list].types.includes('binary');
  const needsNumber = list === 'predictors' && !roles.outcome.types.includes('categorical');
  const { predictors = NUMBERS, outcome = needsNumber && 'chol' } = OWN_COLUMNS[id] ?? {};
  await chooseOnly(list === 'features' ? 'Features' : 'Predictors', [...predictors, ...(takesLevels ? ['sex'] : [])]);
  if (outcome) await chooseOnly('Outcome', [outcome]);
  await page.getByRole('radio', { name: `(${MECHANISMS[mechanisms.at(-1)].name})` }).check();
  await app.chooseMethod(title);
  await page.screenshot({ path: join(KEPT, `${id}-form.png`) });

  await app.button('Run').click();
  const result = page.getByRole('region', { name: 'Result 1' });
  const curve = page.getByRole('img', { name: 'The loss over' });
  await result.or(curve).waitFor({ timeout: 600_000 });
  if (await curve.isVisible()) await page.screenshot({ path: join(KEPT, `${id}-training.png`) });
  await result.locator('[role=img] svg').first().waitFor({ timeout: 600_000 });
  expect(await result.innerText()).not.toMatch(/\bNaN\b|undefined|Infinity/);
  await page.screenshot({ path: join(KEPT, `${id}-result.png`) });
  const lead = await result.locator('.lead').innerText();

  await app.goTo('Report');
  const path = await app.exportReport(`${id}.pdf`);
  copyFileSync(path, join(KEPT, `${id}.pdf`));
  const squeezed = (text) => text.normalize('NFKC').replace(/\s+/g, '');
  expect(squeezed(reportText(path))).toContain(squeezed(lead));
  expect(app.errors).toEqual([]);
});
