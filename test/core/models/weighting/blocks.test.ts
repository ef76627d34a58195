import { describe, expect, it } from 'vitest';
import { multiply } from '../../../../core/compute/dense';
import { invert } from '../../../../core/compute/lu';
import { asColumn, fromRows, identity } from '../../../../core/compute/matrix';
import { plainBackend as backend } from '../../../../core/compute/plain-backend';
import { gaussHermite, gaussLaguerre } from '../../../../core/compute/quadrature';
import { Random } from '../../../../core/compute/random';
import { singleThread } from '../../../../core/compute/threads';
import { dot, sum } from '../../../../core/compute/vector';
import { bootstrap, defineCountedBootstrap } from '../../../../core/models/bootstrap';
import { buildDesign } from '../../../../core/models/design-matrix';
import { FAMILIES } from '../../../../core/models/family';
import { solveSignedGlm } from '../../../../core/models/glm';
import { groupRows } from '../../../../core/models/groups';
import { checkLevelsAreSeen, seenIndicator } from '../../../../core/models/weighting/complete-rows';
import { solveEmpiricalLikelihood } from '../../../../core/models/weighting/empirical-likelihood';
import { fitPropensity, inverseWeights } from '../../../../core/models/weighting/propensity';
import { describeWeights } from '../../../../core/models/weighting/weight-findings';
import { featuresOf, workingModel } from '../../../../core/models/weighting/working-model';
import { columnNamed, factorColumn } from '../../../support/columns';
import { expectClose, expectRelative } from '../../../support/expect';
import { loadSample } from '../../../support/sample';

function fit(columns, seen, flexibility = 'main', settings = {}) {
  const design = buildDesign(columns);
  const model = workingModel(backend, featuresOf(design, [...columns.keys()], flexibility), design.x);
  return fitPropensity(backend, model, seen, settings);
}

describe('the propensity model', () => {
  // R's glm, rows 1, 14 and 400; the curve is splines::ns on the same knots.
  it.each([
    ['age,bili,albumin', 'main', 'logistic', [0.625323020727, 0.541613673016, 0.687369005428]],
    ['age,bili,albumin', 'main', 'probit', [0.624430734763, 0.544261390292, 0.687320522797]],
    ['age', 'splines', 'logistic', [0.628422188598, 0.638505676708, 0.71819456228]],
    ['age,albumin,sex', 'interactions', 'logistic', [0.602958470379, 0.102436130901, 0.710633459519]],
  ])('agrees with R on %s: %s, %s', async (names, flexibility, link, expected) => {
    const pbc = await loadSample();
    const seen = seenIndicator([columnNamed(pbc, 'chol')], pbc.rowCount);
    const columns = names.split(',').map((name) => columnNamed(pbc, name));
    const { probabilities } = fit(columns, seen, flexibility, { link });
    expectClose([probabilities[0], probabilities[13], probabilities[399]], expected, 1e-7);
  });

  const site = factorColumn(
    'site',
    Array.from({ length: 90 }, (_, row) => row % 3),
    ['a', 'b', 'c'],
  );
  const seen = site.values.map((level, row) => Number(level === 2 || row < 45));

  it.each(['logistic', 'probit'])('names a level that is always seen, and nears the cell shares: %s', (link) => {
    const { probabilities, separatedBy } = fit([site], seen, 'main', { link });
    expect(separatedBy).toEqual(['site']);
    expectClose(probabilities.subarray(0, 3), [0.5, 0.5, 1], 0.005);
  });

  it('refuses a level that is never seen', () => {
    const never = site.values.map((level) => Number(level !== 1));
    expect(checkLevelsAreSeen([site], never, '"z" recorded')[0].message).toMatch(/"site" is "b" \(30 rows\)/);
    expect(checkLevelsAreSeen([site], seen, '"z" recorded')).toEqual([]);
  });
});

describe('empirical likelihood', () => {
  it('reweights a binary column to a given share, as the binomial likelihood ratio has it', () => {
    const solution = solveEmpiricalLikelihood(backend, asColumn(Float64Array.of(0.9, -0.1)), {
      counts: Float64Array.of(30, 70),
    });
    expectClose(solution.weights, [0.1 / 30, 0.9 / 70], 1e-12);
    expect(solution.logRatio).toBeCloseTo(30 * Math.log(3) + 70 * Math.log(7 / 9), 10);
  });

  it('has no solution where zero is outside the hull', () => {
    expect(solveEmpiricalLikelihood(backend, asColumn(Float64Array.of(1, 2, 0.5)))).toBeUndefined();
    expect(solveEmpiricalLikelihood(backend, asColumn(Float64Array.of(1, 2, 0)))).toBeUndefined();
  });
});

it('solves a logistic equation in which negative weights cancel rows', () => {
  const x = fromRows([0, 0, 0, 1, 1].map((value) => [1, value]));
  const rows = { x, y: Float64Array.of(0, 1, 1, 0, 1), weights: Float64Array.of(4, 3, -2, 1, 2) };
  const coefficients = solveSignedGlm(backend, FAMILIES.logistic, rows);
  expectClose(coefficients, [Math.log(1 / 4), Math.log(8)], 1e-10);
});

it('resamples whole patients', async () => {
  const task = defineCountedBootstrap('test/counts', () => (counts) => counts);
  const patients = groupRows([{ values: Float64Array.of(7, 3, 7, 5, 3) }], 5);
  const settings = { rowCount: 5, patients, draws: 50, random: new Random(1), threads: singleThread };
  const { replicates } = await bootstrap(task, undefined, settings);
  for (const [a, b, c, d, e] of replicates) expect([c, e, a + b + d]).toEqual([a, b, 3]);
  expect(new Set(replicates.map(String)).size).toBeGreaterThan(5);
});

it('warns of poor positivity and uneven weights', () => {
  const seen = Float64Array.of(1, 1, 1, 1, 0);
  const probabilities = Float64Array.of(1, 1, 1, 0.02, 0.5);
  const weights = inverseWeights(seen, probabilities);
  const { statistics, warnings } = describeWeights({ recorded: '"z" recorded', seen, weights, probabilities });
  expect(statistics).toEqual({ effectiveSampleSize: 53 ** 2 / 2503, largestWeight: 50 });
  expect(warnings).toEqual([expect.stringMatching(/^1 row had under a 5%/), expect.stringMatching(/very uneven/)]);
});

it.each([
  [gaussHermite, 3, 4, 3],
  [gaussHermite, 120, 10, 945],
  [gaussLaguerre, 40, 8, 40320],
])('integrates a known moment by quadrature, case %#', (rule, count, power, moment) => {
  const { nodes, weights } = rule(count);
  const powers = nodes.map((x) => x ** power);
  expectRelative([sum(weights), dot(weights, powers)], [1, moment], 1e-10);
});

it('inverts a matrix that is not symmetric', () => {
  const matrix = fromRows([
    [0, 2, 1],
    [1, -1, 0],
    [3, 0, 5],
  ]);
  expectClose(multiply(invert(matrix), matrix).data, identity(3).data, 1e-14);
});
