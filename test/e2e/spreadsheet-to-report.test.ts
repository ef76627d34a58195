import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { launchApp } from './support/app';
import { expectSampleEstimates } from './support/estimates';
import { commandResult, PREDICTORS, reportText, SAMPLE_PATH, writeSampleWorkbook } from './support/files';

let app, json;
beforeAll(() => void (json = commandResult()));
afterEach(() => expect(app.errors).toEqual([]));

async function chooseSampleAnalysis() {
  await app.goTo('Analysis');
  await app.chooseColumns('Outcome', ['status']);
  await app.chooseColumns('Predictors', PREDICTORS);
  // Its codes 0, 1 and 2 could be a count, so the analyst says what they are.
  await app.button('If its numbers are codes, choose the event').click();
  await app.page.getByRole('combobox', { name: 'Event' }).selectOption('2');
  await app.page.getByRole('radio', { name: '(MAR)' }).check();
  await app.chooseMethod('Richardson-SGD');
}

describe('from an Excel file to a report', () => {
  beforeAll(async () => void (app = await launchApp()));
  afterAll(() => app.close());

  test('opens the file and profiles it', async () => {
    await app.answerDialogs(writeSampleWorkbook(join(app.folder, 'registry.xlsx')));
    await app.button('Open a file…').click();
    await app.page.getByText('418 rows, 20 columns').waitFor();
    await app.goTo('Missingness');
    const profile = app.page.getByRole('region', { name: 'Profile' });
    await profile.locator('[role=img] svg').waitFor();
    // R's mice::md.pattern: 276 complete rows, 9 patterns, 136 gaps in trig.
    const text = await profile.innerText();
    expect(text).toMatch(/142 \(34%\) of the 418 rows lack/);
    expect(text).toMatch(/patterns\s+9\b/);
    expect(text).toMatch(/trig\W+which is missing in 136 rows/);
  });

  test('runs Richardson-SGD under MAR, on the backend that the command uses', async () => {
    await chooseSampleAnalysis();
    const result = await app.run(1);
    expectSampleEstimates(await result.innerText(), json);
    const backend = await app.page.getByRole('region', { name: 'Backend' }).innerText();
    expect(backend.startsWith('Native TensorFlow')).toBe(json.backend === 'tensorflow');
  });

  test.each(['report.html', 'report.pdf'])('exports %s with those numbers', async (fileName) => {
    await app.goTo('Report');
    const path = await app.exportReport(fileName);
    const text = reportText(path);
    expectSampleEstimates(text, json);
    expect(text).toContain('Missing at random (MAR)');
    // Below its two lines of headings, pdfimages lists every bitmap.
    if (fileName.endsWith('.pdf'))
      expect(
        String(execFileSync('pdfimages', ['-list', path]))
          .trim()
          .split('\n'),
      ).toHaveLength(2);
  });

  test('turns to another sheet and back, and the result is current again', async () => {
    const turnTo = async (sheet, size) => {
      await app.goTo('Data');
      await app.page.getByRole('combobox', { name: 'Sheet' }).selectOption(sheet);
      await app.page.getByText(size).waitFor();
      await app.goTo('Report');
      return app.page.getByRole('checkbox', { name: 'Result 1' }).isChecked();
    };
    expect(await turnTo('Sites', '2 rows, 2 columns')).toBe(false);
    await app.page.getByText('It was run on the sheet "Patients".').waitFor();
    expect(await turnTo('Patients', '418 rows, 20 columns')).toBe(true);
  });
});

describe('without native TensorFlow', () => {
  beforeAll(async () => void (app = await launchApp({ file: SAMPLE_PATH, env: { LACUNA_BACKEND: 'cpu' } })));
  afterAll(() => app.close());

  test('opens the file on its command line, says why it is on the fallback, and gives the same estimates', async () => {
    await app.hasOpened('pbc.csv');
    await chooseSampleAnalysis();
    expectSampleEstimates(await (await app.run(1)).innerText(), json);
    const backend = await app.page.getByRole('region', { name: 'Backend' }).innerText();
    expect(backend).toMatch(/JavaScript fallback[^]*LACUNA_BACKEND is set to cpu/);
  });
});
