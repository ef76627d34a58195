import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { planFor } from '../../core/analysis/enquiry';
import { runAnalysis } from '../../core/analysis/run';
import { Refusal } from '../../core/common/refusal';
import { METHODS } from '../../core/methods/registry';
import { QUESTIONS } from '../../core/methods/vocabulary';
import { blockHtml } from '../../core/report/block-html';
import { resultBlocks } from '../../core/report/result-blocks';
import { readDataset } from '../../core/table/read';
import { columnNamed } from '../support/columns';
import { hasShared, sharedPath } from '../support/shared';
import { SHARED_QUESTIONS } from '../support/shared-questions';

/** Every method at its defaults on every shared data set. Whether a result is sensible takes a reader, so each is kept. */

const KEPT = 'test-results/every-table';

function plansFor(method, asked, dataset) {
  const plans = method.questions.flatMap((question) =>
    asked
      .filter(({ roles }) => QUESTIONS[question].roles.every((role) => roles[role]))
      .filter(({ roles }) => !roles.treatment || QUESTIONS[question].roles.includes('treatment'))
      .filter(({ roles }) => question !== 'mean' || columnNamed(dataset, roles.outcome[0]).missingCount > 0)
      .map(({ text, ...enquiry }) => ({ text, plan: planFor(method, { ...enquiry, question }) })),
  );
  // A network fills the gaps alike whatever model follows, and takes a minute or so to do it.
  return method.options.steps ? plans.slice(0, 1) : plans;
}

function numbersIn(value) {
  if (typeof value === 'number') return [value];
  return value && typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [];
}

/** The result or the refusal, and the longest wait between two reports of progress. */
async function attempt(dataset, plan) {
  const times = [process.cpuUsage().user];
  const progress = () => times.push(process.cpuUsage().user);
  const outcome = await runAnalysis(dataset, plan, { progress }).catch((error) => error);
  progress();
  const silence = times.reduce((most, time, k) => Math.max(most, time - (times[k - 1] ?? time)), 0);
  return { outcome, seconds: (times.at(-1) - times[0]) / 1e6, longestSilence: silence / 1e6 };
}

describe.skipIf(!hasShared).each(SHARED_QUESTIONS)('$file', ({ file, asked }) => {
  it.each(METHODS.map((method) => [method.id, method]))('%s', async (id, method) => {
    const dataset = await readDataset(sharedPath(`data/${file}`));
    const records = [];
    for (const { text, plan } of plansFor(method, asked, dataset)) {
      const { outcome, ...waits } = await attempt(dataset, plan);
      const record = { question: plan.question, text, ...waits };
      if (outcome instanceof Error) {
        expect.soft(outcome, `${text}\n${outcome.stack}`).toBeInstanceOf(Refusal);
        expect.soft(outcome.message, text).not.toMatch(/NaN|undefined|Infinity/);
        records.push({ ...record, refusal: outcome.message });
        continue;
      }
      const { estimates, comparisons, exhibits, statistics, selected, warnings } = outcome;
      expect.soft(numbersIn([estimates, comparisons, exhibits]).every(Number.isFinite), text).toBe(true);
      const blocks = resultBlocks(outcome, { patientLevel: true });
      for (const block of blocks) {
        const html = await blockHtml(block, { figures: 0, tables: 0 });
        expect.soft(html.match(/.{0,80}\b(NaN|undefined|Infinity)\b.{0,80}/)?.[0], text).toBeUndefined();
      }
      records.push({ ...record, lead: blocks[0].text, estimates, comparisons, statistics, selected, warnings });
    }
    mkdirSync(KEPT, { recursive: true });
    writeFileSync(join(KEPT, `${basename(file, '.csv')}-${id}.json`), JSON.stringify(records, null, 1));
  });
});
