import { describe, expect, it } from 'vitest';
import { ignoreProgress } from '../../../../core/common/progress';
import { sigmoid } from '../../../../core/compute/distributions';
import { Random } from '../../../../core/compute/random';
import { singleThread } from '../../../../core/compute/threads';
import { mean, range } from '../../../../core/compute/vector';
import { chooseImputationCount, imputeChained } from '../../../../core/models/imputation/chained';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose } from '../../../support/expect';
import { simulateMixed } from '../../../support/imputation-design';

const impute = (columns, settings = {}, threads = singleThread) =>
  imputeChained(
    columns,
    { m: 10, iterations: 10, continuous: 'pmm', ...settings },
    { random: new Random(1), threads, progress: ignoreProgress },
  );
const fillsOf = ({ imputations }, name) =>
  imputations.flatMap((one) => [...one.find((filled) => filled.name === name).fills]);
const hidden = (values, isHidden) => Array.from(values, (value, row) => (isHidden(row) ? NaN : value));

const random = new Random(3);
const normals = (length) => Array.from({ length }, () => random.normal());
const z = normals(600);
const x = z.map((value) => value + 0.5 * random.normal());
const isThird = (row) => row % 3 === 0;

it('gives each chain the same result whichever thread runs it, and after whatever other chain', async () => {
  const { columns } = simulateMixed('linear', 200, 1).dataset;
  const threadEach = {
    map: async (task, shared, items) => items.map((item) => task.prepare(structuredClone(shared))(item)),
  };
  const together = await impute(columns, { m: 3 });
  expect(await impute(columns, { m: 3 }, threadEach)).toEqual(together);
  expect(together.diagnostics.map(({ model }) => model)).toEqual([
    'pmm',
    'logistic',
    'multinomial',
    'proportional odds',
  ]);
});

it.each([
  [0, 20],
  [31, 35],
  [60, 60],
  [100, 100],
])('with %d%% of rows incomplete makes %d imputations', (percent, m) => {
  expect(
    chooseImputationCount([
      numberColumn(
        'x',
        hidden(range(100), (row) => row < percent),
      ),
    ]),
  ).toBe(m);
});

describe('a shift', () => {
  it.each(['pmm', 'norm'])('moves the %s values of the chosen rows by exactly delta', async (continuous) => {
    const columns = [numberColumn('z', z), numberColumn('x', hidden(x, isThird))];
    const shift = { column: 'x', delta: 2.5, rows: range(300) };
    const [plain, shifted] = [await impute(columns, { continuous }), await impute(columns, { continuous, shift })];
    const expected = fillsOf(plain, 'x').map((value, index) => value + (index % 200 < 100 ? 2.5 : 0));
    expectClose(fillsOf(shifted, 'x'), expected, 1e-9);
  });

  it('adds to the log odds of a binary column, and never turns a 1 into a 0', async () => {
    const columns = [
      factorColumn(
        'b',
        hidden(
          range(3000).map((row) => row % 2),
          isThird,
        ),
      ),
    ];
    const [plain, shifted] = [await impute(columns), await impute(columns, { shift: { column: 'b', delta: 1 } })].map(
      (one) => fillsOf(one, 'b'),
    );
    expectClose([mean(plain), mean(shifted)], [0.5, sigmoid(1)], 0.025);
    expect(plain.every((value, index) => shifted[index] >= value)).toBe(true);
  });

  it('is refused for unordered levels', async () => {
    const { columns } = simulateMixed('linear', 100, 1).dataset;
    await expect(impute(columns, { shift: { column: 'site', delta: 1 } })).rejects.toThrow(/"site" cannot be shifted/);
  });
});

it.each(['binary', 'categorical', 'ordinal'])('follows a perfect predictor of a %s column', async (type) => {
  const truth = z.map((value) => Number(value > 0) + Number(type !== 'binary' && value > 1));
  const levels = type === 'binary' ? ['a', 'b'] : ['a', 'b', 'c'];
  const chained = await impute([
    factorColumn('copy', truth, levels),
    { ...factorColumn('f', hidden(truth, isThird), levels), type },
  ]);
  expect(mean(fillsOf(chained, 'f').map((value, index) => Number(value === truth[3 * (index % 200)])))).toBeGreaterThan(
    0.95,
  );
});

it('does not leave a column and its copy in other units at their random starts', async () => {
  const pounds = hidden(
    x.map((value) => 2.2 * value),
    (row) => row % 3 === 0 || row % 10 === 1,
  );
  const chained = await impute([
    numberColumn('z', z),
    numberColumn('kg', hidden(x, isThird)),
    numberColumn('lb', pounds),
  ]);
  // Two draws given z differ by a variance of 2 x 0.25; unrelated ones by 2 x 1.25.
  expectClose([mean(fillsOf(chained, 'kg').map((value, index) => (value - x[3 * (index % 200)]) ** 2))], [0.5], 0.15);
  expect(chained.diagnostics[0].omitted.get('lb')).toBe('circular');
});

it('leaves out, and names, predictors that are collinear or constant where the column is observed', async () => {
  const chained = await impute([
    numberColumn('z', z),
    numberColumn(
      'z twice',
      z.map((value) => 2 * value + 1),
    ),
    factorColumn(
      'rare',
      range(600).map((row) => Number(row === 0)),
    ),
    numberColumn('x', hidden(x, isThird)),
  ]);
  expect(Object.fromEntries(chained.diagnostics[0].omitted)).toEqual({ rare: 'constant', 'z twice': 'collinear' });
});

it('keeps the informative predictor when columns outnumber rows', async () => {
  const noise = Array.from({ length: 80 }, (_, index) => numberColumn(`noise ${index}`, normals(45)));
  const { diagnostics } = await impute([
    ...noise,
    numberColumn('z', z.slice(0, 45)),
    numberColumn('x', hidden(x.slice(0, 45), isThird)),
  ]);
  expect(new Set(diagnostics[0].omitted.values())).toEqual(new Set(['too few rows']));
  expect(diagnostics[0].omitted.has('z')).toBe(false);
});
