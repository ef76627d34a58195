import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { isNotApplicable } from '../../../../core/table/column';
import { findColumn } from '../../../../core/table/find-column';
import { readDataset } from '../../../../core/table/read';
import { parseStep } from '../../../../electron/command/step-text';
import { SAMPLE_PATH } from '../../../e2e/support/files';
import { expectClose } from '../../../support/expect';
import { read, refusalOf } from '../files';

const TABLE = `id,age,site,stage,psa,seen,crp
P01,30,north,1,-88,2020-12-31 14:00,1.5
P02,45,south,2,4,2021-01-01,2.5
P03,,east,3,-99,2019-05-05,<0.5
P04,60,west,4,0,,3.5
P05,75,north,,16,2022-02-02,4.5
P06,50,south,2,-88,2018-03-03,5.5
`;
const columns = [
  { name: 'id', type: 'identifier' },
  { name: 'site', type: 'categorical' },
  { name: 'stage', type: 'ordinal' },
  { name: 'crp', type: 'continuous' },
  {
    name: 'psa',
    type: 'continuous',
    missingCodes: ['-99'],
    notApplicableCodes: ['-88'],
    reasons: [{ code: '-99', reason: 'Refused' }],
  },
];
const prepare = (...steps) => read(TABLE, { columns, steps: steps.map(parseStep) });

function cells(dataset, name) {
  const { values, levels } = findColumn(dataset, name);
  return [...values].map((value) => (Number.isNaN(value) ? null : (levels[value] ?? value)));
}

describe('a rule', () => {
  // R: with(expand.grid(b = c(1, 0, NA), a = c(1, 0, NA)), cbind(a & b, a | b))
  it.each([
    ['and', ['yes', 'no', null, 'no', 'no', 'no', null, 'no', null]],
    ['or', ['yes', 'yes', 'yes', 'yes', 'no', null, 'yes', null, null]],
  ])('has the three values of R for "%s"', async (word, expected) => {
    const rows = [1, 0, 'NA'].flatMap((a) => [1, 0, 'NA'].map((b) => `${a},${b},2.5`));
    const dataset = await read(['a,b,c', ...rows].join('\n'), { steps: [parseStep(`make y if a = 1 ${word} b != 0`)] });
    expect(cells(dataset, 'y')).toEqual(expected);
  });

  it.each([
    ['age > 45', [3, 4, 5]],
    ['age <= 45 or age is missing', [0, 1, 2]],
    ['site in north west', [0, 3, 4]],
    ['stage >= 3', [2, 3]],
    ['seen <= 2020-12-31', [0, 2, 5]],
    ['psa is observed and id != P02', [3, 4]],
  ])('keeps the rows where %s', async (rule, rows) => {
    expect([...(await prepare(`filter ${rule}`)).sourceRows]).toEqual(rows);
  });
});

describe('filters', () => {
  it('count the unknown rows apart, and follow rows and gaps through one another', async () => {
    const dataset = await prepare('filter age >= 45', 'filter site != west');
    expect(dataset.preparation).toEqual([
      {
        description: 'Kept the rows where age ≥ 45. Dropped 2 rows, 1 of them because a gap left the rule unknown.',
        rowsBefore: 6,
        rowsAfter: 4,
      },
      { description: 'Kept the rows where site is not “west”. Dropped 1 row.', rowsBefore: 4, rowsAfter: 3 },
    ]);
    expect([...dataset.sourceRows]).toEqual([1, 4, 5]);
    expect(findColumn(dataset, 'site')).toMatchObject({ type: 'binary', levels: ['north', 'south'] });
    expect(cells(dataset, 'site')).toEqual(['south', 'north', 'south']);
    expect([0, 1, 2].map((row) => isNotApplicable(findColumn(dataset, 'psa'), row))).toEqual([false, false, true]);
  });
});

