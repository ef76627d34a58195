import { it } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { plainBackend } from '../../core/compute/plain-backend';
import { Random } from '../../core/compute/random';
import { largestMagnitude, mean } from '../../core/compute/vector';
import { logisticOutcome } from '../../core/models/joint-model/logistic-outcome';
import { expandRows, rowsOf } from '../../core/models/joint-model/copies';
import { fitByEm } from '../../core/models/joint-model/em';
import { observedInformation, slopeCovariances } from '../../core/models/joint-model/information';
import { layoutOf } from '../../core/models/joint-model/layout';
import { prepareStudy } from '../../core/models/joint-model/study';
import { datasetFromColumns } from '../../core/table/dataset';
import { readDataset } from '../../core/table/read';
import { fixturePath } from '../support/cluster-design';
import { factorColumn, numberColumn } from '../support/columns';
import {
  drawEvent,
  MIXED_TRUTH,
  mixedDesign,
  NORMAL_TRUTH,
  normalDesign,
  REFERENCE_FIT,
  rolesOf,
} from '../support/joint-designs';
import { readReferenceData, rolesOfFormula } from '../support/reference-data';
import { simulateRegression, trueCoefficients } from '../support/regression-design';
import { hasShared } from '../support/shared';
import { biasAndCoverage } from '../support/simulation';
import { checkAgreement } from './agreement';
import { checkFigure } from './figure';

const method = 'saem-logistic';
const run = (dataset, options = {}, seed = 1) =>
  runAnalysis(dataset, {
    method,
    roles: rolesOf(dataset),
    seed,
    options: { selection: 'never', folds: 0, ...options },
  });

/** Every term's coverage lies within three Monte Carlo errors of 95%. */
function checkCoverage(what, coverages, replicates) {
  const margin = 3 * Math.sqrt((0.95 * 0.05) / replicates);
  const limits = { method, against: 'simulation with known truth', atLeast: 0.95 - margin, atMost: 0.95 + margin };
  checkFigure({ ...limits, what: `${what}, lowest coverage`, obtained: Math.min(...coverages) });
  checkFigure({ ...limits, what: `${what}, highest coverage`, obtained: Math.max(...coverages) });
}

it('agrees with an independent fit', async () => {
  const { estimates } = await run(await readDataset(fixturePath('saem-logistic.csv')));
  const { beta, errors } = REFERENCE_FIT;
  const check = (what, obtained, expected, tolerance) =>
    checkFigure({ method, what, against: 'an independent implementation in NumPy', obtained, expected, tolerance });
  beta.forEach((value, k) => check(`coefficients: ${estimates[k].term}`, estimates[k].estimate, value, 1e-5));
  errors.forEach((value, k) => check(`standard errors: ${estimates[k].term}`, estimates[k].se, value, 5e-4 * value));
});

it.skipIf(!hasShared)('is near R’s multiple imputation', async () => {
  const against = 'R’s mice 3.15, which fits a similar model and so shows gross error only';
  for (const data of ['pbc', 'pima_tr2', 'support2']) {
    const { dataset, reference } = await readReferenceData(data);
    const { formula, mice_default: matched, mice_norm: pooled = matched } = reference.models.logistic;
    const plan = { method, roles: rolesOfFormula(formula), options: { selection: 'never', folds: 0 } };
    const { estimates } = await runAnalysis(dataset, plan);
    const tolerance = { estimate: 0.3, se: 0.1 };
    checkAgreement({ method, kind: 'logistic', data, against, estimates, expected: pooled.coefficients, tolerance });
  }
});

it('gives the published interval lengths at n = 10,000, and covers', async () => {
  const lengths = [];
  const { coverages } = await biasAndCoverage(NORMAL_TRUTH, 200, async (seed) => {
    const { estimates } = await run(normalDesign({ rows: 10_000, seed }), { standardErrors: 'published' });
    lengths.push(estimates.map(({ lower, upper }) => 100 * (upper - lower)));
    return estimates;
  });
  checkCoverage('n = 10,000', coverages, 200);
  const published = [22.48, 21.51, 10.83, 9.03, 4.42, 6.17];
  const obtained = largestMagnitude(published.map((length, k) => mean(lengths.map((one) => one[k])) / length - 1));
  checkFigure({
    method,
    what: 'largest relative error in interval length',
    against: 'Jiang (2020)',
    obtained,
    atMost: 0.01,
  });
});

it('covers at n = 1,000', async () => {
  const estimate = async (seed) => (await run(normalDesign({ seed }))).estimates;
  checkCoverage('n = 1,000', (await biasAndCoverage(NORMAL_TRUTH, 500, estimate)).coverages, 500);
});

