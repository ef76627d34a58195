import { runnerOn } from '../../core/methods/opt-impute/runs';
import { datasetFromColumns } from '../../core/table/dataset';
import { readDataset } from '../../core/table/read';
import { columnNamed } from '../support/columns';
import { hasShared, readReference, sharedPath } from '../support/shared';
import { printRatio, runPeer, timeWarm, withCsv } from './harness';

/** A first pass, which has no earlier neighbours to narrow its search, from the columns to the filled columns. */
export async function optImputeKnn() {
  if (!hasShared) return console.info('skipped, the shared data are absent');
  const { data, columns: names, categorical } = readReference('mice-timings').support2_25_columns;
  const numeric = names.filter((name) => !categorical.includes(name));
  const file = await readDataset(sharedPath(data), { columns: numeric.map((name) => ({ name, type: 'continuous' })) });
  const columns = numeric.map((name) => columnNamed(file, name));

  const peer = await withCsv(datasetFromColumns(columns), (path) => runPeer('knn-imputer.py', path));
  for (const descent of ['cd', 'bcd']) {
    const candidate = { model: { kind: 'knn', k: 10, descent, iterations: 1 }, start: 'mean' };
    printRatio({
      work: `${file.rowCount} x ${columns.length}, K = 10, one pass of ${descent.toUpperCase()}, 1 thread`,
      seconds: await timeWarm(() => runnerOn({ columns, seed: 1 })(candidate), 5),
      peer: 'scikit-learn KNNImputer',
      peerSeconds: peer?.seconds,
      target: 3,
    });
  }
}
