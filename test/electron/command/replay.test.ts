import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../core/analysis/run';
import { DEFAULT_REPORT_SETTINGS } from '../../../core/report/settings';
import { writeStudy } from '../../../core/study/file';
import { provenanceOf } from '../../../core/study/provenance';
import { readDataset } from '../../../core/table/read';
import { SAMPLE } from '../../../core/table/sample';
import { equivalentArguments } from '../../../electron/command/equivalent';
import { commandInFolder } from '../../support/command';

const { folder, lacuna, json } = commandInFolder();
const path = (name) => join(folder, name);
copyFileSync('build/sample/pbc.csv', path('pbc.csv'));
const lines = readFileSync(path('pbc.csv'), 'utf8').trimEnd().split('\n');

const filter = (column, is, value) => ({ do: 'filter', keep: { match: 'all', conditions: [{ column, is, value }] } });
const settings = { ...SAMPLE.settings, steps: [filter('age', '>', '35')] };
const roles = { outcome: ['status'], predictors: ['age', 'sex', 'copper'] };
const imputing = { method: 'mice', roles, options: { event: '2', m: 5, iterations: 3 }, seed: 7 };
const within = { column: 'sex', level: 'f' };
const PLANS = [
  { method: 'complete-case', roles, options: { event: '2' } },
  imputing,
  { ...imputing, procedure: { kind: 'sensitivity', column: 'copper', term: 'copper', from: -50, to: 20, within } },
];

let study;
beforeAll(async () => {
  const dataset = await readDataset(path('pbc.csv'), settings);
  const runs = [];
  for (const plan of PLANS) {
    const result = await runAnalysis(dataset, plan);
    runs.push({ id: runs.length + 1, result, settings, provenance: provenanceOf(dataset, plan) });
  }
  const source = { fileName: 'pbc.csv', bytes: readFileSync(path('pbc.csv')) };
  const report = { ...DEFAULT_REPORT_SETTINGS, fields: { conclusions: 'Copper matters.' } };
  study = { source, settings, runs, lastRun: runs.length, report };
  await writeStudy(path('study.lacuna'), study);
});

describe('the equivalent command', () => {
  it.each([0, 1, 2])('gives result %i again', (place) => {
    const { result } = study.runs[place];
    const again = json([...equivalentArguments('pbc.csv', settings, result.plan), '--json']);
    expect(again.procedure).toEqual(result.plan.procedure);
    expect(again.rowsUsed).toBe(result.rowsUsed);
    expect(again.estimates.map(({ term }) => term)).toEqual(result.estimates.map(({ term }) => term));
    again.estimates.forEach(({ estimate }, k) => expect(estimate).toBeCloseTo(result.estimates[k].estimate, 8));
  });

  it('keeps the question, where the method answers two', () => {
    const roles = '--outcome albumin --predictors age,bili,copper --compare --json';
    const methods = (question) =>
      json(`run pbc.csv --method em-linear --question ${question} ${roles}`).comparisons.map(({ method }) => method);
    expect(methods('selection')).toContain('robust-lasso-zero');
    expect(methods('regression')).not.toContain('robust-lasso-zero');
  });

  it.each([
    ['--delta 1,2', '--delta goes with --sensitivity'],
    ['--compare --trial', 'Keep one'],
    ['--sensitivity copper --delta 5', 'FROM,TO'],
    ['--sensitivity copper --within sex', 'COLUMN=LEVEL'],
    ['--hide-counts-under 5', 'goes with --report'],
  ])('refuses %s', (flags, words) => {
    const { status, stderr } = lacuna(`run pbc.csv --method mice --outcome bili --predictors age,copper ${flags}`);
    expect(status).toBe(2);
    expect(stderr).toContain(words);
  });
});

describe('lacuna replay', () => {
  it('reproduces every result, writes Word, and leaves the study as it was', () => {
    const before = readFileSync(path('study.lacuna'));
    const { status, stdout } = lacuna('replay study.lacuna --json --report study.docx');
    expect(status).toBe(0);
    const { reproduced, results } = JSON.parse(stdout);
    expect(reproduced).toBe(true);
    expect(results.map(({ number, method }) => [number, method])).toEqual(PLANS.map((plan, k) => [k + 1, plan.method]));
    const word = Buffer.from(unzipSync(readFileSync(path('study.docx')))['word/document.xml']).toString();
    expect(word).toContain('Copper matters.');
    expect(readFileSync(path('study.lacuna')).equals(before)).toBe(true);
  });

  it('says so when a saved result does not come back', async () => {
    const [run] = structuredClone(study.runs.slice(0, 1));
    run.result.estimates[1].estimate *= 1.01;
    await writeStudy(path('altered.lacuna'), { ...study, runs: [run] });
    const { stdout, stderr } = lacuna('replay altered.lacuna --json');
    expect(JSON.parse(stdout)).toMatchObject({ reproduced: false, results: [{ verdict: 'differs' }] });
    expect(stderr).toContain('Result 1 was NOT reproduced');
  });

  it('runs a later export as a fresh run would, without the old conclusions', () => {
    writeFileSync(path('later.csv'), `${lines.slice(0, 301).join('\n')}\n`);
    const { stdout } = lacuna('replay study.lacuna --data later.csv --result 2 --json --report later.html');
    const fresh = json([...equivalentArguments('later.csv', settings, study.runs[1].result.plan), '--json']);
    expect(JSON.parse(stdout).results).toMatchObject([{ verdict: 'new data', estimates: fresh.estimates }]);
    expect(readFileSync(path('later.html'), 'utf8')).not.toContain('Copper matters.');
  });

  it('exports the rows of one result', () => {
    expect(lacuna('replay study.lacuna --export rows.csv').stderr).toContain('--result with 1, 2 or 3');
    expect(lacuna('replay study.lacuna --result 2 --export rows.csv').status).toBe(0);
    expect(readFileSync(path('rows.csv'), 'utf8').split('\n')[0]).toContain('.imp');
  });

  it('refuses data that lack a column, and writes no report', () => {
    writeFileSync(path('renamed.csv'), [lines[0].replace('copper', 'cu'), ...lines.slice(1), ''].join('\n'));
    const { status, stderr } = lacuna('replay study.lacuna --data renamed.csv --report renamed.html');
    expect(status).toBe(2);
    expect(stderr).toContain('"copper"');
    expect(existsSync(path('renamed.html'))).toBe(false);
  });
});
