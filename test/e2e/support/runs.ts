import { expect } from 'vitest';

/** Starts a run that would take many minutes, and gives the process that is busy with it. */
export async function startLongRun(app) {
  const { page } = app;
  await app.goTo('Analysis');
  await app.chooseMethod('Richardson-SGD');
  const imputer = page.getByRole('combobox', { name: 'Imputer' });
  await page.getByText('Advanced').waitFor();
  if (!(await imputer.isVisible())) await page.getByText('Advanced').click();
  await imputer.selectOption('forest');
  await page.getByRole('combobox', { name: 'Intervals' }).selectOption('bootstrap');
  await page.getByLabel('Bootstrap resamples').fill('10000');
  await app.button('Run').click();
  const progress = () => page.getByRole('progressbar').evaluate((bar) => bar.value);
  await expect.poll(progress, { timeout: 60_000 }).toBeGreaterThan(0);
  const runners = await app.processIds('runner');
  expect(runners).toHaveLength(1);
  return runners[0];
}

export function isRunning(processId) {
  try {
    return process.kill(processId, 0);
  } catch {
    return false;
  }
}
