import { fileURLToPath } from 'node:url';
import { runAnalysis } from '../../core/analysis/run';
import { normalCdf } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { adjustedRandIndex, crossTable } from '../../core/models/agreement';
import { datasetFromColumns } from '../../core/table/dataset';
import { readDataset } from '../../core/table/read';
import { numberColumn } from './columns';

export const FEATURES = ['y1', 'y2', 'y3', 'y4', 'y5', 'y6'];

const B = [-3, 0.3, -3, -3, -2, 1];
const across = (values) => values.map((value) => FEATURES.map(() => value));

/** The designs of Sportisse et al. (equation 16 and Appendix G). `alpha` and `beta` are by cluster, then column. */
export const DESIGNS = {
  z10: { delta: 2.18, alpha: across([-1.65, -1.2, -0.9]) },
  z30: { delta: 2.6, alpha: across([-1, -0.3, 0]) },
  z50: { delta: 3.3, alpha: across([-0.55, 0.25, 1.7]) },
  zj: { delta: 2.5, alpha: [[-1.4, -1.4, -1.2, -1.1, -1, -0.9], [-0.6, 0.4, 0.4, 0.3, 0.1, 0.1], ...across([-0.2])] },
  y: { delta: 2.25, alpha: across([-0.7, -0.7, -0.7]), beta: [B, B, B] },
  yz: { delta: 2.12, alpha: across([-1.35, -0.29, 0]), beta: [B, B, B] },
  yk: {
    delta: 1.92,
    alpha: across([-0.75, -0.75, -0.75]),
    beta: [B, [0.5, -2, 1, 1, 1, 0.5], [1, 1, 0.5, 0.5, 0.5, 2]],
  },
};

/** Three clusters with shares 0.5, 0.25 and 0.25. `hidden` holds every value, seen or not. */
export function simulateClusters({ delta, alpha, beta = across([0, 0, 0]) }, rows, seed) {
  const random = new Random(seed);
  const truth = Array.from({ length: rows }, () => Math.max(0, random.integer(4) - 1));
  const hidden = FEATURES.map((_, j) => truth.map((k) => (j % 3 === k ? delta : 0) + random.normal()));
  const columns = hidden.map((values, j) =>
    numberColumn(
      FEATURES[j],
      values.map((y, row) => (random.uniform() < normalCdf(alpha[truth[row]][j] + beta[truth[row]][j] * y) ? NaN : y)),
    ),
  );
  return { dataset: datasetFromColumns(columns), truth, hidden };
}

export const clusterPlan = (options, features = FEATURES) => ({
  method: 'mnar-clustering',
  roles: { features },
  options,
});

export const cluster = (dataset, options, features = FEATURES) => runAnalysis(dataset, clusterPlan(options, features));

export const outputOf = ({ rowOutputs }, name) => rowOutputs.find((column) => column.name === name).values;

export const randIndexOf = (result, truth) => adjustedRandIndex(crossTable(outputOf(result, '.cluster'), truth, 12));

export const fixturePath = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

export const readClusterFixture = () => readDataset(fixturePath('mnar-clustering.csv'));
