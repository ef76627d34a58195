import { describe, expect, it } from 'vitest';
import { crossProduct } from '../../../../core/compute/dense';
import { sigmoid } from '../../../../core/compute/distributions';
import { fromRows } from '../../../../core/compute/matrix';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { dot, sum } from '../../../../core/compute/vector';
import { discriminantLogOdds } from '../../../../core/methods/multistage/least-squares';
import { tippingPoint } from '../../../../core/methods/multistage/sensitivity';
import { fitCox } from '../../../../core/models/survival/cox';
import { expectClose } from '../../../support/expect';
import {
  coxRow,
  designOf,
  hide,
  meanPopulation,
  normalRow,
  simulate,
  stagesOf,
} from '../../../support/multistage-design';

const VARIANTS = ['weighting', 'imputation', 'multiplyRobust'];

/** The completed rows as objects, in the file's units. */
function listRows({ subjects, rows }, variant, tilt = 0) {
  const { x, weights, owners } = rows(variant, tilt);
  return Array.from(weights, (weight: number, row) => ({
    weight,
    owner: owners[row],
    x: subjects.design.terms
      .slice(1, x.columns)
      .map(({ centre, scale }, k) => centre + scale * x.data[row * x.columns + k + 1]),
  }));
}
const average = (rows, value) => sum(rows.map((row) => row.weight * value(row))) / sum(rows.map((row) => row.weight));

describe('identities', () => {
  const patients = simulate(600, 1, coxRow);
  const cox = stagesOf(designOf('survival', patients));

  it('weighting is a Cox fit to the complete rows with case weights L', () => {
    const rows = [...cox.subjects.complete].map((row) => patients[row]);
    const { coefficients } = fitCox(
      plainBackend,
      {
        x: fromRows(rows.map(({ x1, x2 }) => [x1, x2])),
        times: Float64Array.from(rows, ({ time }) => time),
        events: Float64Array.from(rows, ({ y }) => y),
        weights: Float64Array.from(rows, (_, index) => 1 + sum(cox.models.odds.map((odds) => odds.of(index)))),
      },
      { ties: 'breslow' },
    );
    expectClose(cox.estimates('weighting'), coefficients, 1e-8);
  });

  it.each([0, 0.7])('imputed and multiply robust weights total the rows, at a tilt of %d', (tilt) => {
    for (const stages of [cox, stagesOf(designOf('regression', simulate(600, 1, normalRow('linear'))))]) {
      expectClose(
        VARIANTS.slice(1).map((variant) => sum(stages.rows(variant, tilt).weights)),
        [600, 600],
        1e-8,
      );
    }
  });

  it.each([
    [0, {}],
    [0.7, {}],
    [0, { borrowFirst: 0.5, borrowSecond: 0.2 }],
  ])('saturated models give each cell one weight, at a tilt of %d with %o', (tilt, options) => {
    const rows = simulate(3000, 2, normalRow('logistic')).map((row) => ({
      ...row,
      ...Object.fromEntries(['x1', 'x2'].map((name) => [name, (1 + Math.sign(row[name])) / 2])),
    }));
    const stages = stagesOf(designOf('regression', rows), { oddsModel: 'byOutcome', ...options });
    const [first, ...others] = VARIANTS.map((variant) => {
      const cells = new Float64Array(8);
      for (const { x, owner, weight } of listRows(stages, variant, tilt))
        cells[Math.round(4 * x[0] + 2 * x[1]) + rows[owner].y] += weight;
      return cells;
    });
    for (const cells of others) expectClose(cells, first, 1e-8);
  });
});

