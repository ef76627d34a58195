import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/compute/random';
import { profileDataset } from '../../../core/profile/profile';
import { renderSvg } from '../../../core/report/charts/svg';
import { CHART_WIDTH } from '../../../core/report/document';
import { mechanismEvidence } from '../../../core/report/evidence';
import { outlineReport } from '../../../core/report/outline';
import { profileSection } from '../../../core/report/profile-sections';
import { datasetFromColumns } from '../../../core/table/dataset';
import { factorColumn, numberColumn } from '../../support/columns';
import { loadSample } from '../../support/sample';
import { AWKWARD_NAMES, resultOf } from './fixtures';

const SECTIONS = ['summary', 'amounts', 'findings', 'patterns', 'together', 'flux', 'predictors', 'mcar'];
const times = (count, valueOf) => Array.from({ length: count }, (_, index) => valueOf(index));
const textOf = (blocks) => JSON.stringify(blocks.map(({ specifications: _, ...block }) => block));
const pbc = await loadSample();

function scattered(rows, names) {
  const random = new Random(1);
  return names.map((name, j) =>
    numberColumn(
      name,
      times(rows, () => (random.uniform() < (j % 5) / 12 ? NaN : random.normal())),
    ),
  );
}

const TABLES = {
  '500 columns': () =>
    scattered(
      120,
      times(500, (j) => `measurement ${j}`),
    ),
  'awkward names': () => [
    factorColumn(
      'site',
      times(200, (row) => row % 8),
      AWKWARD_NAMES,
    ),
    ...scattered(200, AWKWARD_NAMES),
  ],
  'empty and constant columns': () => [
    numberColumn(
      'empty',
      times(40, () => NaN),
    ),
    numberColumn(
      'half',
      times(40, (row) => (row % 2 ? NaN : 0.1)),
    ),
    numberColumn(
      'constant',
      times(40, () => 0.1),
    ),
    numberColumn(
      'other half',
      times(40, (row) => (row % 2 ? 3 : NaN)),
    ),
  ],
  'three rows': () => [numberColumn('a', [1, NaN, 3])],
};

test.each(Object.keys(TABLES))('every section can be drawn for %s', { timeout: 60_000 }, async (table) => {
  const dataset = datasetFromColumns(TABLES[table]());
  const names = dataset.columns.map(({ name }) => name);
  const blocks = [
    ...SECTIONS.map((section) => ({ section })),
    ...names.slice(0, 3).flatMap((by) => [
      { section: 'groups', by },
      { section: 'split', by },
      { section: 'predictors', by },
    ]),
    { section: 'complete cases' },
    { section: 'complete cases', columns: names.slice(0, 4) },
  ].flatMap((request) => profileSection(dataset, request));
  expect(textOf(blocks)).not.toMatch(/NaN|undefined|Infinity|false/);
  for (const { specifications } of blocks.filter(({ kind }) => kind === 'chart')) {
    const svg = await renderSvg(specifications.light);
    const [width, height] = svg
      .match(/viewBox="0 0 ([\d.]+) ([\d.]+)"/)
      .slice(1)
      .map(Number);
    expect(svg).not.toMatch(/NaN|undefined|Infinity/);
    expect(width).toBeLessThanOrEqual(CHART_WIDTH);
    expect(height).toBeLessThan(800);
  }
});

test('an unknown section or column is refused by name', () => {
  expect(() => profileSection(pbc, { section: 'constructor' })).toThrow('no section "constructor"');
  expect(() => profileSection(pbc, { section: 'groups', by: 'stag' })).toThrow('Did you mean "stage"');
});

test('a predictor that Little’s test cannot see speaks against MCAR', () => {
  const site = factorColumn(
    'site',
    times(200, (row) => row % 2),
    ['Leeds', 'York'],
  );
  const dose = numberColumn(
    'dose',
    times(200, (row) => (row % 4 === 1 ? NaN : row)),
  );
  const { mcar, mar } = mechanismEvidence(profileDataset(datasetFromColumns([site, dose])));
  expect(mcar).toMatch(/speak against MCAR\. Rows that lack “dose” have “site” = York more often/);
  expect(mar).toMatch(/above all “site”\. The data cannot tell MAR from MNAR/);
});

describe('the report', () => {
  const roles = {
    outcome: ['status'],
    predictors: ['age', 'sex', 'bili', 'chol', 'copper', 'platelet'],
    auxiliary: ['trig'],
  };
  const result = resultOf({ plan: { ...resultOf().plan, roles } });
  const recordsOf = (results) => {
    const { sections } = outlineReport({ dataset: pbc, profile: profileDataset(pbc), results, date: new Date() });
    return textOf(sections.find(({ title }) => title === 'Complete against incomplete rows').blocks);
  };

  test('gives the cost for the model’s columns, without the auxiliary ones, and only once', () => {
    const first = recordsOf([result, result]);
    // R's complete.cases.
    expect(first).toContain('loses 140 (33%) of the 418 rows and keeps 278');
    expect(first).toContain('Leaving out “Cholesterol (mg/dL)” would bring back most: 28 rows');
    expect(first).toContain('Complete against incomplete rows');
    expect(first.split('loses')).toHaveLength(2);
  });

  test('compares whole records where there is no analysis', () => {
    expect(recordsOf([])).toContain('276 rows are complete and 142 are not');
  });
});
