import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchApp } from './support/app';
import { SAMPLE_PATH } from './support/files';

let app, page;
beforeAll(async () => ({ page } = app = await launchApp()));
afterAll(() => app.close());

async function tabTo(target) {
  await target.waitFor();
  for (let presses = 0; presses < 60; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press('Tab');
  }
  throw new Error(`Tab never reached ${target}`);
}

async function pressButton(name) {
  await tabTo(page.getByRole('button', { name }));
  await page.keyboard.press('Enter');
}

test('the main job can be done by keyboard alone', async () => {
  await pressButton('Try the sample');
  await pressButton('Next: Missingness');
  await pressButton('Next: Analysis');
  await tabTo(page.getByRole('combobox', { name: 'Predictors' }));
  await page.keyboard.type('spider');
  await page.keyboard.press('Enter');
  await tabTo(page.getByRole('radio', { name: '(MAR)' }));
  await page.keyboard.press('ArrowUp');
  await pressButton('Run');
  expect(await (await app.result(1)).innerText()).toMatch(/Spider naevi[^]*\(MCAR\)/);
  await pressButton('Next: Report');
  await app.answerDialogs(join(app.folder, 'keys.html'));
  await pressButton('Export HTML…');
  await page.getByText('Saved as').waitFor();
  expect(existsSync(join(app.folder, 'keys.html'))).toBe(true);
});

test('the page is sandboxed, and has the bridge but no Node', async () => {
  const settings = await app.electron.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    return { ...webContents.getLastWebPreferences(), spelling: webContents.session.isSpellCheckerEnabled() };
  });
  expect(settings).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false, spelling: false });
  expect(await page.evaluate(() => [location.protocol, typeof process, Object.keys(window.lacuna)])).toEqual([
    'lacuna:',
    'undefined',
    ['request', 'openDropped', 'listen'],
  ]);
  expect(await page.evaluate(() => Notification.requestPermission())).toBe('denied');
});

test('the page cannot name a path or send a malformed request', async () => {
  const messages = await page.evaluate(async (path) => {
    const outcomes = await Promise.all([
      window.lacuna.request('open', { from: 'dialog', path }),
      window.lacuna.request('open', { from: 'recent', id: path }),
      window.lacuna.openDropped(new File(['a,b'], path)),
      window.lacuna.request('constructor'),
    ]);
    return outcomes.map((outcome) => outcome.failure?.message);
  }, SAMPLE_PATH);
  expect(messages).toEqual([
    'malformed request "open"',
    expect.stringContaining('not among the recent'),
    expect.stringContaining('not a file on this computer'),
    'unknown request',
  ]);
});

test('the page runs no inline script, and reaches no server by request, window or navigation', async () => {
  let connections = 0;
  const server = createServer((_, response) => response.end()).on('connection', () => connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const attempts = await page.evaluate(async (url) => {
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
    const fetched = await fetch(url, { mode: 'no-cors' }).then(Boolean, () => false);
    const opened = window.open(url) !== null;
    location.href = url;
    await new Promise((resolve) => setTimeout(resolve, 500));
    return { ran: 'ran' in window, fetched, opened, protocol: location.protocol };
  }, `http://127.0.0.1:${server.address().port}/`);
  server.close();
  expect(attempts).toEqual({ ran: false, fetched: false, opened: false, protocol: 'lacuna:' });
  expect(connections).toBe(0);
});
