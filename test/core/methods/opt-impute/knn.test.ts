import { expect, it } from 'vitest';
import { Random } from '../../../../core/compute/random';
import { range, sum } from '../../../../core/compute/vector';
import { knnStep } from '../../../../core/methods/opt-impute/knn';
import { neighbourSearch } from '../../../../core/methods/opt-impute/neighbours';
import { optimise } from '../../../../core/methods/opt-impute/optimise';
import { startingFilling } from '../../../../core/methods/opt-impute/starts';
import { scaleColumns } from '../../../../core/methods/opt-impute/table';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose } from '../../../support/expect';
import { correlatedColumns } from '../../../support/opt-impute';

const unscaled = (columns) => scaleColumns(columns).map((feature, j) => ({ ...feature, values: columns[j].values }));

function mixed(rows, random) {
  const codes = Array.from({ length: rows }, () => (random.uniform() < 0.2 ? NaN : random.integer(3)));
  return scaleColumns([...correlatedColumns(rows, [0.3, 0.3, 0], random), factorColumn('g', codes, ['a', 'b', 'c'])]);
}

it('takes the steps worked by hand from equations 9 and 10', () => {
  const features = unscaled([numberColumn('a', [0, 1, 2, 2.5, 10]), numberColumn('b', [0, 2, NaN, NaN, 9])]);
  const [swept, solved] = [0, 1].map(() => startingFilling(features, 'mean', 1));
  knnStep(features, swept, 2, 'cd')();
  expectClose(swept[1].slice(2, 4), [3.1111, 2.7407], 1e-4);
  const cost = knnStep(features, solved, 2, 'bcd')();
  expectClose([...solved[1].slice(2, 4), cost], [2, 2, 3.75], 1e-4);
});

it('gives the mean with incomplete rows counted twice when every row is a neighbour', () => {
  const features = scaleColumns(correlatedColumns(40, [0.2, 0.3, 0.3], new Random(1)));
  const filling = startingFilling(features, 1, 1);
  knnStep(features, filling, 1000, 'bcd')();
  features.forEach(({ values, gaps, observed }, j) => {
    const weights = [...observed].map((row) => 1 + Number(features.some((other) => other.gaps.includes(row))));
    const expected = sum(weights.map((weight, index) => weight * values[observed[index]])) / sum(weights);
    expectClose(
      [...gaps].map((row) => filling[j][row]),
      [...gaps].fill(expected),
      1e-6,
    );
  });
});

it('leaves a group with no observed value at its own level, though its equations are singular', () => {
  const features = unscaled([numberColumn('a', [0, 0.1, 0.2, 50, 51]), numberColumn('b', [1, 2, 3, NaN, NaN])]);
  const filling = [features[0].values, Float64Array.of(1, 2, 3, 4, 6)];
  knnStep(features, filling, 1, 'bcd')();
  expectClose(filling[1], [1, 2, 3, 5, 5], 1e-6);
});

it.each([
  ['mixed columns', (value) => value],
  ['many ties', Math.round],
  ['differences that float32 cannot see', (value) => 100 + 1e-6 * value],
])('finds the neighbours that a full sort does, with %s, at the first search and the next', (_, change) => {
  const features = mixed(103, new Random(2));
  const filling = startingFilling(features, 1, 1);
  const { seekers, nearest, search } = neighbourSearch(features, filling, 7);
  const distance = (a, b) =>
    sum(filling.map((x, j) => (j < 3 ? (x[a] - x[b]) * (x[a] - x[b]) : Number(x[a] !== x[b]))));
  for (const start of [1, 2]) {
    startingFilling(features, start, 1).forEach((values, j) => filling[j].set(j < 3 ? values.map(change) : values));
    search();
    const expected = [...seekers].flatMap((row) =>
      [...range(103)]
        .filter((other) => other !== row)
        .sort((a, b) => distance(row, a) - distance(row, b))
        .slice(0, 7),
    );
    expect([...nearest]).toEqual(expected);
  }
});

it.each([
  { kind: 'knn', k: 5, descent: 'cd' },
  { kind: 'knn', k: 5, descent: 'bcd' },
  { kind: 'linear', c: 1 },
])('never raises the cost of %o', (model) => {
  const features = mixed(120, new Random(3));
  const { costs } = optimise(features, startingFilling(features, 1, 1), { ...model, iterations: 30 }, 1);
  expect(costs.length).toBeGreaterThan(3);
  costs.slice(1).forEach((cost, index) => expect(cost).toBeLessThanOrEqual(costs[index] * (1 + 1e-12)));
});
