import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { launchApp } from '../e2e/support/app';
import { reportText } from '../e2e/support/files';

const LONG_RUN = 600_000;

/** A first launch, with the page object's steps and a job's own. Pictures and the PDF go to test-results/jobs/NAME. */
export async function startJob(name) {
  const kept = join('test-results/jobs', name);
  rmSync(kept, { recursive: true, force: true });
  mkdirSync(kept, { recursive: true });
  const app = await launchApp();
  const { page } = app;
  let pictures = 0;
  const snap = (title) => page.screenshot({ path: join(kept, `${String(++pictures).padStart(2, '0')}-${title}.png`) });
  onTestFinished(async ({ task }) => {
    if (task.result.state === 'fail') await snap('failed');
    await app.close();
  });

  const job = {
    ...app,

    /** Once nothing is being waited for. */
    async picture(title) {
      await expect
        .poll(() => page.locator('.waiting:visible').or(page.getByText('Looking at your data')).count(), {
          timeout: LONG_RUN,
        })
        .toBe(0);
      await page.waitForTimeout(500);
      await snap(title);
    },

    async open(path) {
      await job.picture('welcome');
      await app.answerDialogs(path);
      await app.button('Open a file…').click();
      await app.hasOpened(basename(path));
      await job.picture('data');
    },

    async next(step) {
      await page.getByRole('button', { name: `Next: ${step}` }).click();
      await app.shows(step);
      await job.picture(step.toLowerCase());
    },

    async prepare(kind, column, fill = async () => {}) {
      await page.getByRole('tab', { name: 'Prepare' }).click();
      const panel = page.getByRole('region', { name: 'Prepare' });
      await panel.getByRole('combobox', { name: 'Add a step' }).selectOption(kind);
      await panel.getByRole('combobox', { name: 'Of column' }).selectOption(column);
      await fill(panel);
      await app.button('Add step').click();
      await app.button('Add step').waitFor({ state: 'detached' });
    },

    /** Each column's label, or a list of it and the labels of its levels by level. */
    async label(labels) {
      await app.button('Label these columns…').click();
      const type = (what, text) => page.getByRole('textbox', { name: `Label for ${what}`, exact: true }).fill(text);
      for (const [column, given] of Object.entries(labels)) {
        const [label, levels = {}] = [given].flat();
        await type(column, label);
        for (const [level, text] of Object.entries(levels)) await type(`${level} in ${column}`, text);
      }
      await job.picture('labels');
      await app.button('Apply').click();
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    },

    /** Presses Run, in the dialog if one is open, and pages through the result. Gives its opening sentences. */
    async runAndRead(number) {
      await job.picture('ready');
      const dialog = page.getByRole('dialog');
      await ((await dialog.isVisible()) ? dialog : page).getByRole('button', { name: 'Run', exact: true }).click();
      const result = page.getByRole('region', { name: `Result ${number}` });
      await page.waitForTimeout(1500);
      if (!(await result.isVisible())) await snap('running');
      await result.getByRole('table').first().waitFor({ timeout: LONG_RUN });
      await job.picture('result');
      const lead = await result.locator('.lead').innerText();
      expect(await result.innerText()).not.toMatch(/\bNaN\b|undefined|Infinity/);
      const isAtEnd = () => result.evaluate((box) => box.scrollTop + box.clientHeight > box.scrollHeight - 5);
      while (!(await isAtEnd())) {
        await result.press('PageDown');
        await job.picture('result-below');
      }
      return lead;
    },

    /** Fills in the fields of those names, and gives the text of each page. */
    async exportPdf(fields) {
      for (const [field, text] of Object.entries(fields)) await page.getByRole('textbox', { name: field }).fill(text);
      const path = await app.exportReport(`${name}.pdf`);
      await job.picture('exported');
      copyFileSync(path, join(kept, `${name}.pdf`));
      expect(app.errors).toEqual([]);
      return reportText(path).normalize('NFKC').split('\f').slice(0, -1);
    },
  };
  return job;
}

export const squeezed = (text) => text.normalize('NFKC').replace(/\s+/g, '');

/** The estimates on a term's line of the table, the method's first, each with half a unit of its last digit. */
export function printedEstimates(pages, label) {
  const NUMBER = String.raw`−?\d[\d.]*`;
  const estimate = new RegExp(String.raw`(${NUMBER})\s+(${NUMBER}) to (${NUMBER})`, 'g');
  const lines = pages.flatMap((text) => text.split('\n')).filter((line) => line.trim().startsWith(`${label}  `));
  const found = lines.map((line) => [...line.matchAll(estimate)]).find((matches) => matches.length > 0);
  expect(found, `a line of estimates for ${label}`).toBeDefined();
  return found.map(([, ...figures]) => {
    const [value, lower, upper] = figures.map((figure) => Number(figure.replace('−', '-')));
    return { value, lower, upper, rounding: 0.5 * 10 ** -(figures[0].split('.')[1]?.length ?? 0) };
  });
}

/**
 * Holds a PDF's ratios against a model fitted in R: complete cases to the printed digit, and the pooled fit within four
 * Monte Carlo errors of the two runs. `labels` gives each of R's terms its label in the report.
 */
export function expectRatiosAsInR(pages, { complete_case, mice_default }, labels) {
  const m = Number(/imputed\s+(\d+)\s+times/.exec(pages.join())[1]);
  for (const [term, label] of Object.entries(labels)) {
    const [pooled, complete] = printedEstimates(pages, label);
    const [inR, completeInR] = [mice_default, complete_case].map(({ coefficients }) =>
      coefficients.find((coefficient) => coefficient.term === term),
    );
    expect(Math.abs(complete.value - Math.exp(completeInR.estimate)), label).toBeLessThanOrEqual(complete.rounding);
    expect(Math.abs(Math.log(pooled.value) - inR.estimate), label).toBeLessThan(
      4 * Math.sqrt(inR.between / m + inR.mc_estimate ** 2) + pooled.rounding / pooled.value,
    );
  }
}
