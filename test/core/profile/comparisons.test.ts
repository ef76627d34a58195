import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/compute/random';
import { completeCaseCost } from '../../../core/profile/complete-cases';
import { findPredictors } from '../../../core/profile/predictors';
import { splitByMissingness } from '../../../core/profile/split';
import { fisherPValue } from '../../../core/profile/two-sample-tests';
import { columnNamed, factorColumn, numberColumn } from '../../support/columns';
import { loadSample } from '../../support/sample';

const pbc = await loadSample();
const pick = (...names) => names.map((name) => columnNamed(pbc, name));
const times = (count, valueOf) => Array.from({ length: count }, (_, index) => valueOf(index));
const close = (value) => expect.closeTo(value, 9);

describe('the sample, against R 4.2.2', () => {
  const cost = completeCaseCost(pick('status', 'age', 'sex', 'bili', 'chol', 'copper', 'platelet'));

  test('the cost of each column (complete.cases with and without it)', () => {
    expect(cost).toMatchObject({ complete: 278, incomplete: 140, setAside: 0 });
    expect(cost.columns.map(({ column, missing, alone }) => [column.name, missing, alone])).toEqual([
      ['chol', 134, 28],
      ['copper', 108, 2],
      ['platelet', 11, 4],
    ]);
  });

  test('complete against incomplete rows (mean, sd)', () => {
    const contrast = (name) => cost.contrasts.find(({ column }) => column.name === name);
    expect(contrast('age').difference).toEqual(close(0.2706694485774));
    expect(contrast('sex')).toMatchObject({ level: 'Male', difference: close(-0.1726409691559) });
    expect(contrast('copper')).toMatchObject({
      lacking: { count: 32, mean: close(69.4375), standardDeviation: close(54.7781081184104) },
      others: { count: 278, mean: close(100.8956834532374), standardDeviation: close(87.9668458800243) },
      difference: close(-0.4293096176344),
    });
    // Six incomplete rows have it, which is too few to show.
    expect(contrast('chol')).toBeUndefined();
  });

  test('a predictor (wilcox.test, exact = FALSE)', () => {
    const { columns, comparisons } = findPredictors(pick('trt', 'time', 'sex'));
    expect(comparisons).toBe(2);
    expect(columns[0].strongest).toMatchObject([
      { column: { name: 'time' }, difference: close(-0.3272299366973), pValue: close(2 * 0.003653022304492) },
    ]);
  });

  test('a split distribution (table of cut)', () => {
    const [chol, age] = pick('chol', 'age');
    const [{ bins, lacking, others }] = splitByMissingness([age], chol).distributions;
    expect(bins).toMatchObject({ start: 30, width: 5 });
    expect(lacking).toEqual([8, 8, 18, 17, 29, 18, 21, 11, 4].map((count) => count / 134));
    expect(others).toEqual([22, 31, 44, 47, 46, 42, 29, 14, 9].map((count) => count / 284));
  });
});

test('Fisher’s test is twice the smaller tail of R’s phyper', () => {
  expect(fisherPValue(9, 10, 21, 990) / 1.055996638133e-13).toEqual(close(1));
  expect(fisherPValue(2, 40, 23, 60) / 0.0001627464097867).toEqual(close(1));
  expect(fisherPValue(0, 10, 0, 50)).toEqual(close(1));
});

describe('what predicts being missing', () => {
  /** Skewed numbers, numbers that are mostly zero, rare events and rare levels, with gaps from 4% to 30%. */
  function awkward(seed, rows, chanceOf = (j) => 0.04 + 0.02 * j) {
    const random = new Random(seed);
    const age = times(rows, () => random.normal());
    const kinds = [
      (name, gaps) =>
        numberColumn(
          name,
          gaps(() => Math.exp(2 * random.normal())),
        ),
      (name, gaps) =>
        numberColumn(
          name,
          gaps(() => (random.uniform() < 0.97 ? 0 : random.uniform())),
        ),
      (name, gaps) =>
        factorColumn(
          name,
          gaps(() => Number(random.uniform() < 0.02)),
        ),
      (name, gaps) =>
        factorColumn(
          name,
          gaps(() => Math.floor(6 * random.uniform() ** 8)),
          [...'abcdef'],
        ),
    ];
    const columns = times(14, (j) =>
      kinds[j % 4](`x${j}`, (draw) => age.map((value) => (random.uniform() < chanceOf(j, value) ? NaN : draw()))),
    );
    return [numberColumn('age', age), ...columns];
  }
  const found = ({ columns }) =>
    columns.flatMap(({ column, strongest }) => strongest.map((by) => [column.name, by.column.name]));

  test('names nothing in at least 95% of data sets that are missing completely at random', () => {
    const alarms = times(300, (seed) => found(findPredictors(awkward(seed, 300))).length > 0).filter(Boolean);
    expect(alarms.length).toBeLessThanOrEqual(15);
  });

  test('finds the one true dependence, on a stated sample of a long table', () => {
    const dependent = (j, age) => (j === 5 && age > 0 ? 0.3 : 0.1);
    expect(found(findPredictors(awkward(1, 2000, dependent)))).toEqual([['x5', 'age']]);

    const age = numberColumn(
      'age',
      times(60_000, (row) => row % 97),
    );
    const dose = numberColumn(
      'dose',
      age.values.map((value, row) => (value > 70 && row % 2 ? NaN : 1)),
    );
    const search = findPredictors([
      age,
      dose,
      ...times(98, (j) => ({ ...numberColumn(`c${j}`, []), values: new Float64Array(60_000) })),
    ]);
    expect(search.rowsUsed).toBe(50_000);
    expect(found(search)).toEqual([['dose', 'age']]);
  });

  test('a site that never records a value is named, with a finite difference', () => {
    const site = factorColumn(
      'site',
      times(90, (row) => row % 3),
      ['Leeds', 'York', 'Hull'],
    );
    const dose = numberColumn(
      'dose',
      times(90, (row) => (row % 3 === 1 ? NaN : row)),
    );
    const id = {
      ...factorColumn(
        'id',
        times(90, (row) => row >> 1),
        times(45, String),
      ),
      type: 'identifier',
    };
    const search = findPredictors([id, site, dose]);
    expect(search.columns[0].strongest).toMatchObject([
      { level: 'York', difference: 99, lacking: { mean: 1 }, others: { mean: 0 } },
    ]);
    expect(search.repeatedIdentifier.name).toBe('id');
  });
});
