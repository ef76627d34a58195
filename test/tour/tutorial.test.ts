import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { QUESTIONS } from '../../core/methods/vocabulary';
import provideDisplay from '../support/display';
import { squeezed, startJob } from './job';

let stopDisplay;
beforeAll(async () => void (stopDisplay = await provideDisplay()));
afterAll(() => stopDisplay?.());

/** The manual's pictures are copied from those that this keeps. */
test('the tutorial can be followed, and quotes what the window says', async () => {
  const job = await startJob('tutorial');
  const { page } = job;
  await job.openSample();
  await job.shows('Data');
  for (const column of ['copper', 'bili']) await job.prepare('Take a log', column);
  await job.next('Missingness');
  await job.next('Analysis');
  await page.getByRole('radio', { name: QUESTIONS.survival.title }).check();
  await job.chooseColumns('Time', ['time']);
  const remove = page.getByRole('list', { name: 'Chosen: Predictors' }).getByRole('button', { name: 'Remove' });
  while ((await remove.count()) > 0) await remove.first().click();
  await job.chooseColumns('Event indicator', ['status']);
  await page.getByRole('combobox', { name: 'Event', exact: true }).selectOption('2');
  await job.chooseColumns('Predictors', ['log_copper', 'log_bili', 'age', 'albumin', 'edema']);
  await job.label({ log_copper: 'Log urine copper', log_bili: 'Log bilirubin' });
  const effect = await job.runAndRead(1);
  await job.button('Tipping point…').click();
  const tipping = await job.runAndRead(2);
  await job.next('Report');
  await job.exportPdf({ Title: 'Urine copper and survival' });

  const quoted = readFileSync('docs/tutorial.md', 'utf8').match(/(?:^> .*\n)+/gm);
  expect(quoted).toHaveLength(2);
  [effect, tipping].forEach((lead, index) =>
    expect(squeezed(lead)).toContain(squeezed(quoted[index].replace(/^> /gm, ''))),
  );
});
