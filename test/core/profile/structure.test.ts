import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/compute/random';
import { missingByGroup } from '../../../core/profile/by-group';
import { completeCaseCost } from '../../../core/profile/complete-cases';
import { groupRows } from '../../../core/profile/grouping';
import { averageLinkage } from '../../../core/profile/linkage';
import { profileAmounts, profileDataset } from '../../../core/profile/profile';
import { findTogether, gapCorrelations } from '../../../core/profile/together';
import { datasetFromColumns } from '../../../core/table/dataset';
import { parseDate } from '../../../core/table/dates';
import { columnNamed, factorColumn, numberColumn } from '../../support/columns';
import { loadSample } from '../../support/sample';

const _ = NaN;
const pbc = await loadSample();
const times = (count, valueOf) => Array.from({ length: count }, (_, index) => valueOf(index));
const profileOf = (columns) => profileDataset(datasetFromColumns(columns));

test.each([31, 32, 54, 65, 500])('patterns over %i columns are those of the rows written out as text', (width) => {
  const random = new Random(width);
  const cells = times(333, () => times(width, () => (random.uniform() < 1.5 / width ? _ : 1)));
  const profile = profileAmounts(
    datasetFromColumns(
      times(width, (j) =>
        numberColumn(
          `x${j}`,
          cells.map((row) => row[j]),
        ),
      ),
    ),
  );
  const keys = cells.map((row) => row.flatMap((cell, j) => (cell ? [] : [j])).join());
  expect(profile.patternCount).toBe(new Set(keys).size);
  for (const { rows, missing } of profile.patterns)
    expect(rows).toBe(keys.filter((key) => key === missing.join()).length);
  for (const { firstRow, lastRow, shares } of profile.matrix) {
    const band = cells.slice(firstRow - 1, lastRow);
    expect(shares).toEqual(times(width, (j) => band.filter((row) => !row[j]).length / band.length));
  }
});

test('drop-out is monotone in whatever order the columns stand, until one patient returns', () => {
  const visits = [
    numberColumn('third', [1, _, _, _]),
    numberColumn('first', [1, 2, 3, _]),
    numberColumn('second', [1, 2, _, _]),
  ];
  expect(profileOf(visits)).toMatchObject({ monotone: true, nonMonotoneRows: 0 });
  expect(profileOf(visits.with(0, numberColumn('third', [_, _, _, 1])))).toMatchObject({
    monotone: false,
    nonMonotoneRows: 1,
  });
});

describe('the sample, against R 4.2.2', () => {
  test('flux (mice::flux) and the rows that are not monotone', () => {
    const profile = profileDataset(pbc);
    expect(profile.nonMonotoneRows).toBe(14);
    expect(columnNamed(profile, 'chol').influx).toBeCloseTo(0.22587689368091, 12);
    expect(columnNamed(profile, 'chol').outflux).toBeCloseTo(0.007744433688287, 12);
    expect(columnNamed(profile, 'age')).toMatchObject({ influx: 0, outflux: 1 });
  });

  test('clustering (hclust of 1 - cor(is.na(x)), average linkage)', () => {
    const heights = ({ halves, similarity }) => (halves ? [similarity, ...halves.flatMap(heights)] : []);
    const tree = averageLinkage(gapCorrelations(pbc.columns.filter(({ missingCount }) => missingCount > 0)));
    const expected = [
      0.09202179905405, 0.12103320698455, 0.19957150124377, 0.84212755766765, 0.98751705480122, 0.98911850992574,
    ];
    expect(heights(tree).sort()).toEqual([...expected, 1, 1, 1, 1, 1].map((height) => expect.closeTo(height, 12)));

    const { groups, columns } = findTogether(pbc.columns);
    expect(groups.map(({ positions }) => positions.map((position) => columns[position].name).sort())).toEqual([
      ['alk.phos', 'ascites', 'ast', 'chol', 'copper', 'hepato', 'spiders', 'trig', 'trt'],
    ]);
  });

  test('by group (table)', () => {
    const { groups, columns } = missingByGroup(pbc.columns, columnNamed(pbc, 'stage'));
    expect(groups.map(({ label }) => label)).toEqual(['1', '2', '3', '4', 'No value']);
    expect(columns.find(({ column }) => column.name === 'chol')).toMatchObject({
      missing: [8, 31, 40, 49, 6],
      applicable: [21, 92, 155, 144, 6],
    });
  });
});

test('at 500 columns, each form’s columns are found as a set and take one line of the map', () => {
  const random = new Random(1);
  const skipped = times(20, () => times(300, () => random.uniform() < 0.25));
  const columns = times(500, (j) =>
    numberColumn(
      String(j),
      skipped[j % 20].map((gone) => (gone || random.uniform() < 0.01 ? _ : 1)),
    ),
  );
  const { groups, map, columns: ordered } = findTogether(columns);
  const forms = groups.map(({ positions }) => [
    positions.length,
    new Set(positions.map((at) => ordered[at].name % 20)).size,
  ]);
  expect(forms).toEqual(times(20, () => [25, 1]));
  expect(map.lines).toHaveLength(20);
});

