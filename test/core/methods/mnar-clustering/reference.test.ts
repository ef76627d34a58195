import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { mean } from '../../../../core/compute/vector';
import { crossTable, matchLabels } from '../../../../core/models/agreement';
import { datasetFromColumns } from '../../../../core/table/dataset';
import {
  FEATURES,
  cluster,
  fixturePath,
  outputOf,
  randIndexOf,
  readClusterFixture,
} from '../../../support/cluster-design';
import { columnNamed, numberColumn } from '../../../support/columns';
import { expectClose, expectRelative } from '../../../support/expect';

// From an independent EM with 200 starts, its likelihoods recomputed in R. The tolerances are the file's own.
const reference = JSON.parse(readFileSync(fixturePath('mnar-clustering.json'), 'utf8'));
const dataset = await readClusterFixture();
const truth = columnNamed(dataset, 'true_cluster').values.map((label) => label - 1);

function expectFit(result, expected) {
  expectClose([result.statistics.logLikelihood], [expected.loglik], 0.01);
  expectClose([result.statistics.icl], [expected.icl], 0.1);
  expectClose([randIndexOf(result, truth)], [expected.ari], 0.01);
  expect(result.statistics.parameters).toBe(expected.n_parameters);
}

describe.each(['MCAR', 'MNARz', 'MNARzj'])('%s on the reference set', (model) => {
  it.each([1, 2, 3])('has the likelihood, ICL and partition of K = %s', async (k) => {
    expectFit(await cluster(dataset, { model, k }), reference.fits[model][k - 1]);
  });
});

describe.each(['MCAR', 'MNARz'])('%s with three clusters', (model) => {
  it('has the reference’s parameters, memberships and imputations', async () => {
    const result = await cluster(dataset, { model, k: 3 });
    const expected = reference.parameters_at_K3[model];
    const order = matchLabels(crossTable(truth, outputOf(result, '.cluster'), 3));
    const { features, mixture } = result.fitted.parameters;
    order.forEach((own, k) => {
      const { proportion, mean, variance } = mixture[own];
      expectClose([proportion], [expected.proportions[k]], 0.005);
      expectClose(
        features.map(({ centre, scale }, j) => centre + scale * mean[j]),
        expected.means[k],
        0.005,
      );
      expectRelative(
        features.map(({ scale }, j) => scale ** 2 * variance[j]),
        expected.variances[k],
        0.005,
      );
      const posterior = expected.posterior_first_5_rows.map((row) => row[k]);
      expectClose(outputOf(result, `.probability${own + 1}`).slice(0, 5), posterior, 0.005);
    });
    const means = FEATURES.map((name) => mean(outputOf(result, name)));
    expectClose(means, expected.column_means_after_conditional_mean_imputation, 0.001);
  });
});

it('chooses three clusters and MNARz by default', async () => {
  const result = await cluster(dataset, { largestK: 4 });
  expectFit(result, reference.fits.MNARz[2]);
  expect(result.plan.mechanism).toBe('mnar');
  expect(result.rowsUsed).toBe(500);
  expect(result.warnings).toEqual([]);
});

it.each([
  ['MCAR', 0],
  ['MNARz', 0],
  ['MCAR', 1],
])('matches full covariance under %s (fit %s); at K = 1 that is lavaan’s FIML', async (model, index) => {
  const expected = reference.full_covariance.fits[model][index];
  expectFit(await cluster(dataset, { model, k: expected.K, covariance: 'full', starts: 1 }), expected);
});

const iris = spawnSync('Rscript', ['-e', 'cat(unlist(iris[1:4]))'], { encoding: 'utf8' });

it.skipIf(iris.status !== 0)('matches mclust’s VVI, started from the species, on R’s iris', async () => {
  const values = iris.stdout.split(' ').map(Number);
  const names = ['a', 'b', 'c', 'd'];
  const table = datasetFromColumns(names.map((name, j) => numberColumn(name, values.slice(150 * j, 150 * (j + 1)))));
  expectClose([(await cluster(table, { k: 3 }, names)).statistics.logLikelihood], [-306.8605], 0.01);
});
