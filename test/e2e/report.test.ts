import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchApp } from './support/app';

let app;
let preview;
beforeAll(async () => {
  app = await launchApp();
  await app.openSample();
  await app.goTo('Analysis');
  await app.run(1);
  await app.goTo('Report');
  preview = app.page.getByRole('region', { name: 'Preview' });
});
afterAll(() => app.close());

describe('the Report step', () => {
  it('previews the analyst’s words and the choice of sections as they change', async () => {
    const { page } = app;
    await preview.getByRole('heading', { name: /Checklist/ }).waitFor();
    await page.getByRole('textbox', { name: 'Conclusions' }).pressSequentially('Copper <b>matters</b>.');
    await preview.getByText('Copper <b>matters</b>.').waitFor();

    await page.getByText(/^Sections/).click();
    await page.getByRole('checkbox', { name: 'Checklist' }).uncheck();
    await preview.getByRole('heading', { name: /Checklist/ }).waitFor({ state: 'detached' });
    expect(app.errors).toEqual([]);
  });

  it('exports what the preview shows to Word', async () => {
    const path = await app.exportReport('report.docx');
    const word = Buffer.from(unzipSync(readFileSync(path))['word/document.xml']).toString();
    expect(word).toContain('Copper &#60;b&#62;matters&#60;/b&#62;.');
    expect(word).not.toContain('Checklist');
  });

  it('copies a table as a table', async () => {
    const figure = preview
      .getByRole('figure')
      .filter({ has: app.page.getByRole('table') })
      .first();
    await figure.getByRole('button', { name: /Copy/ }).click();
    const cell = await figure.getByRole('cell').first().innerText();
    const pasted = () =>
      app.electron.evaluate(async ({ clipboard }) => {
        if (clipboard.readHTML) return clipboard.readHTML();
        const [item] = await clipboard.read();
        return (await item.getType('text/html')).text();
      });
    await expect.poll(pasted).toContain('<table');
    expect(await pasted()).toContain(cell);
  });

  it.each([
    ['svg', '<svg'],
    ['png', 'PNG'],
  ])('saves a chart as %s', async (format, signature) => {
    const path = join(app.folder, `chart.${format}`);
    await app.answerDialogs(path);
    await preview
      .getByRole('button', { name: `Save chart as ${format.toUpperCase()}` })
      .first()
      .click();
    await expect.poll(() => readFileSync(path, 'latin1').slice(0, 200), { timeout: 30_000 }).toContain(signature);
  });
});
