import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Random } from '../../core/compute/random';
import { launchApp } from './support/app';
import { writeText } from './support/files';

const ROWS = 20_000;
const PREDICTORS = ['a', 'b', 'c', 'd', 'e', 'f'];

let app, page;
beforeAll(async () => {
  ({ page } = app = await launchApp({ env: { LACUNA_MEMORY_MB: '300' } }));
  const random = new Random(1);
  const row = (_, index) =>
    ['y', ...PREDICTORS].map((name) => (name === 'a' && index % 5 === 0 ? '' : random.normal().toFixed(3)));
  const lines = [['y', ...PREDICTORS], ...Array.from({ length: ROWS }, row)];
  await app.openByDialog(writeText(app.folder, 'long.csv', lines.join('\n')));
  await app.hasOpened('long.csv');
  await app.goTo('Analysis');
  await app.chooseColumns('Outcome', ['y']);
  await app.chooseColumns('Predictors', PREDICTORS);
});
afterAll(() => app.close());

test('an analysis too large for memory is refused before Run, until it is made smaller', async () => {
  await app.chooseMethod('Multiple imputation');
  await page.getByText('Advanced').click();
  await page.getByLabel('Imputations', { exact: true }).fill('1000');
  const bar = page.locator('.run-bar');
  await bar.getByText(/needs about \d+ MB of memory for 20,000 rows.*300 MB. Use fewer imputations/).waitFor();
  expect(await app.button('Run').isDisabled()).toBe(true);
  await page.getByLabel('Imputations', { exact: true }).fill('2');
  await expect.poll(() => app.button('Run').isEnabled(), { timeout: 30_000 }).toBe(true);
});

/** Resident megabytes of each process. Its id is in its name, so one that was replaced does not pass for flat. */
async function residentMemory() {
  const processes = await app.electron.evaluate(({ app }) => app.getAppMetrics());
  return new Map(
    processes.map(({ name, type, pid, memory }) => [`${name ?? type} ${pid}`, memory.workingSetSize / 1024]),
  );
}

/** What the page holds once its garbage is collected, and the threads of the engines and the runner. */
async function holdings(session) {
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  const { nodes, jsEventListeners } = await session.send('Memory.getDOMCounters');
  const ids =
    process.platform === 'linux' ? [...(await app.processIds('engine')), ...(await app.processIds('runner'))] : [];
  const threads = ids.flatMap((id) => readdirSync(`/proc/${id}/task`)).length;
  return { heap: usedSize / 2 ** 20, nodes, listeners: jsEventListeners, threads };
}

const WARM_UP = 10;
/**
 * In megabytes, between the lowest of the first ten runs and of the last ten, so that waiting garbage does not count.
 * The columns take 1.07, so one copy of them kept by each run would add 43, or 21 if only one method kept it.
 */
const MOST_GROWTH = 16;

test('fifty analyses in a row leave memory flat in every process', async () => {
  const session = await page.context().newCDPSession(page);
  const samples = [];
  let before;
  for (let number = 1; number <= WARM_UP + 50; number++) {
    // WebAssembly on threads, and native tensors, in turn.
    await app.chooseMethod(number % 2 ? 'Multiple imputation' : 'Complete-case');
    await app.menu('Run');
    await page
      .getByRole('region', { name: `Result ${number}` })
      .locator('.chart svg')
      .first()
      .waitFor();
    await app.button('Remove').dispatchEvent('click');
    await app.button(`Yes, remove result ${number}`).dispatchEvent('click');
    await app.button('Set up an analysis').dispatchEvent('click');
    if (number === WARM_UP) before = await holdings(session);
    else if (number % 5 === 0) await session.send('HeapProfiler.collectGarbage');
    if (number > WARM_UP) samples.push(await residentMemory());
  }
  const after = await holdings(session);

  const lowest = (some, name) => Math.min(...some.map((sample) => sample.get(name)));
  const growth = [...samples.at(-1).keys()].map((name) => [
    name,
    lowest(samples.slice(-10), name) - lowest(samples.slice(0, 10), name),
  ]);
  console.info(
    `Growth in MB: ${growth.map(([name, megabytes]) => `${name}: ${megabytes.toFixed(1)}`).join(', ')}`,
    before,
    after,
  );
  expect(growth.map(([name]) => name).join()).toMatch(/Lacuna runner/);
  for (const [name, megabytes] of growth) expect.soft(megabytes, name).toBeLessThan(MOST_GROWTH);
  // One thread, listener or chart kept by every other run would add 25 of them; a chart has dozens of nodes.
  expect(after.threads - before.threads).toBeLessThan(10);
  expect(after.listeners - before.listeners).toBeLessThan(25);
  expect(after.nodes - before.nodes).toBeLessThan(200);
  expect(after.heap - before.heap).toBeLessThan(3);
  expect(app.errors).toEqual([]);
});