it.each(['make new if age > 0 and psa > 3', 'log psa as new base 2 plus 4'])(
  '"%s" keeps the gaps’ kinds',
  async (step) => {
    const column = findColumn(await prepare(step), 'new');
    expect([0, 1, 2, 3, 4, 5].filter((row) => isNotApplicable(column, row))).toEqual([0, 5]);
    if (step.startsWith('make')) return expect(column.missingCount).toBe(3);
    expect(column.gaps.kinds[column.gaps.kindOfRow[2]]).toMatchObject({ code: '-99', reason: 'Refused' });
    expect([...column.values]).toEqual([NaN, 3, NaN, 2, Math.log2(20), NaN]);
  },
);

describe('levels', () => {
  it('are merged, ordered and labelled without any row changing sides', async () => {
    const dataset = await prepare(
      'label site as Centre north = N',
      'event site west',
      'merge site west east into coast',
      'order site south north',
    );
    expect(findColumn(dataset, 'site')).toMatchObject({
      label: 'Centre',
      levels: ['south', 'north', 'coast'],
      levelLabels: ['south', 'N', 'coast'],
      eventLevel: 'coast',
    });
    expect(cells(dataset, 'site')).toEqual(['north', 'south', 'coast', 'coast', 'north', 'south']);
  });

  it('leave the table as read untouched', async () => {
    expect((await prepare('merge stage 1 2 into early', 'filter age > 40')).columnsAsRead).toEqual(
      (await prepare()).columns,
    );
  });
});

it.each([
  [['log psa as x'], /"psa" is 0 or less in 1 row, first in data row 4/],
  [['filter age > 40', 'log psa as x'], /^Step 2 .*first in data row 4/],
  [['log site as x'], /"site" has the type categorical/],
  [['log age as psa'], /already a column "psa"/],
  [['make " " if age > 1'], /a name/],
  [['filter crp > 2'], /open question .*"crp"/],
  [['filter agee > 2'], /no column named "agee"/],
  [['filter age > 1,5'], /"age" with a number/],
  [['filter seen > 1/2/2020'], /"seen" with a date/],
  [['filter site > north'], /"site" .* no order/],
  [['filter age > 100'], /No row is left/],
  [['merge site east west into coast', 'reference site west'], /^Step 2 .*"site" has no level "west"/],
  [['merge site east west into north'], /already has a level "north"/],
  [['merge stage 1 3 into odd'], /"2" between them/],
  [['reference stage 2', 'filter stage >= 3'], /"stage" .* no order/],
  [['reference site west', 'filter age < 55'], /no row at "west"/],
  [['label site north = south'], /Two levels of "site"/],
  [['order age 30 45'], /"age" .* no levels/],
])('refuses %j', async (steps, message) => {
  await expect(prepare(...steps)).rejects.toMatchObject(refusalOf(message));
});

it('gives the fit that R gives after the same preparation', async () => {
  const steps = [
    'make died if status = 2',
    'log bili as log_bili base 2',
    'filter chol < 500 or age >= 60',
    'merge stage 1 2 into early',
    'reference stage 4',
    'event died no',
  ];
  const dataset = await readDataset(SAMPLE_PATH, {
    columns: [{ name: 'stage', type: 'ordinal' }],
    steps: steps.map(parseStep),
  });
  const result = await runAnalysis(dataset, {
    method: 'complete-case',
    roles: { outcome: ['died'], predictors: ['log_bili', 'stage'] },
  });
  // R 4.2.2: d <- subset(pbc, chol < 500 | age >= 60); s <- factor(pmax(d$stage, 2), c(4, 2, 3))
  // glm(status != 2 ~ log2(bili) + s, binomial, d, control = list(epsilon = 1e-14))
  expect([dataset.rowCount, result.rowsUsed]).toEqual([286, 283]);
  expect(result.estimates.map(({ term }) => term)).toEqual(['(Intercept)', 'log_bili', 'stage=early', 'stage=3']);
  expectClose(
    result.estimates.map(({ estimate }) => estimate),
    [0.52654299184, -0.6928294495, 1.00870980338, 0.5678063328],
    1e-8,
  );
});
