import { runAnalysis } from '../../core/analysis/run';
import { sigmoid } from '../../core/compute/distributions';
import { plainBackend } from '../../core/compute/plain-backend';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn } from '../support/columns';
import { drawAutoregressive } from '../support/regression-design';
import { printMemory, printRatio, runPeer, timeWarm, withCsv } from './harness';

function simulate(rows, width) {
  const random = new Random(1);
  const columns = Array.from({ length: width }, () => new Float64Array(rows));
  const y = new Float64Array(rows).map((_, row) => {
    const x = drawAutoregressive(width, 0.5, random);
    x.forEach((value, j) => (columns[j][row] = random.uniform() < 0.2 ? NaN : value));
    return Number(random.uniform() < sigmoid(x.reduce((eta, value, j) => eta + 0.4 * Math.cos(j) * value, -0.5)));
  });
  return datasetFromColumns([factorColumn('y', y), ...columns.map((values, j) => numberColumn(`x${j + 1}`, values))]);
}

export async function richardsonSgd() {
  const dataset = simulate(100_000, 20);
  const plan = {
    method: 'richardson-sgd',
    roles: { outcome: ['y'], predictors: dataset.columns.slice(1).map(({ name }) => name) },
  };
  const { backend } = await runAnalysis(dataset, plan);
  const work = `100,000 x 20, 20% missing, logistic, defaults with intervals, on ${backend}`;
  const seconds = await timeWarm(() => runAnalysis(dataset, plan));
  printMemory(work, 1.5);

  const peer = await withCsv(dataset, (path) => runPeer('iterative-imputer.py', path));
  printRatio({
    work,
    seconds,
    peer: 'scikit-learn IterativeImputer + LogisticRegression',
    peerSeconds: peer?.seconds,
    target: 3,
  });
  const fallback = await timeWarm(() => runAnalysis(dataset, plan, { backend: plainBackend }));
  printRatio({ work, seconds, peer: 'the same on the fallback', peerSeconds: fallback });
}
