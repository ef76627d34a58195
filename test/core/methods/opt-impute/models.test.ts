import { describe, expect, it } from 'vitest';
import { Random } from '../../../../core/compute/random';
import { dot, sum } from '../../../../core/compute/vector';
import { optimise } from '../../../../core/methods/opt-impute/optimise';
import { startingFilling } from '../../../../core/methods/opt-impute/starts';
import { bestNumber } from '../../../../core/methods/opt-impute/svm-linear';
import { radialStep } from '../../../../core/methods/opt-impute/svm-radial';
import { scaleColumns } from '../../../../core/methods/opt-impute/table';
import { fillLeaf } from '../../../../core/methods/opt-impute/tree';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose } from '../../../support/expect';
import { askPeer, correlatedColumns } from '../../../support/opt-impute';

const columns = correlatedColumns(150, [0, 0, 0.3], new Random(4));
// Few enough distinct values that every one has a bin.
const coarse = columns.slice(0, 2).map(({ name, values }) =>
  numberColumn(
    name,
    values.map((x) => Math.round(4 * x)),
  ),
);
const ofNumber = scaleColumns([...coarse, columns[2]]);
const ofClass = scaleColumns([
  ...coarse,
  factorColumn(
    'g',
    columns[2].values.map((x) => (Number.isNaN(x) ? x : Number(x > 0))),
  ),
]);
const atGaps = (filling) => [...ofNumber[2].gaps].map((row) => filling[2][row]);

const peer = askPeer(
  'python3',
  `
import json, sys, numpy
from sklearn.linear_model import Ridge
from sklearn.svm import SVC, SVR
from sklearn.tree import DecisionTreeRegressor
table = numpy.array(json.load(sys.stdin), dtype=float).T
x, seen = table[:, :2], ~numpy.isnan(table[:, 2])
fit = lambda model, j=2, x=x: model.fit(x[seen], table[seen, j]).predict(x[~seen]).tolist()
print(json.dumps({
  "svr": fit(SVR(C=1, epsilon=0.1, gamma=0.5, tol=1e-6)), "svc": fit(SVC(C=1, gamma=0.5, tol=1e-6), 3),
  "ridge": fit(Ridge(alpha=10)),
  # On the whole numbers, so that rounding does not decide for a row that lies on a threshold.
  "cart": fit(DecisionTreeRegressor(min_samples_leaf=5, ccp_alpha=0.01 * table[seen, 2].var(), random_state=0), 2, table[:, 4:])}))`,
  [...ofNumber, ofClass[2], ...coarse].map(({ values }) => [...values]),
);

describe.skipIf(!peer)('with one incomplete column, against scikit-learn', () => {
  const radial = (features) => {
    const filling = startingFilling(features, 'mean', 1);
    const step = radialStep(features, filling, { c: 1, gamma: 1, trainOnImputed: false }, new Random(1));
    for (let round = 0; round < 10; round++) step();
    return atGaps(filling);
  };
  const tree = (penalty?) => {
    const model = { kind: 'tree', cp: 0.01, penalty, descent: 'bcd', trainOnImputed: false, iterations: 3 };
    return atGaps(optimise(ofNumber, startingFilling(ofNumber, 'mean', 1), model, 1).filling);
  };
  // The dual stops once no gradient passes 1e-3.
  it('the radial regression is SVR', () => expectClose(radial(ofNumber), peer.svr, 5e-3));
  it('the radial classifier is SVC', () => expect(radial(ofClass)).toEqual(peer.svc));
  it('the ridge leaf is Ridge', () => expectClose(tree(10), peer.ridge, 1e-10));
  it('the tree is a pruned DecisionTreeRegressor', () => expectClose(tree(), peer.cart, 1e-10));
});

it('sets a cell of the linear form where no point of a fine grid has a lower loss', () => {
  const random = new Random(5);
  for (let trial = 0; trial < 30; trial++) {
    const row = Float64Array.of(random.normal(), random.normal(), 1, -1);
    const machines = [0, 1, 2, 3].map((term) => ({
      term,
      classifies: term > 1,
      slopes: row.map((_, other) => (other === term ? 0 : random.normal())),
      intercept: random.normal(),
    }));
    const loss = (value) =>
      sum(
        machines.map(({ term, classifies, slopes, intercept }) => {
          const moved = row.with(0, value);
          const prediction = dot(slopes, moved) + intercept;
          return Math.max(0, classifies ? 1 - moved[term] * prediction : Math.abs(moved[term] - prediction) - 0.1);
        }),
      );
    const onGrid = Math.min(...Array.from({ length: 801 }, (_, step) => loss(step / 50 - 8)));
    expect(loss(bestNumber(machines, row, 0))).toBeLessThanOrEqual(onGrid + 1e-12);
  }
});

it('fills a leaf from its observed values, its other rows, or else the column, as worked by hand', () => {
  const feature = { values: Float64Array.of(1, 3, NaN, NaN, 11), levels: [], observed: Int32Array.of(0, 1, 4) };
  const filled = (rows, descent) => {
    const values = Float64Array.of(1, 3, 0, 8, 11);
    return [fillLeaf(feature, values, rows, descent), values[2], values[3]];
  };
  expectClose(filled([0, 1, 2, 3], 'bcd'), [16, 2, 2], 1e-12);
  expectClose(filled([0, 1, 2, 3], 'cd').slice(1), [4, 8 / 3], 1e-12);
  expectClose(filled([2, 3], 'bcd'), [0, 5, 5], 1e-12);
});
