import { test } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { plainBackend } from '../../core/compute/plain-backend';
import { Random } from '../../core/compute/random';
import { mean, observedMoments, range } from '../../core/compute/vector';
import { runEnsemble } from '../../core/methods/opt-impute/ensemble';
import { imputeChained } from '../../core/models/imputation/chained';
import { fitPooled } from '../../core/models/pooling/pooled-fit';
import { fillWithMeans, hideCells } from '../../core/models/recovery';
import { datasetFromColumns } from '../../core/table/dataset';
import { completedColumn } from '../../core/table/filled-gaps';
import { numberColumn } from '../support/columns';
import { askPeer, contextOf, correlatedColumns } from '../support/opt-impute';
import { checkFigure } from './figure';

const method = 'opt-impute';
const PAPER = 'Bertsimas, Pawlowski and Zhuo (2018), Table 10';
const iris = askPeer('Rscript', 'cat("[", toString(unlist(iris[1:4])), "]")');

/** Over 20 masks of 30% of the cells: the mean absolute error as a share of each column's range, as in Table 10. */
async function errorOnIris(impute) {
  const truth = [0, 1, 2, 3].map((j) => numberColumn(`x${j}`, iris.slice(150 * j, 150 * (j + 1))));
  const errors = [];
  for (let seed = 1; seed <= 20; seed++) {
    const mask = new Set(new Random(seed).shuffle(range(600)).slice(0, 180));
    const filled = await impute(
      truth.map((column, j) => hideCells(column, (row) => mask.has(150 * j + row))),
      seed,
    );
    for (const cell of mask) {
      const [j, row] = [Math.floor(cell / 150), cell % 150];
      const { values } = truth[j];
      errors.push(Math.abs(filled[j].values[row] - values[row]) / (Math.max(...values) - Math.min(...values)));
    }
  }
  return mean(errors);
}

test.skipIf(!iris)('mean imputation errs on iris as published', async () => {
  const obtained = await errorOnIris(fillWithMeans);
  checkFigure({
    method,
    what: 'iris error of the mean',
    against: `${PAPER}: 0.220`,
    obtained,
    atLeast: 0.21,
    atMost: 0.23,
  });
});

test.skipIf(!iris).each([
  ['knn', { variant: 'knn' }],
  ['knn by CD from the mean', { variant: 'knn', descent: 'cd', start: 'mean' }],
  ['knn by BCD from the mean', { variant: 'knn', descent: 'bcd', start: 'mean' }],
  ['radial svm', { variant: 'svm' }],
  ['linear svm', { variant: 'svm', kernel: 'linear' }],
  ['CART', { variant: 'tree', leaf: 'cart' }],
  ['the ridge leaf', { variant: 'tree', leaf: 'ridge' }],
  ['cv', {}],
  ['the ensemble', { variant: 'ensemble' }],
])('%s recovers iris', async (name, options) => {
  const obtained = await errorOnIris(async (columns, seed) => {
    const plan = { method, roles: { features: columns.map((column) => column.name) }, options, seed };
    return (await runAnalysis(datasetFromColumns(columns), plan)).rowOutputs;
  });
  checkFigure({
    method,
    what: `iris error of ${name}`,
    against: `${PAPER}: 0.105 to 0.113 for its three variants`,
    obtained,
    atMost: 0.125,
  });
});

test("Rubin's rules undercover on the ensemble, which is why it is kept from them", async () => {
  const model = { kind: 'knn', k: 10, descent: 'cd', iterations: 100 };
  const [covered, drawnCovered, variances] = [[], [], []];
  for (let seed = 1; seed <= 200; seed++) {
    const columns = correlatedColumns(150, [0, 0, 0.4], new Random(seed));
    const sample = { family: 'linear', outcome: columns[2], predictors: columns.slice(0, 2) };
    const covers = (imputations) => {
      const { lower, upper } = fitPooled(plainBackend, sample, imputations).estimates[1];
      return Number(lower <= 1 / 3 && 1 / 3 <= upper);
    };
    const members = await runEnsemble({ columns, seed }, model, 5, contextOf(1000 + seed));
    const drawn = await imputeChained(columns, { m: 5, iterations: 10, continuous: 'pmm' }, contextOf(1000 + seed));
    covered.push(covers(members.map(({ imputation }) => imputation)));
    drawnCovered.push(covers(drawn.imputations));
    variances.push(observedMoments(completedColumn(columns[2], members[0].imputation).values).standardDeviation ** 2);
  }
  const against = 'an independent implementation';
  checkFigure({
    method,
    what: 'coverage after optimising (a known failure)',
    against: `${against}: 0.835`,
    obtained: mean(covered),
    atMost: 0.9,
  });
  checkFigure({
    method,
    what: 'coverage of the starting draws',
    against: 'simulation; 0.95 less three Monte Carlo errors',
    obtained: mean(drawnCovered),
    atLeast: 0.9,
  });
  checkFigure({
    method,
    what: 'variance after optimising, truly 1 (a known failure)',
    against: `${against}: 0.73`,
    obtained: mean(variances),
    atLeast: 0.68,
    atMost: 0.78,
  });
});
