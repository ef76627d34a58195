import { readFileSync } from 'node:fs';
import { it } from 'vitest';
import { mean } from '../../core/compute/vector';
import { MIXED, simulateMixed } from '../core/methods/mnar-clustering/mixed-table';
import {
  DESIGNS,
  FEATURES,
  cluster,
  fixturePath,
  outputOf,
  randIndexOf,
  readClusterFixture,
  simulateClusters,
} from '../support/cluster-design';
import { checkFigure } from './figure';

const method = 'mnar-clustering';
const REPRODUCED = 'an independent implementation, on the designs of Sportisse and others';

async function averageOver(replicates, measure) {
  const values = [];
  for (let seed = 1; seed <= replicates; seed++) values.push(await measure(seed));
  return mean(values);
}

const meanRandIndex = (design, options) =>
  averageOver(20, async (seed) => {
    const { dataset, truth } = simulateClusters(DESIGNS[design], 500, seed);
    return randIndexOf(await cluster(dataset, { k: 3, centre: false, ...options }), truth);
  });

it.each(['MCAR', 'MNARz', 'MNARzj'])('has the reference’s likelihoods under %s', async (model) => {
  const { fits } = JSON.parse(readFileSync(fixturePath('mnar-clustering.json'), 'utf8'));
  const dataset = await readClusterFixture();
  for (const k of [1, 2, 3]) {
    checkFigure({
      method,
      what: `log-likelihood: ${model}, K = ${k}`,
      against: 'an independent implementation, its likelihoods recomputed in R',
      obtained: (await cluster(dataset, { model, k })).statistics.logLikelihood,
      expected: fits[model][k - 1].loglik,
      tolerance: 0.01,
    });
  }
});

it.each(['auto', 'sem'])('recovers the clusters of the MNARy design (algorithm %s)', async (algorithm) => {
  const obtained = await meanRandIndex('y', { model: 'MNARy', algorithm });
  checkFigure({
    method,
    what: `mean ARI, MNARy, algorithm ${algorithm}`,
    against: REPRODUCED,
    obtained,
    atLeast: 0.87,
  });
});

// Both means have a standard error near 0.01, so 0.04 is about three of their difference.
it.each([
  ['z30', 'MCAR', 0.775],
  ['z30', 'MNARz', 0.893],
  ['z50', 'MCAR', 0.364],
  ['z50', 'MNARz', 0.877],
  ['zj', 'MNARzj', 0.891],
  ['y', 'MNARz', 0.713],
  ['y', 'MNARzj', 0.892],
  ['yz', 'MNARyz', 0.884],
  ['yk', 'MNARyk', 0.89],
])('has the expected ARI in design %s under %s', async (design, model, expected) => {
  const obtained = await meanRandIndex(design, { model });
  const range = { expected, tolerance: 0.04 };
  checkFigure({ method, what: `mean ARI: design ${design}, ${model}`, against: REPRODUCED, obtained, ...range });
});

it.each([
  ['z10', 'MNARz', 0.9, 1],
  ['z30', 'MNARz', 0.9, 1],
  ['z50', 'MNARz', 0.9, 1],
  ['z50', 'MCAR', 0, 0.1],
])('picks three clusters as often as the paper in design %s under %s', async (design, model, atLeast, atMost) => {
  const obtained = await averageOver(50, async (seed) => {
    const { dataset } = simulateClusters(DESIGNS[design], 500, seed);
    return Number((await cluster(dataset, { model, largestK: 4, starts: 10 })).statistics.k === 3);
  });
  const what = `share choosing K = 3, design ${design}, ${model}`;
  checkFigure({ method, what, against: 'Sportisse and others, Table 2, n = 500', obtained, atLeast, atMost });
});

it.each([
  ['MNARy', 0.84],
  ['MNARz', 1.77],
])('imputes the MNARy design under %s', async (model, expected) => {
  const obtained = await averageOver(10, async (seed) => {
    const { dataset, hidden } = simulateClusters(DESIGNS.y, 500, seed);
    const result = await cluster(dataset, { k: 3, model, centre: false });
    const squares = FEATURES.flatMap((name, j) =>
      hidden[j].flatMap((value, row) =>
        Number.isNaN(dataset.columns[j].values[row]) ? [(outputOf(result, name)[row] - value) ** 2] : [],
      ),
    );
    return Math.sqrt(mean(squares));
  });
  const range = { expected, tolerance: 0.07 * expected };
  checkFigure({ method, what: `imputation RMSE, ${model}`, against: REPRODUCED, obtained, ...range });
});

it.each([
  ['diagonal', 0],
  ['full', 0.6],
])('recovers how gaps depend on mixed values, with %s covariance', async (covariance, correlation) => {
  const { dataset } = simulateMixed(8000, 1, correlation);
  const options = { k: 2, model: 'MNARy', centre: false, starts: 2, covariance };
  const { inputs, parameters } = (await cluster(dataset, options, MIXED)).fitted;
  for (const [name, slope] of Object.entries({ a: 1, b: -0.8, visits: 0.2 })) {
    const j = inputs.findIndex((input) => input.name === name);
    const obtained = parameters.mixture[0].probit.beta[j] / parameters.features[j].scale;
    const what = `slope of the chance of a gap, ${covariance} covariance: ${name}`;
    checkFigure({
      method,
      what,
      against: 'simulation with known truth',
      obtained,
      expected: slope,
      tolerance: 0.15 * Math.abs(slope),
    });
  }
});