// The figures are exact calculations.
it.each([
  [{}, [0.476894, 0.476894, 0.476894, 0.341396]],
  [{ odds: 'constant' }, [0.341915, 0.476894, 0.476894, 0.341396]],
  [{ imputation: 'none' }, [0.476894, 0.480021, 0.476894, 0.341396]],
])('finds the mean of an exact population, with wrong models %o', (wrong, expected) => {
  const { estimates } = stagesOf(designOf('mean', meanPopulation()), { adjustmentModel: 'interactions' }, wrong);
  expectClose(
    [...VARIANTS, 'completeCases'].map((variant) => estimates(variant)[0]),
    expected,
    1e-6,
  );
});

describe('departures from the assumption', () => {
  const completions = (stages, subject, tilt = 0) =>
    listRows(stages, 'imputation', tilt).filter(({ owner }) => owner === subject);

  it("a tilt of log((1 - zeta) / zeta) is the paper's binary zeta", () => {
    const rows = simulate(400, 1, coxRow);
    const [stages, zeta] = [stagesOf(designOf('survival', rows)), 0.3];
    const subject = rows.findIndex(({ x1 }) => Number.isNaN(x1));
    const [p, tilted] = [0, Math.log((1 - zeta) / zeta)].map((tilt) =>
      average(completions(stages, subject, tilt), ({ x }) => x[0]),
    );
    expect(tilted).toBeCloseTo((p * (1 - zeta)) / (p + zeta - 2 * p * zeta), 10);
  });

  // Only the first patient has gaps: in a factor and in two numbers that depend on it and on each other.
  const mixed = simulate(300, 3, (random) => {
    const group = random.integer(3);
    const x1 = 0.6 * group + random.normal();
    const x2 = 0.7 * x1 + random.normal();
    return { group, x1, x2, y: x2 + 2 * random.normal() };
  });
  const lacking = (names) =>
    designOf('regression', mixed.with(0, { ...mixed[0], ...Object.fromEntries(names.map((name) => [name, NaN])) }), [
      'group',
      'x1',
      'x2',
    ]);

  it('the exact tilt of levels and numbers is the reweighting of many untilted draws', () => {
    const stages = stagesOf(lacking(['group', 'x1', 'x2']), {}, { draws: 30_000 });
    const scales = stages.subjects.design.terms
      .slice(1, 5)
      .map(({ level, scale }) => (level === undefined ? scale : 1));
    const reweighted = completions(stages, 0).map((row) => ({
      ...row,
      weight: row.weight * Math.exp(0.4 * sum(row.x.map((value, k) => value / scales[k]))),
    }));
    const means = (rows) => scales.map((_, k) => average(rows, ({ x }) => x[k]));
    expectClose(means(completions(stages, 0, 0.4)), means(reweighted), 0.02);
    expect(means(reweighted)[3] - means(completions(stages, 0))[3]).toBeGreaterThan(0.5);
  });

  it('a pull turns N(mu, s^2) into N(mu / k, s^2 / k) about its reference', () => {
    const [plain, pulled] = [{}, { pull: 2, pullTowards: 5 }].map((options) => {
      const stages = stagesOf(lacking(['x1']), options, { draws: 4000 });
      const rows = completions(stages, 0);
      const mean = average(rows, ({ x }) => x[2]);
      return {
        mean,
        variance: average(rows, ({ x }) => (x[2] - mean) ** 2),
        scale: stages.subjects.design.terms[3].scale,
      };
    });
    const k = 1 + (2 * 2 * plain.variance) / plain.scale ** 2;
    expectClose([(plain.mean - 5) / (pulled.mean - 5), plain.variance / pulled.variance], [k, k], 0.05, [k, k]);
  });

  it('the published weights outgrow the rows, where the normalised ones do not', () => {
    // An independent implementation gives 1.50 and 1.000.
    const design = designOf('survival', simulate(20_000, 1, coxRow));
    const totals = [false, true].map(
      (normaliseTilt) => sum(stagesOf(design, { normaliseTilt }).rows('weighting', 1).weights) / 20_000,
    );
    expectClose(totals, [1.5, 1], 0.03);
  });

  it('borrowing recovers a population in which those who lack both are a mixture', () => {
    // Within each y, the three other patterns are tilts of the complete one by what they record.
    const normalise = (weights) => weights.map((weight) => weight / sum(weights));
    let [rows, truth] = [[], 0];
    for (const y of [0, 1]) {
      const complete = normalise([4, 1 + y, 2, 3]);
      const [first, second] = [
        [1, 3, 1, 3],
        [2, 2, 1, 1],
      ].map((tilts) => normalise(complete.map((p, cell) => p * tilts[cell])));
      const both = complete.map((p, cell) => 0.3 * p + 0.5 * first[cell] + 0.2 * second[cell]);
      [complete, first, second, both].forEach((shares, pattern) => {
        rows = rows.concat(
          shares.map((share, cell) => hide({ x1: cell >> 1, x2: cell & 1, y, count: 1e4 * share }, pattern)),
        );
        truth += shares[3] / 8;
      });
    }
    const shareOfBoth = (options) =>
      average(
        listRows(stagesOf(designOf('regression', rows), { oddsModel: 'byOutcome', ...options }), 'imputation'),
        ({ x }) => x[0] * x[1],
      );
    expect(shareOfBoth({ borrowFirst: 0.5, borrowSecond: 0.2 })).toBeCloseTo(truth, 8);
    expect(Math.abs(shareOfBoth({}) - truth)).toBeGreaterThan(0.005);
  });

  it('interpolates the crossing nearest no tilt', () => {
    const curve = (lowers) => lowers.map((lower, index) => ({ tilt: index - 2, lower, upper: lower + 9 }));
    expect(tippingPoint(curve([-1, 1, 3, -1, -2]))).toBe(0.75);
    expect(tippingPoint(curve([1, 2, 3, 2, 1]))).toBeUndefined();
  });
});

