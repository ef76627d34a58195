import { test } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { plainBackend } from '../../core/compute/plain-backend';
import { selectBackend } from '../../core/compute/select-backend';
import { readDataset } from '../../core/table/read';
import { fixturePath } from '../support/cluster-design';
import { checkFigure } from './figure';

// Longley (1967), in the units of NIST's Statistical Reference Datasets, with NIST's certified values: B0 to B6.
const COEFFICIENTS = [
  -3482258.63459582, 15.0618722713733, -0.035819179292591, -2.02022980381683, -1.03322686717359, -0.0511041056535807,
  1829.15146461355,
];
const STANDARD_ERRORS = [
  890420.383607373, 84.9149257747669, 0.0334910077722432, 0.488399681651699, 0.214274163161675, 0.22607320006937,
  455.478499142212,
];
const RESIDUAL_SD = 304.854073561965;
const R_SQUARED = 0.995479004577296;

// The fit solves the normal equations of standardised columns, whose condition number is 12,220. Rounding over 16 rows
// can move the solution by 16 x 12,220 x 2^-53 = 2e-11 of its length, which is 60 times its smallest element.
const RELATIVE_TOLERANCE = 1e-9;

const roles = { outcome: ['y'], predictors: ['x1', 'x2', 'x3', 'x4', 'x5', 'x6'] };

test.for(['tensorflow', 'cpu'])('Longley on the %s backend', async (name, { skip }) => {
  const backend = name === 'cpu' ? plainBackend : selectBackend().backend;
  skip(backend.name !== name);
  const dataset = await readDataset(fixturePath('longley.csv'));
  const { estimates, statistics } = await runAnalysis(dataset, { method: 'complete-case', roles }, { backend });
  const check = (what, obtained, expected) =>
    checkFigure({
      method: 'linear-solver',
      what: `Longley, ${name} backend, ${what}`,
      against: 'NIST StRD’s certified value, to nine digits',
      obtained,
      expected,
      tolerance: RELATIVE_TOLERANCE * Math.abs(expected),
    });
  COEFFICIENTS.forEach((expected, k) => check(`coefficients: B${k}`, estimates[k].estimate, expected));
  STANDARD_ERRORS.forEach((expected, k) => check(`standard errors: B${k}`, estimates[k].se, expected));
  check('residual SD', statistics.residualSd, RESIDUAL_SD);
  check('R²', statistics.rSquared, R_SQUARED);
});
