import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../core/analysis/run';
import { profileDataset } from '../../../core/profile/profile';
import { headline } from '../../../core/report/headline';
import { outlineReport } from '../../../core/report/outline';
import { REPORT_FIELDS, REPORT_SECTIONS } from '../../../core/report/settings';
import { SAMPLE } from '../../../core/table/sample';
import { parseStep } from '../../../electron/command/step-text';
import { loadSample } from '../../support/sample';
import { read } from '../table/files';
import { resultOf } from './fixtures';

const pbc = await loadSample();
const roles = { time: ['time'], event: ['status'], predictors: SAMPLE.roles.predictors };
const cox = { method: 'mice', roles, options: { eventLevel: '2', m: 5 } };
const imputed = await runAnalysis(pbc, cox);
const complete = await runAnalysis(pbc, { method: 'complete-case', roles, options: { eventLevel: '2' } });
const tipping = await runAnalysis(pbc, { ...cox, procedure: { kind: 'sensitivity', column: 'copper' } });
const compared = await runAnalysis(pbc, { ...cox, procedure: { kind: 'compare' } });
const results = [complete, tipping, imputed, compared];
const profile = profileDataset(pbc);

const report = (settings = {}, more = {}) =>
  outlineReport({ dataset: pbc, profile, results, settings, date: new Date(2025, 2, 4), ...more });
const blocksOf = ({ sections }, start) => sections.find(({ title }) => title.startsWith(start)).blocks;
const textOf = (outline, start) => JSON.stringify(blocksOf(outline, start));
const statusOf = (outline, item) => blocksOf(outline, 'Checklist')[0].rows.find(([text]) => text.startsWith(item))[3];

