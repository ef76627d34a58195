import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { findMethod } from '../../core/methods/registry';
import { QUESTIONS } from '../../core/methods/vocabulary';
import { launchApp } from './support/app';
import { reportText } from './support/files';

/** The methods at their defaults on the sample, one after another, and then in one PDF. */

let app, page;
const leads = [];
beforeAll(async () => {
  ({ page } = app = await launchApp());
  await app.openSample();
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app.close());

const ask = (question) => page.getByRole('radio', { name: QUESTIONS[question].title }).check();
const chosen = (role) => page.getByRole('list', { name: `Chosen: ${role}` }).getByRole('listitem');
const event = () => page.getByRole('combobox', { name: 'Event' });

test('columns carry over between questions, and come back', async () => {
  await app.goTo('Analysis');
  await ask('subgroups');
  expect(await chosen('Features').count()).toBe(7);
  expect(await event().count()).toBe(0);
  await ask('regression');
  expect(await chosen('Predictors').count()).toBe(7);
  expect(await chosen('Outcome').innerText()).toContain('status');
  expect(await event().inputValue()).toBe('2');
});

test('a method says that it will not use a role, and shows no event if it has none', async () => {
  await app.chooseColumns('Auxiliary', ['stage']);
  await app.chooseMethod(findMethod('saem-logistic').title);
  await page.getByText('takes no auxiliary columns').waitFor();
  await app.button('Remove stage').click();
  expect(await event().count()).toBe(1);
  await app.chooseMethod(findMethod('em-linear').title);
  expect(await event().count()).toBe(0);
});

test('a question that no method fits says so, and each method says why', async () => {
  await ask('selection');
  await page.getByRole('radio', { name: '(MNAR)' }).check();
  await page.getByText('No method for this question fits').waitFor();
  expect(await page.getByRole('group', { name: 'Which method?' }).innerText()).toContain('not under MNAR');
  expect(await app.button('Run').isDisabled()).toBe(true);
});

test.each([
  ['saem-logistic', 'regression', 'MAR', undefined, '.prediction'],
  ['em-linear', 'regression', 'MAR', 'chol', '.prediction'],
  ['debiased-sgd', 'regression', 'MCAR', undefined, '.prediction'],
  ['robust-lasso-zero', 'selection', 'MNAR', undefined, '.prediction'],
  ['mnar-clustering', 'subgroups', 'MNAR', undefined, '.cluster'],
])('%s gives a result and its rows', async (id, question, mechanism, outcome, added) => {
  const { title } = findMethod(id);
  await app.goTo('Analysis');
  await ask(question);
  if (outcome) await app.chooseColumns('Outcome', [outcome]);
  await page.getByRole('radio', { name: `(${mechanism})` }).check();
  await app.chooseMethod(title);
  const result = await app.run(leads.length + 1);
  await result.locator('[role=img] svg').first().waitFor();
  expect(await result.innerText()).not.toMatch(/\bNaN\b|undefined|Infinity/);
  leads.push([title, await result.locator('.lead').innerText()]);

  await app.button('Export rows…').click();
  await page.getByRole('dialog').getByRole('columnheader', { name: added, exact: true }).waitFor();
  await app.button('Close').click();
});

test('the PDF has each of them, with the sentence that the window showed', async () => {
  await app.goTo('Report');
  const squeezed = (text) => text.normalize('NFKC').replace(/\s+/g, '');
  const text = squeezed(reportText(await app.exportReport('methods.pdf')));
  expect(leads).toHaveLength(5);
  leads.forEach(([title, lead], index) => {
    expect(text).toContain(squeezed(`Result ${index + 1}: ${title}`));
    expect(text).toContain(squeezed(lead));
  });
});