describe('groups', () => {
  const dates = (...days) => groupRows(numberColumn('seen', days.map(parseDate), 'date'));

  test('dates fall in calendar periods, and an empty period keeps its place', () => {
    const { labels, groupOfRow } = dates('2023-11-30 23:59', '2023-12-01', '2024-02-29', 'none');
    expect(labels).toEqual(['2023-11', '2023-12', '2024-01', '2024-02', 'No value']);
    expect([...groupOfRow]).toEqual([0, 1, 3, 4]);
    expect(dates('1968-03-31', '1972-04-01').labels).toMatchObject({ 0: '1968 Q1', 17: '1972 Q2' });
    expect(dates('1901-01-01', '2020-01-01').labels[0]).toBe('1900 to 1904');
  });

  test('visits stand alone, and many numbers fall in ranges that hold them', () => {
    expect(groupRows(numberColumn('visit', [12, 0, 6, 0])).labels).toEqual(['0', '6', '12']);
    const days = times(600, (row) => (row % 15 ? row : 0));
    const { labels, groupOfRow } = groupRows(numberColumn('day', days));
    expect(labels[0]).toBe('0');
    const outside = days.filter((day, row) => {
      const [low, high = low] = labels[groupOfRow[row]].split(' to ').map(Number);
      return day < low || day > high;
    });
    expect(outside).toEqual([]);
  });

  test('of very many sites, the smallest are pooled', () => {
    const sites = factorColumn(
      'site',
      [...times(80, (site) => site), 79],
      times(80, (site) => `S${site}`),
    );
    expect(groupRows(sites).labels.slice(-2)).toEqual(['S79', '45 others']);
  });
});

describe('a gap that is not applicable', () => {
  /** Rows 0 to 29 are men. Five women lack parity, and every tenth row lacks weight. */
  const sex = factorColumn(
    'sex',
    times(100, (row) => Number(row < 30)),
    ['f', 'm'],
  );
  const weight = numberColumn(
    'weight',
    times(100, (row) => (row % 10 ? 60 + ((row * 7) % 23) : _)),
  );
  const kinds = [
    { code: '-9', reason: 'Refused' },
    { code: 'n/a', notApplicable: true },
  ];
  const parityWith = (kinds) => ({
    ...numberColumn(
      'parity',
      times(100, (row) => (row < 35 ? _ : row % 4)),
      'count',
    ),
    gaps: { kinds, kindOfRow: Uint8Array.from(times(100, (row) => Number(row < 30))) },
  });
  const parity = parityWith(kinds);
  const columns = [
    sex,
    weight,
    parity,
    numberColumn(
      'age',
      times(100, (row) => 20 + ((row * 13) % 47)),
    ),
  ];

  test('is counted among the gaps, but not as missing', () => {
    const profile = profileOf(columns);
    expect(profile).toMatchObject({ missingCells: 15, completeRows: 86, patternCount: 4 });
    expect(columnNamed(profile, 'parity')).toMatchObject({
      missing: 35,
      notApplicable: 30,
      reasons: [
        { notApplicable: true, rows: 30 },
        { reason: 'Refused', notApplicable: false, rows: 5 },
      ],
    });
    const [byWomen] = missingByGroup([parity], sex).columns;
    expect(byWomen).toMatchObject({ missing: [5, 0], applicable: [70, 0] });
    expect(completeCaseCost([weight, parity])).toMatchObject({ setAside: 30, complete: 59, incomplete: 11 });
  });

  test('gives the flux and correlation of the rows to which the column applies', () => {
    const women = columns.map(({ name, values }) => numberColumn(name, values.slice(30)));
    const { influx, outflux } = columnNamed(profileOf(women), 'parity');
    expect(columnNamed(profileOf(columns), 'parity')).toMatchObject({ influx, outflux });
    expect(gapCorrelations([weight, parity])).toEqual(gapCorrelations(women.slice(1, 3)));
  });

  test('is no evidence about the mechanism, though it would be as a missing value', () => {
    const related = ({ predictors }) =>
      predictors.columns.flatMap(({ strongest }) => strongest.map(({ column }) => column.name));
    const profile = profileOf(columns);
    expect(related(profile)).toEqual([]);
    expect(profile.mcarTest.columns).toEqual(['weight', 'age']);
    expect(related(profileOf(columns.with(2, { ...parity, gaps: undefined })))).toEqual(['sex']);
  });

  test('differs from a cell that is not yet read, which is no gap at all', () => {
    const profile = profileOf([weight, parityWith([kinds[0], { code: '<1', unread: true }])]);
    expect(profile.columns[1]).toMatchObject({ missing: 5, reasons: [{ reason: 'Refused' }] });
    expect(profile.columns[1].notApplicable).toBeUndefined();
    expect(profile.warnings).toEqual([expect.stringContaining('"parity" could not be read')]);
  });
});
