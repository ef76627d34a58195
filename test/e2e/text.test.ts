import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { findMethod } from '../../core/methods/registry';
import { DEFAULT_REPORT_SETTINGS } from '../../core/report/settings';
import { awkwardScenario, FILE_NAME, HEBREW, LEVELS, NAMES, NOTE } from '../support/awkward-table';
import { launchApp } from './support/app';

/** One piece of work on a table of awkward names, and then what that work left on the computer. */

const SECRET = 'Zebulon-Quixote';
const hasPoppler = !spawnSync('pdftotext', ['-v']).error;
const folder = mkdtempSync(join(tmpdir(), 'lacuna-e2e-'));
const [temporary, dataPath] = [join(folder, 'temporary'), join(folder, FILE_NAME)];
const { source, plan } = awkwardScenario(findMethod('complete-case'));

let app, page, result;
let output = '';
beforeAll(async () => {
  mkdirSync(temporary);
  const lines = Buffer.from(source.bytes).toString().split('\n');
  writeFileSync(dataPath, lines.map((line, row) => `${row ? `${SECRET}-${row}` : 'patient'},${line}`).join('\n'));
  ({ page } = app = await launchApp({ folder, env: { TMPDIR: temporary, TEMP: temporary, TMP: temporary } }));
  for (const stream of app.electron.process().stdio.slice(1, 3)) stream.on('data', (chunk) => (output += chunk));
  await app.drop(dataPath);
  await app.hasOpened(FILE_NAME);
});
afterAll(() => app.close());

const request = (name, input) => page.evaluate(([name, input]) => window.lacuna.request(name, input), [name, input]);
const withoutIsolates = (text) => text.replace(/[\u2067\u2069]/g, '');

/** Whether the first figure after the Hebrew name is drawn to its right, in each text that has both. */
function figuresFollowName(region) {
  return region.evaluate((root, name) => {
    const placeOf = (element, position) => {
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      while (walker.nextNode() && position >= walker.currentNode.length) position -= walker.currentNode.length;
      const range = new Range();
      range.setStart(walker.currentNode, position);
      range.setEnd(walker.currentNode, position + 1);
      return range.getBoundingClientRect();
    };
    return [...root.querySelectorAll('p, li, td, dd, text')].flatMap((element) => {
      const found = new RegExp(`${name}\\P{L}*?\\d`, 'u').exec(element.textContent);
      if (!found) return [];
      const [letter, digit] = [found.index, found.index + found[0].length - 1].map((at) => placeOf(element, at));
      return Math.abs(letter.top - digit.top) > 6 ? [] : [digit.left > letter.left];
    });
  }, HEBREW);
}

describe('text stays text', () => {
  test('in the grid, the result and its charts', async () => {
    await page.getByRole('gridcell', { name: `${SECRET}-1`, exact: true }).waitFor();
    await page.getByRole('columnheader', { name: NAMES.get('y') }).waitFor();
    await app.goTo('Analysis');
    await app.chooseColumns('Outcome', plan.roles.outcome);
    await app.chooseColumns('Predictors', plan.roles.predictors);
    result = await app.run(1);
    await result.locator('.chart svg').first().waitFor();
    const tables = (await result.getByRole('table').allInnerTexts()).join();
    const charts = withoutIsolates((await result.locator('.chart text').allTextContents()).join());
    for (const text of [...plan.roles.predictors, ...LEVELS.slice(1)]) {
      expect(tables).toContain(text);
      expect(charts).toContain(text);
    }
    await page.getByRole('textbox', { name: 'Your notes' }).fill(NOTE);
  });

  test('in saved charts', async () => {
    for (const format of ['svg', 'png']) {
      await app.answerDialogs(join(folder, `chart.${format}`));
      await result
        .getByRole('button', { name: `Save chart as ${format.toUpperCase()}` })
        .first()
        .click();
      await page.getByText(`Saved chart.${format}`).waitFor();
    }
    const drawn = await page.evaluate(
      (svg) =>
        [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('text')]
          .map((text) => text.textContent)
          .join(),
      readFileSync(join(folder, 'chart.svg'), 'utf8').replace(/<style>[^]*?<\/style>| style="[^"]*"/g, ''),
    );
    for (const name of plan.roles.predictors) expect(withoutIsolates(drawn)).toContain(name);
  });

  test('with the figures after a right-to-left name in their order', async () => {
    await request('changeReport', { ...DEFAULT_REPORT_SETTINGS, notes: `${HEBREW}: 12 (30%)` });
    await app.goTo('Report');
    const preview = page.getByRole('region', { name: 'Preview' });
    await preview.getByText(NOTE).first().waitFor();
    const orders = await figuresFollowName(preview);
    expect(orders.length).toBeGreaterThan(0);
    expect(orders).not.toContain(false);
    // The same words, not set apart, are drawn the other way round.
    const control = await page.evaluateHandle((text) => {
      const holder = document.body.appendChild(document.createElement('div'));
      holder.appendChild(document.createElement('p')).textContent = text;
      return holder;
    }, `${HEBREW}: 12 (30%)`);
    expect(await figuresFollowName(control)).toEqual([false]);
    await control.evaluate((holder) => holder.remove());
    expect(app.errors).toEqual([]);
  });

  test('in the PDF, which a window as sealed as the first one prints', async ({ skip }) => {
    await app.electron.evaluate(({ app }) =>
      app.once('browser-window-created', (_, { webContents }) =>
        webContents.once('did-finish-load', () => {
          globalThis.printer = { ...webContents.getLastWebPreferences(), onDisk: webContents.session.isPersistent() };
        }),
      ),
    );
    const path = await app.exportReport('report.pdf');
    const sealed = { sandbox: true, contextIsolation: true, nodeIntegration: false, javascript: false, onDisk: false };
    expect(await app.electron.evaluate(() => globalThis.printer)).toMatchObject(sealed);
    skip(!hasPoppler);
    const printed = execFileSync('pdftotext', ['-raw', path, '-'], { encoding: 'utf8' }).replace(/\s/g, '');
    // Other scripts print only where the computer has a font for them.
    for (const text of [...NAMES.values(), ...LEVELS].filter((text) => /^[ -~]+$/.test(text))) {
      expect(printed).toContain(text.replace(/\s/g, ''));
    }
  });
});

