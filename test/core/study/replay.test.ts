import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replayStudy } from '../../../core/study/replay';
import { SAMPLE } from '../../../core/table/sample';
import { DEATH, IMPUTED, SAMPLE_BYTES, sampleStudy, scratchFolder } from './support';

const verdicts = ({ runs }) => runs.map(({ verdict, reason }) => (reason ? `${verdict}: ${reason}` : verdict));

/** The sample's lines of cells, edited and written as a later export. */
function laterExport(edit) {
  const lines = Buffer.from(SAMPLE_BYTES).toString().replaceAll('"', '').trim().split(/\r?\n/);
  const rows = lines.map((line) => line.split(','));
  const path = join(scratchFolder(), 'june.csv');
  writeFileSync(path, edit(rows, (name) => rows[0].indexOf(name)).join('\n'));
  return path;
}

const without = (name) => laterExport((rows, at) => rows.map((row) => row.toSpliced(at(name), 1)));

test('every result is reproduced, and one that was altered is not', async () => {
  const study = await sampleStudy([DEATH, IMPUTED]);
  expect(verdicts(await replayStudy(study))).toEqual(['reproduced', 'reproduced']);
  study.runs[0].result.estimates[1].se *= 1.00001;
  study.runs[1].result.imputations[2][0].fills[0] += 1;
  expect(verdicts(await replayStudy(study))).toEqual([
    expect.stringMatching(/^differs: The standard error of age was 0\.\d+, and is now/),
    'differs: Imputation 3 of "copper" has other values.',
  ]);
});

test('a stale result and a withdrawn method are told apart, and stop no other', async () => {
  const study = await sampleStudy([DEATH, DEATH, { ...DEATH, roles: { ...DEATH.roles, predictors: ['age'] } }]);
  study.runs[1].result.plan.method = 'withdrawn';
  study.settings = { columns: [...SAMPLE.settings.columns, { name: 'copper', missingCodes: ['156'] }] };
  expect(verdicts(await replayStudy(study))).toEqual([
    'stale: The missing codes of "copper" changed after it ran.',
    expect.stringMatching(/^refused: There is no method "withdrawn"/),
    'reproduced',
  ]);
});

test('a later export is read to its end, under the study’s settings', async () => {
  const study = await sampleStudy([DEATH], { ...SAMPLE.settings, layout: { lastRow: 419 } });
  const replay = await replayStudy(study, { data: laterExport((rows) => [...rows, ...rows.slice(1)]) });
  expect(verdicts(replay)).toEqual(['new data']);
  expect(replay.notices).toEqual([expect.stringContaining('read up to row 419')]);
  // Each patient twice gives the same estimates, with half the variance.
  const [before, after] = [study.runs[0], replay.runs[0]].map(({ result }) => result.estimates[3]);
  expect(after.estimate).toBeCloseTo(before.estimate, 7);
  expect(after.se * Math.SQRT2).toBeCloseTo(before.se, 7);
});

test('an absent column is refused by name if an analysis or a step uses it, and otherwise noted', async () => {
  const steps = [{ do: 'filter', keep: { match: 'all', conditions: [{ column: 'trt', is: 'observed' }] } }];
  const study = await sampleStudy([DEATH], { ...SAMPLE.settings, steps });
  await expect(replayStudy(study, { data: without('copper') })).rejects.toThrow(
    'june.csv has no column "copper", which the study uses',
  );
  await expect(replayStudy(study, { data: without('trt') })).rejects.toThrow('no column "trt"');
  const { notices } = await replayStudy(study, { data: without('chol') });
  expect(notices).toEqual(['june.csv has no column "chol", which no analysis uses.']);
});

test('a new level is named', async () => {
  const study = await sampleStudy([DEATH]);
  const withLevel = (name, level) =>
    laterExport((rows, at) => rows.map((row, line) => (line % 9 === 1 ? row.with(at(name), level) : row)));
  const { notices } = await replayStudy(study, { data: withLevel('status', '3') });
  expect(notices).toEqual(['"status" has 1 new level: "3".']);
  await expect(replayStudy(study, { data: withLevel('sex', 'x') })).rejects.toThrow(/do not fit june.csv.*"sex".*"x"/);
});
