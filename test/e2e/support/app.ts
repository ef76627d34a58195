import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { electronLaunch } from '../../../electron/launch';

/** Starts the real app with a profile of its own, or the one in `folder`. Only the system's dialogs are stood in for. */
export async function launchApp({
  file = undefined,
  env = {},
  howToLaunch = electronLaunch,
  folder = mkdtempSync(join(tmpdir(), 'lacuna-e2e-')),
} = {}) {
  const launch = howToLaunch([`--user-data-dir=${join(folder, 'profile')}`, ...(file ? [file] : [])]);
  const electron = await _electron.launch({ ...launch, env: { ...launch.env, ...env } });
  const page = await electron.firstWindow();
  page.setDefaultTimeout(60_000);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  const button = (name) => page.getByRole('button', { name, exact: true });
  await page.getByRole('main').waitFor();

  const app = {
    electron,
    page,
    folder,
    /** Whatever the page threw or logged as an error, breaches of its content policy included. */
    errors,
    button,

    async close() {
      await app.answerQuestions('Don’t Save').catch(() => undefined);
      await electron.close();
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    },

    async goTo(step) {
      await page.getByRole('navigation', { name: 'Steps' }).getByRole('button', { name: step }).click();
      await app.shows(step);
    },

    shows: (step) => page.getByRole('heading', { name: step, level: 1 }).waitFor(),

    /** Chooses a menu item by its label. */
    menu: (label) =>
      electron.evaluate(({ Menu }, label) => {
        const items = (menu) => menu.items.flatMap((item) => [item, ...(item.submenu ? items(item.submenu) : [])]);
        items(Menu.getApplicationMenu())
          .find((item) => !item.submenu && item.label.replaceAll('&', '') === label)
          .click();
      }, label),

    /** What the next dialogs will answer. */
    answerDialogs: (path) =>
      electron.evaluate(({ dialog }, path) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
        dialog.showSaveDialog = async () => ({ canceled: false, filePath: path });
      }, path),

    /** The button that the next message boxes will get. */
    answerQuestions: (label) =>
      electron.evaluate(({ dialog }, label) => {
        globalThis.questions = [];
        dialog.showMessageBox = async (_, { message, detail, buttons = [label] }) => {
          globalThis.questions.push(`${message} ${detail}`);
          return { response: buttons.includes(label) ? buttons.indexOf(label) : buttons.length - 1 };
        };
      }, label),

    /** What was asked since then. */
    questions: () => electron.evaluate(() => globalThis.questions),

    async openByDialog(path) {
      await app.answerDialogs(path);
      await app.menu('Open…');
    },

    /** A drop as the system delivers it, so that the file has a path. */
    async drop(path) {
      const session = await page.context().newCDPSession(page);
      const data = { items: [], files: [path], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop']) {
        await session.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data });
      }
      await session.detach();
    },

    hasOpened: (fileName) => page.getByRole('region', { name: 'Open file' }).getByText(fileName).waitFor(),

    async openSample() {
      await app.menu('Open the Sample');
      await app.hasOpened('pbc.csv');
    },

    async chooseColumns(role, names) {
      const field = page.getByRole('combobox', { name: role });
      for (const name of names) {
        await field.fill(name);
        await field.press('Enter');
      }
      await field.press('Escape');
    },

    /** By its title or a part of it, from behind "More methods" if need be. */
    async chooseMethod(title) {
      const wanted = page.locator('[name=method]').and(page.getByRole('radio', { name: title }));
      const more = page.getByRole('button', { name: 'More methods' });
      await page.locator('.choices[aria-busy=false]').waitFor();
      if (await more.isVisible()) await more.click();
      await wanted.first().check();
    },

    /** Runs the form, and gives the result with that number once it is drawn. */
    async run(number) {
      await button('Run').click();
      return app.result(number);
    },

    async result(number) {
      const result = page.getByRole('region', { name: `Result ${number}` });
      await result.getByRole('table').first().waitFor();
      return result;
    },

    async exportReport(fileName) {
      const path = join(folder, fileName);
      await app.answerDialogs(path);
      await button(`Export ${{ pdf: 'PDF', html: 'HTML', docx: 'Word' }[fileName.split('.').at(-1)]}…`).click();
      await page.getByText(`Saved as ${fileName}`).waitFor();
      return path;
    },

    /** From the dialog that is open. */
    async saveRows(fileName) {
      const path = join(folder, fileName);
      await app.answerDialogs(path);
      await button(fileName.endsWith('.csv') ? 'Save as CSV…' : 'Save for Excel…').click();
      await page.getByText(`Saved as ${fileName}`).waitFor();
      return path;
    },

    /** The ids of this app's engines or runners. */
    processIds: (name) =>
      electron.evaluate(
        ({ app }, name) => app.getAppMetrics().flatMap((entry) => (entry.name === `Lacuna ${name}` ? [entry.pid] : [])),
        name,
      ),
  };
  await app.answerQuestions('Don’t Save');
  return app;
}