describe('the window', () => {
  test('can have the system open nothing but the report that was just exported', async () => {
    await app.electron.evaluate(({ shell }) => (shell.openPath = async (path) => void (globalThis.opened = path)));
    await app.answerDialogs(join(folder, 'report.sh'));
    await request('exportReport', { format: 'html', runs: [1] });
    expect((await request('showExport', dataPath)).failure.message).toMatch(/malformed/);
    await request('showExport', 'open');
    expect(await app.electron.evaluate(() => globalThis.opened)).toBe(join(folder, 'report.sh.html'));
  });

  test.each([
    '<script>run()</script>',
    '<g onload="run()"/>',
    "<g\nonload='run()'/>",
    '<image href="picture.png"/>',
    '<rect fill="url(other.svg#a)"/>',
    '<foreignObject/>',
  ])('cannot save a chart that holds %s', async (content) => {
    const outcome = await request('saveChart', { format: 'svg', title: '', caption: '', svg: `<svg>${content}</svg>` });
    expect(outcome.failure?.message).toBe('malformed request "saveChart"');
  });

  test('needs the system’s own question answered to open a dropped file that is not named like data', async () => {
    const path = join(folder, 'letter.key');
    writeFileSync(path, 'a,b\n1,2\n');
    await app.answerQuestions('Cancel');
    await app.drop(path);
    await expect.poll(app.questions).toEqual([expect.stringContaining(`as a table? ${path}`)]);
    await app.hasOpened(FILE_NAME);
  });

  test('is not heard from another address, and is served no other file', async () => {
    const seen = await app.electron.evaluate(async ({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      const statusOf = async (path) => (await webContents.session.fetch(`lacuna://app/${path}`)).status;
      const statuses = await Promise.all(['index.html', '..%2Fpreload.cjs', '../preload.cjs'].map(statusOf));
      const answer = await webContents.executeJavaScript(
        `history.replaceState(null, '', '/other.html');
         lacuna.request('evidence').finally(() => history.replaceState(null, '', '/index.html'))`,
      );
      return { statuses, message: answer.failure?.message };
    });
    expect(seen).toEqual({ statuses: [200, 404, 404], message: 'unknown sender' });
  });
});

describe('after that work', () => {
  test('no session reaches a server, even for the main process, and no crash reporter runs', async () => {
    let connections = 0;
    const server = createServer((_, response) => response.end()).on('connection', () => connections++);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const errors = await app.electron.evaluate(
      ({ session }, url) =>
        Promise.all(
          ['', 'window', 'print'].map((name) =>
            session
              .fromPartition(name)
              .fetch(url)
              .then(() => 'reached', String),
          ),
        ),
      `http://127.0.0.1:${server.address().port}/`,
    );
    server.close();
    expect(errors).toEqual(Array(3).fill(expect.stringContaining('BLOCKED_BY_CLIENT')));
    expect(connections).toBe(0);
    expect(await app.electron.evaluate(({ crashReporter }) => crashReporter.getUploadToServer())).toBe(false);
  });

  test('a cell is in the autosave alone, and once that is given up, nowhere', async () => {
    const holders = (root) =>
      readdirSync(root, { recursive: true }).filter((name) => {
        if (!statSync(join(root, name), { throwIfNoEntry: false })?.isFile()) return false;
        const bytes = readFileSync(join(root, name));
        return bytes.includes(SECRET) || bytes.includes(SECRET, 0, 'utf16le');
      });
    const profile = join(folder, 'profile');
    // The engine dies while it and the page hold the cells.
    await app.goTo('Data');
    await page.getByRole('gridcell', { name: `${SECRET}-1`, exact: true }).waitFor();
    for (const id of await app.processIds('engine')) process.kill(id, 'SIGKILL');
    expect(holders(profile).filter((name) => !name.startsWith('autosave'))).toEqual([]);
    expect(readdirSync(join(profile, 'autosave'))).toHaveLength(1);

    await app.answerQuestions('Don’t Save');
    await app.electron.close();
    expect(holders(profile)).toEqual([]);
    expect(readdirSync(join(profile, 'autosave'))).toEqual([]);
    expect(readdirSync(profile, { recursive: true }).filter((name) => name.endsWith('.dmp'))).toEqual([]);
    expect(readdirSync(temporary)).toEqual([]);
    expect(output).not.toContain(SECRET);
  });
});
