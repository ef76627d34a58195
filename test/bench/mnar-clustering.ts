import { runAnalysis } from '../../core/analysis/run';
import { Random } from '../../core/compute/random';
import { selectBackend } from '../../core/compute/select-backend';
import { sum } from '../../core/compute/vector';
import { prepareBatch } from '../../core/methods/mnar-clustering/batch';
import { climbDiagonal } from '../../core/methods/mnar-clustering/em';
import { describeFeature, encodeSample } from '../../core/methods/mnar-clustering/sample';
import { SHORT_RUN } from '../../core/methods/mnar-clustering/search';
import { drawStarts } from '../../core/methods/mnar-clustering/starts';
import { maximise } from '../../core/methods/mnar-clustering/totals';
import { datasetFromColumns } from '../../core/table/dataset';
import { numberColumn } from '../support/columns';
import { printMemory, printRatio, runPeer, timeWarm, withCsv } from './harness';

const [ROWS, WIDTH, STARTS] = [8248, 41, 20];

/** Six overlapping clusters. Every column has gaps, from 5% to 30% by cluster, which is the most work for Lacuna. */
function simulate(rows) {
  const random = new Random(1);
  const labels = Array.from({ length: rows }, () => random.integer(6));
  const complete = Array.from({ length: WIDTH }, (_, j) => {
    const means = Array.from({ length: 6 }, () => 0.4 * random.normal());
    return numberColumn(
      `x${j + 1}`,
      labels.map((k) => means[k] + random.normal()),
    );
  });
  const incomplete = complete.map(({ name, values }) =>
    numberColumn(
      name,
      values.map((value, row) => (random.uniform() < 0.05 * (labels[row] + 1) ? NaN : value)),
    ),
  );
  return { complete: datasetFromColumns(complete), incomplete: datasetFromColumns(incomplete) };
}

/** The time of the short runs, drawing the starts included, over the iterations that they made. */
async function secondsPerIteration(batch, k) {
  let iterations = 0;
  const seconds = await timeWarm(() =>
    batch.backend.holding(batch.blocks, () => {
      const starts = drawStarts(batch, k, STARTS, new Random(k));
      const runs = starts.map((totals) => {
        return {
          model: 'MNARzj',
          mixture: maximise(batch.sample, batch.layout, 'MNARzj', totals),
          trace: [],
          converged: false,
        };
      });
      iterations = sum(climbDiagonal(batch, runs, SHORT_RUN).map(({ trace }) => trace.length));
    }),
  );
  return seconds / iterations;
}

export async function mnarClustering() {
  const { complete, incomplete } = simulate(ROWS);
  const { backend } = selectBackend();
  const features = incomplete.columns.map((column) => describeFeature(column, { centre: true, logSkewed: false }));
  const batch = prepareBatch(encodeSample(features, incomplete.columns), backend);
  let seconds = 0;
  for (let k = 1; k <= 6; k++) seconds += await secondsPerIteration(batch, k);
  const peer = await withCsv(complete, (path) => runPeer('gaussian-mixture.py', path, STARTS, SHORT_RUN));
  printRatio({
    work: `8,248 x 41, ${STARTS} starts, one iteration of one start at each K = 1..6, on ${backend.name}`,
    seconds,
    peer: 'scikit-learn GaussianMixture on the complete table',
    peerSeconds: peer?.seconds,
    target: 4,
  });

  const plan = { method: 'mnar-clustering', roles: { features: incomplete.columns.map(({ name }) => name) } };
  const start = performance.now();
  await runAnalysis(incomplete, plan);
  console.info(`8,248 x 41, defaults (3 models, K = 1..6): ${((performance.now() - start) / 1000).toFixed(1)} s`);
  // The largest K takes the most memory.
  await runAnalysis(simulate(10 * ROWS).incomplete, { ...plan, options: { k: 6 } });
  printMemory('82,480 x 41, 3 models, K = 6', 2);
}
