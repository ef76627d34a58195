import { it } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { Random } from '../../core/compute/random';
import { largestMagnitude } from '../../core/compute/vector';
import { factorColumn } from '../support/columns';
import { LINEAR_TRUTH, linearDesign, MIXED_TRUTH, mixedDesign, rolesOf } from '../support/joint-designs';
import { readReferenceData } from '../support/reference-data';
import { hasShared } from '../support/shared';
import { biasAndCoverage } from '../support/simulation';
import { datasetFromColumns } from '../../core/table/dataset';
import { checkAgreement } from './agreement';
import { checkFigure } from './figure';

const method = 'em-linear';
const against = 'simulation with known truth';
const estimate = async (dataset) =>
  (await runAnalysis(dataset, { method, roles: rolesOf(dataset), options: { selection: 'never' } })).estimates;

it.skipIf(!hasShared)('agrees with lavaan', async () => {
  for (const data of ['pbc', 'pima_tr2', 'airquality', 'support2']) {
    const { dataset, reference } = await readReferenceData(data);
    const { outcome, predictors, coefficients: expected, loglik } = reference.fiml;
    const roles = { outcome: [outcome], predictors };
    const { estimates, statistics } = await runAnalysis(dataset, { method, roles, options: { selection: 'never' } });
    const source = { method, against: 'the full-information fit of R’s lavaan 0.6-14' };
    checkAgreement({ ...source, kind: 'linear', data, estimates, expected, tolerance: { estimate: 0.001, se: 1e-4 } });
    const obtained = statistics.logLikelihood;
    checkFigure({ ...source, what: `log-likelihood: ${data}`, obtained, expected: loglik, tolerance: 1e-4 });
  }
});

it.each([0.15, 0.3])('covers with %s of the predictors missing', async (missing) => {
  const { coverages } = await biasAndCoverage(LINEAR_TRUTH, 500, (seed) => estimate(linearDesign({ missing, seed })));
  checkFigure({
    method,
    what: `lowest coverage, ${missing} missing`,
    against,
    obtained: Math.min(...coverages),
    atLeast: 0.92,
  });
});

it('covers with incomplete factors', async () => {
  const { coverages } = await biasAndCoverage(MIXED_TRUTH, 500, (seed) =>
    estimate(mixedDesign({ rows: 500, missing: 0.2, family: 'linear', seed })),
  );
  checkFigure({
    method,
    what: 'lowest coverage, mixed design',
    against,
    obtained: Math.min(...coverages),
    atLeast: 0.92,
  });
});

it('recovers the truth where the missing levels are sampled', async () => {
  const random = new Random(1);
  const { columns } = mixedDesign({ family: 'linear', seed: 1 });
  const skipped = columns[0].values.map(() => Number(random.uniform() < 0.1));
  const flags = Array.from({ length: 9 }, (_, k) =>
    factorColumn(
      `flag${k}`,
      skipped.map((lacks) => (lacks ? NaN : random.integer(2))),
    ),
  );
  const estimates = await estimate(datasetFromColumns([...columns, ...flags]));
  const obtained = largestMagnitude(estimates.map((one, k) => (one.estimate - (MIXED_TRUTH[k] ?? 0)) / one.se));
  checkFigure({ method, what: 'sampled levels, largest error of 15 in SEs', against, obtained, atMost: 3.5 });
});