it('takes from least squares the log odds of linear discriminant analysis', () => {
  // Means of 2 and 5, a pooled variance of 4 / 5, and prior odds of 2 to 3.
  const rows = [
    [1, 0],
    [2, 0],
    [3, 0],
    [4, 1],
    [6, 1],
  ].map(([x, level]) => [1, x, (level - 0.1) / 0.7]);
  expectClose(
    discriminantLogOdds(crossProduct(fromRows(rows)), [0, 1], 2, 0.7, 0.4),
    [Math.log(2 / 3) - 3.75 * 3.5, 3.75],
    1e-5,
  );
});

it('recovers known slopes through a hundred patterns, with drawn levels and sampled lenders', () => {
  const names = ['f1', 'f2', 'f3', 'f4', 'x1', 'x2', 'x3'];
  const slopes = Float64Array.of(0.4, 0.8, 0.4, 0.8, 0.4, 0.8, 0.4, 0.8, 0.5, 0.5, 0.5);
  const rows = simulate(3000, 4, (random) => {
    const levels = [0, 1, 2, 3].map(() => random.integer(3));
    const numbers = [0, 1, 2].map((k) => 0.3 * levels[k] + random.normal());
    const y =
      dot(slopes, Float64Array.from([...levels.flatMap((level) => [level === 1, level === 2]), ...numbers], Number)) +
      random.normal();
    const chance = random.uniform() < sigmoid(0.7 * (y - 2)) ? 0.35 : 0;
    return {
      y,
      ...Object.fromEntries(
        [...levels, ...numbers].map((value, k) => [names[k], random.uniform() < chance ? NaN : value]),
      ),
    };
  });
  const { estimates, models, rows: completed } = stagesOf(designOf('regression', rows, names), { draws: 4 });
  expect(models.forms.filter((form) => form === 'discriminant').length).toBeGreaterThan(80);
  expect(sum(completed('multiplyRobust').weights)).toBeCloseTo(3000, 6);
  // Three standard errors of a level's slope.
  for (const variant of VARIANTS.slice(1)) expectClose(estimates(variant).subarray(1), slopes, 0.2);
});