it('covers when the gaps depend on the outcome', async () => {
  const estimate = async (seed) => (await run(simulateRegression({ gaps: 'marPanel', seed }))).estimates;
  checkCoverage('MAR', (await biasAndCoverage(trueCoefficients('logistic'), 300, estimate)).coverages, 300);
});

it('recovers the mixed design', async () => {
  const estimate = async (seed) => (await run(mixedDesign({ seed }))).estimates;
  const { coverages, biases } = await biasAndCoverage(MIXED_TRUTH, 150, estimate);
  checkCoverage('mixed design', coverages, 150);
  const reproduced = [-0.01, 3.04, -1.02, 2.05, 2.03, -3.05];
  checkFigure({
    method,
    what: 'mixed design, largest gap between mean estimates',
    against: 'an independent implementation; three Monte Carlo errors of a difference',
    obtained: largestMagnitude(biases.map((bias, k) => MIXED_TRUTH[k] + bias - reproduced[k])),
    atMost: 0.25,
  });
});

it('picks the true model by BIC', async () => {
  let right = 0;
  for (let seed = 1; seed <= 100; seed++) {
    const { selected } = await run(normalDesign({ truth: NORMAL_TRUTH.with(2, 0), seed }), { selection: 'always' });
    right += Number(selected.join() === 'x1,x3,x5');
  }
  const against = 'Jiang (2020): 94; an independent implementation: 88, Monte Carlo error 3';
  checkFigure({ method, what: 'right model, of 100', against, obtained: right, atLeast: 79 });
});

it.each([
  ['normal', normalDesign],
  ['mixed', mixedDesign],
])('ends near the exact fit by SAEM in the %s design', async (name, design) => {
  const distances = [];
  for (let seed = 1; seed <= 5; seed++) {
    distances.push((await run(design({ seed: 1 }), { algorithm: 'saem' }, seed)).statistics.saemDistance);
  }
  const what = `SAEM, ${name} design, largest distance in SEs over 5 seeds`;
  checkFigure({ method, what, against: 'our exact EM', obtained: Math.max(...distances), atMost: 0.1 });
});

it('agrees with the sum over all combinations where it samples them', async () => {
  const random = new Random(1);
  const table = Array.from({ length: 600 }, () => {
    const frailty = random.normal();
    const flags = Array.from({ length: 10 }, () => drawEvent(frailty - 0.5, random));
    const z = frailty + random.normal();
    const y = drawEvent(flags[0] - flags[1] + 0.5 * flags[2] + 0.7 * z - 0.3, random);
    const skipped = random.uniform() < 0.15;
    return [y, random.uniform() < 0.2 ? NaN : z, ...flags.map((flag) => (skipped ? NaN : flag))];
  });
  const [outcome, ...predictors] = table[0].map((_, j) =>
    (j === 1 ? numberColumn : factorColumn)(
      j === 0 ? 'y' : `x${j}`,
      table.map((row) => row[j]),
    ),
  );
  const { estimates, warnings } = await run(datasetFromColumns([outcome, ...predictors]));

  const study = prepareStudy('logistic', { outcome, predictors }, { logSkewed: false });
  const layout = layoutOf(study.predictors, false);
  const copies = expandRows(layout, rowsOf(layout, study.predictors, outcome.values));
  const model = { backend: plainBackend, layout, outcome: logisticOutcome, copies };
  const exact = fitByEm(model, { leastGain: 1e-8 });
  const covariances = slopeCovariances(model, observedInformation(model, exact), [...exact.parameters.keys()]);
  const pairs = layout.terms.slice(1).map(({ name, scale }, index) => {
    const { estimate, se } = estimates.find(({ term }) => term === name);
    const exactSe = Math.sqrt(covariances.data[(index + 1) * (covariances.columns + 1)]) / scale;
    return [(estimate - exact.parameters[index + 1] / scale) / exactSe, se / exactSe - 1];
  });
  const common = { method, against: 'our exact EM over 1,024 combinations' };
  const largest = (k) => largestMagnitude(pairs.map((pair) => pair[k]));
  checkFigure({
    ...common,
    what: 'sampled levels, warnings of it',
    obtained: warnings.filter((text) => /sampled/.test(text)).length,
    atLeast: 1,
  });
  checkFigure({ ...common, what: 'sampled levels, largest distance in SEs', obtained: largest(0), atMost: 0.1 });
  checkFigure({
    ...common,
    what: 'sampled levels, largest relative error of an SE',
    obtained: largest(1),
    atMost: 0.02,
  });
});