describe('the report', () => {
  it('has every section, the primary analysis first, and each analysis on a new page', () => {
    const { sections } = report({ primary: 3, notes: 'A note.' });
    expect(sections.map(({ title, startsPage }) => `${startsPage ? '| ' : ''}${title.split(':')[0]}`)).toEqual([
      ...REPORT_SECTIONS.slice(0, 8).map(({ title }) => title),
      ...[3, 1, 4].map((number) => `| Results of Analysis ${number}`),
      '| Sensitivity analysis (Analysis 2)',
      ...REPORT_SECTIONS.slice(10).map(({ title }) => title),
    ]);
  });

  it('opens with a methods paragraph on the primary analysis', () => {
    const { text } = blocksOf(report({ primary: 3, fields: { reasons: 'Tubes were lost' } }), 'Summary')[1];
    // R: 306 of the 418 rows are complete.cases in these columns.
    for (const part of ['Of 418 rows, 112 (27%)', 'Tubes were lost.', '(MAR)', 'imputed 5 times', '306 complete']) {
      expect(text).toContain(part);
    }
    expect(text).toMatch(/shifting the imputed values of “Urine copper.*Lacuna/);
    expect(text.split(' ').length).toBeGreaterThan(110);
    expect(text.split(' ').length).toBeLessThan(190);
  });

  it('does not claim a check of another model in that paragraph', () => {
    const other = { ...tipping, plan: { ...tipping.plan, roles: { ...roles, predictors: ['copper'] } } };
    expect(blocksOf(report({}, { results: [imputed, other] }), 'Summary')[1].text).not.toContain('Sensitivity');
  });

  it('draws the flow, and counts gaps by arm', () => {
    const outline = report({ groupBy: 'trt' });
    expect(textOf(outline, 'Flow')).toMatch(/418 rows read.*112 left out.*306 rows used/);
    const { rows } = blocksOf(outline, 'Amount').find(({ title }) => title === 'Missing values by “Treatment”');
    // R: table(pbc$trt, is.na(pbc$copper), useNA = 'ifany').
    expect(rows.slice(0, 2)).toEqual([
      ['Rows in the group', '158', '154', '106'],
      ['Urine copper (µg/day)', '1 (0.6%)', '1 (0.6%)', '106 (100.0%)'],
    ]);
    expect(statusOf(outline, 'The same by arm')).toBe('Addressed');
    expect(statusOf(report({ groupBy: 'id' }), 'The same by arm')).toBe('Not done');
  });

  it.each(REPORT_FIELDS)('prints $id as it was written, or as not stated', ({ id, label }) => {
    const valueOf = (fields) =>
      report({ fields, hideCountsUnder: 5 })
        .sections.flatMap(({ blocks }) => blocks.flatMap(({ items = [] }) => items))
        .find((item) => item.label === label).value;
    expect([valueOf({ [id]: ' \n' }), valueOf({ [id]: 'Stage 2 <b>' })]).toEqual(['Not stated', 'Stage 2 <b>']);
  });

  it('has a checklist that follows what was printed', () => {
    const sections = REPORT_SECTIONS.map(({ id }) => id).filter((id) => id !== 'flow');
    const outline = report({ sections, fields: { reasons: 'Lost.', conclusions: 'None.' }, leftOut: [5] });
    expect(outline.sections.map(({ title }) => title)).not.toContain('Flow of participants');
    const items = ['Rows read', 'Reasons', 'Conclusions', 'Which analysis', 'Estimates over', 'Seed', 'Every'];
    expect(items.map((item) => statusOf(outline, item))).toEqual([
      ...['Left out', 'Addressed', 'Not stated', 'Not stated', 'Addressed', 'Not all shown', 'Some left out'],
    ]);
    expect(textOf(outline, 'Question')).toContain('leaves out 1 analysis');
    for (const item of ['Convergence', 'Observed against', 'Missing information']) {
      expect(statusOf(outline, item)).toBe('Addressed');
    }
    expect(statusOf(report({ hideCountsUnder: 5 }), 'Convergence')).toBe('Withheld');
    const plain = report({}, { results: [complete] });
    expect([statusOf(plain, 'Estimates over'), statusOf(plain, 'Imputation')]).toEqual(['Not done', 'Does not apply']);
  });

  it('marks a stale result wherever it appears, and gives it no command', () => {
    const stale = [undefined, undefined, 'The rows changed.'];
    const outline = report({ primary: 3 }, { stale, commands: results.map((_, index) => `lacuna run ${index}`) });
    expect(textOf(outline, 'Summary')).toContain('That includes the methods paragraph');
    for (const start of ['Question', 'Flow', 'Method']) expect(textOf(outline, start)).toContain('(out of date)');
    expect(blocksOf(outline, 'Results of Analysis 3')[0].items[0]).toContain('The rows changed.');
    expect(textOf(outline, 'Reproducibility').match(/lacuna run \d/g)).toEqual([0, 1, 3].map((n) => `lacuna run ${n}`));
  });

  it('prints no command that would name a patient', async () => {
    const columns = [{ name: 'id', type: 'identifier' }];
    const dataset = await read('id,a\nP01,1.5\nP02,\nP03,2.5\n', { columns, steps: [parseStep('filter id != P03')] });
    const more = { dataset, profile: profileDataset(dataset), results: [resultOf()], commands: ['--step id != P03'] };
    expect(JSON.stringify(report({}, more))).not.toContain('P03');
  });
});

describe('the leading sentence', () => {
  it('counts only the rows that inform the fit', () => {
    expect(headline(resultOf({ statistics: { rowsWithoutOutcome: 18 } }))).toMatch(/^In 382 rows with a recorded/);
    expect(headline(resultOf({ estimatesFrom: { label: 'Refit', rowsUsed: 90 } }))).toMatch(/^In 90 rows,/);
  });

  it('speaks of hazards and events in a Cox model', () => {
    // R: sum(pbc$status == 2) is 161.
    expect(headline(imputed)).toMatch(/^In 418 rows with 161 events, .* the hazard of .*hazard ratio/);
  });
});
