import { runAnalysis } from '../../core/analysis/run';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { readDataset } from '../../core/table/read';
import { columnNamed, factorColumn, numberColumn } from '../support/columns';
import { drawAutoregressive } from '../support/regression-design';
import { hasShared, readReference, sharedPath } from '../support/shared';
import { printMemory, printRatio, runPeer, startThreads, timeWarm, withCsv } from './harness';

/** A case of mice-timings.json, with its categories declared. */
export async function timingCase(name) {
  const { data, columns: features, categorical, m, maxit } = readReference('mice-timings')[name];
  const types = features.map((feature) => ({
    name: feature,
    type: categorical.includes(feature) ? 'categorical' : 'continuous',
  }));
  const file = await readDataset(sharedPath(data), { columns: types });
  const dataset = datasetFromColumns(features.map((feature) => columnNamed(file, feature)));
  return { dataset, features, categorical, m, maxit };
}

export async function timeMiceOn({ dataset, categorical, m, maxit }) {
  return (await withCsv(dataset, (path) => runPeer('mice-impute.R', path, m, maxit, ...categorical)))?.seconds;
}

/** Ours is the whole analysis, checks and charts included; R's is the imputation alone. */
async function compare(name) {
  if (!hasShared) return console.info('skipped, the shared data are absent');
  const table = await timingCase(name);
  const { dataset, features, m, maxit } = table;
  const plan = { method: 'mice', roles: { features }, options: { m, iterations: maxit } };

  const threads = startThreads();
  const onAll = await timeWarm(() => runAnalysis(dataset, plan, { threads }), 5);
  await threads.close();
  const onOne = await timeWarm(() => runAnalysis(dataset, plan));
  const peerSeconds = await timeMiceOn(table);
  const work = `${dataset.rowCount} x ${features.length}, m = ${m}, ${maxit} iterations`;
  const peer = { peer: 'R mice', peerSeconds, target: 20 };
  printRatio({ work: `${work}, ${threads.count} threads`, seconds: onAll, ...peer });
  printRatio({ work: `${work}, 1 thread`, seconds: onOne, ...peer });
}

export const micePbc = () => compare('pbc_typed');
export const miceSupport2 = () => compare('support2_25_columns');

/** Nearly every row has a gap, so the default is 100 imputations, each with a logistic fit. Iterations add no memory. */
export async function miceLarge() {
  const random = new Random(1);
  const values = Array.from({ length: 30 }, () => new Float64Array(100_000));
  for (let row = 0; row < 100_000; row++) {
    drawAutoregressive(30, 0.5, random).forEach(
      (value, j) => (values[j][row] = j > 0 && random.uniform() < 0.15 ? NaN : value),
    );
  }
  const columns = values.map((column, j) => {
    if (j % 6 !== 0) return numberColumn(`x${j}`, column);
    const cuts = j === 6 ? [-0.5, 0.5] : [0];
    const codes = column.map((value) => (Number.isNaN(value) ? NaN : cuts.filter((cut) => value > cut).length));
    return factorColumn(`x${j}`, codes, ['a', 'b', 'c'].slice(0, cuts.length + 1));
  });
  const [outcome, ...predictors] = columns.map(({ name }) => name);
  const threads = startThreads();
  const start = performance.now();
  const { statistics } = await runAnalysis(
    datasetFromColumns(columns),
    { method: 'mice', roles: { outcome: [outcome], predictors }, options: { iterations: 2 } },
    { threads },
  );
  const seconds = ((performance.now() - start) / 1000).toFixed(0);
  await threads.close();
  printMemory(
    `100,000 x 30, 15% missing, m = ${statistics.imputations}, 2 iterations, logistic model, ${seconds} s`,
    2,
  );
}
