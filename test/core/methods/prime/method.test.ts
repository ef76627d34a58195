import { describe, expect, it } from 'vitest';
import { crossProduct } from '../../../../core/compute/dense';
import { fromRows, rowOf } from '../../../../core/compute/matrix';
import { Random } from '../../../../core/compute/random';
import { dot, mean, observedMoments, range } from '../../../../core/compute/vector';
import { donorPool } from '../../../../core/methods/prime/donors';
import { completeDesigns } from '../../../../core/methods/prime/impute';
import { reimpute, weightKeeper } from '../../../../core/methods/prime/kept-weights';
import { distancesTo, drawDirections, kernelWeights, metricOf } from '../../../../core/methods/prime/kernel';
import { predictRows } from '../../../../core/methods/prime/predict';
import { buildDesign, termsOf } from '../../../../core/models/design-matrix';
import { takeRows } from '../../../../core/table/column';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose, field } from '../../../support/expect';
import { runPrime, simulatePrime } from '../../../support/prime-design';

/** R 4.2.2: lm(y ~ x), and glmnet 4.1.6 on scale(x) with lambda = 0.15 and standardize = FALSE. */
const R = {
  lm: [-0.2457950095857, 1.973653654443, 0.4852784198439, 0.0542527389373, 0.03547999787055],
  se: [0.4019699348462, 0.1722588191658, 0.05619520796896, 0.0608061611457, 0.08141231027453],
  glmnet: [0.07602232153736, 1.809535134254, 0.4327063869802, 0, 0],
};

const PREVIEW = { intervals: 'least-squares' };

describe('with nothing missing', () => {
  const rows = Array.from({ length: 40 }, (_, row) => row + 1);
  const x = [Math.sin, (i) => 3 * Math.cos(2 * i) + Math.sin(i), (i) => i % 7, Math.sqrt];
  const table = {
    outcome: numberColumn(
      'y',
      rows.map((i) => 2 * x[0](i) + 0.5 * x[1](i) + Math.cos(5 * i) + 0.02 * x[2](i)),
    ),
    predictors: x.map((value, j) => numberColumn(`x${j}`, rows.map(value))),
  };

  it('PRIME is least squares', async () => {
    const { estimates } = await runPrime(table, PREVIEW);
    expectClose(field(estimates, 'estimate'), R.lm, 1e-9);
    expectClose(field(estimates, 'se'), R.se, 1e-9);
  });

  it('SPRIME is the lasso', async () => {
    const { estimates, selected } = await runPrime(table, { form: 'sprime', penalty: 0.15, resamples: 20 });
    expectClose(field(estimates, 'estimate'), R.glmnet, 1e-5);
    expect(selected).toEqual(['x0', 'x1']);
  });
});

/** Unstandardised. With one matched term, unscaled signs give M = 1. */
function impute(rows, bandwidth, { observe = undefined, ...changes } = {}) {
  const columns = rows[0].map((_, j) => numberColumn(`x${j}`, field(rows, j)));
  const design = buildDesign(
    columns,
    columns.map((column) => [{ ...termsOf(column)[0], centre: 0, scale: 1 }]),
  );
  const options = { directions: 10, distribution: 'signs', scaleDirections: false, mostDonors: null, ...changes };
  const pool = donorPool(design, columns, options, new Random(1));
  return completeDesigns(pool, columns, design.x, [bandwidth], observe)[0];
}

describe('the kernel', () => {
  it.each(['normal', 'uniform', 'signs', 'sparse', 'very-sparse'])(
    'is the geometric mean over %s directions',
    (kind) => {
      const random = new Random(1);
      const donors = fromRows(Array.from({ length: 8 }, () => [0, 1, 2, 3].map(() => random.normal())));
      const [row, directions] = [Float64Array.of(0.3, -1, 0.5, 0), drawDirections(30, 4, kind, random)];
      const lines = [...range(30)].map((b) => rowOf(directions, b)).filter((line) => line.some((value) => value !== 0));
      const projections = (line) => [...range(8)].map((donor) => dot(line, rowOf(donors, donor)));
      const literal = [...range(8)].map((donor) =>
        lines.reduce((product, line) => {
          const gap =
            (projections(line)[donor] - dot(line, row)) / observedMoments(projections(line)).standardDeviation;
          return product * Math.exp(-((gap / 0.8) ** 2) / 2) ** (1 / lines.length);
        }, 1),
      );
      const means = [0, 1, 2, 3].map((j) => mean([...range(8)].map((donor) => rowOf(donors, donor)[j])));
      const centred = { ...donors, data: donors.data.map((value, at) => value - means[at % 4]) };
      const metric = metricOf(directions, crossProduct(centred, new Float64Array(8).fill(1 / 7)));
      const weights = new Float64Array(8);
      kernelWeights(distancesTo(donors, metric)(row), 0.8, weights);
      expectClose(
        weights,
        literal.map((weight) => weight / (8 * mean(literal))),
        1e-10,
      );
      expectClose([mean(drawDirections(10_000, 4, kind, random).data.map((value) => value ** 2))], [1], 0.03);
    },
  );

  // Each donor twice, so that there are five.
  const donors = [
    [0, 1],
    [1, 3],
    [3, 10],
  ].flatMap((row) => [row, row]);

  it('gives the value worked by hand, and the nearest donor when narrow', () => {
    expectClose([impute([[1, NaN], ...donors], 1).data[2]], [2.847454], 1e-6);
    expect(impute([[1, NaN], ...donors], 0.001).data[2]).toBe(3);
  });

  it('tends to the mean of the donors, not of the column', () => {
    expectClose([impute([[1, NaN], [NaN, 100], ...donors], 1e6).data[2]], [14 / 3], 1e-9);
  });

  it('gives up the least correlated column, and at last takes the mean', () => {
    const rows = [[1, NaN, 5], ...donors.map((row) => [...row, NaN]), [NaN, NaN, 7]];
    const z = impute(rows, 1);
    expectClose([z.data[2], rowOf(z, 7)[2]], [2.847454, 14 / 3], 1e-6);
  });

  it('samples donors past the limit', () => {
    const counts = [];
    const rows = [[1, NaN], ...Array.from({ length: 200 }, (_, row) => [row % 3, row])];
    const z = impute(rows, 1e6, { mostDonors: 70, observe: (gap) => counts.push(new Set(gap.donors).size) });
    expect(counts).toEqual([70]);
    // The first 70 rows would give 34.5. The standard error is 5.6.
    expectClose([z.data[2]], [99.5], 17);
  });

  it('reuses its weights as if the bootstrap sample had been imputed afresh', () => {
    const random = new Random(2);
    const rows = Array.from({ length: 60 }, (_, row) => [random.normal(), row < 5 ? NaN : random.normal()]);
    const times = Int32Array.from(rows, (_, row) => (row < 5 ? 1 : row % 3));
    const { kept, keep } = weightKeeper(5, 60, random);
    const again = reimpute(impute(rows, 0.5, { observe: keep }), [[1], [2]], kept, times);
    const afresh = impute(
      rows.flatMap((row, place) => Array(times[place]).fill(row)),
      0.5,
    );
    expectClose(again.data.subarray(0, 15), afresh.data.subarray(0, 15), 1e-12);
  });

  it("keeps each donor's expected weight when it must thin them", () => {
    const weights = Float64Array.from(range(40), (donor) => 0.9 ** donor / (10 * (1 - 0.9 ** 40)));
    const { kept, keep } = weightKeeper(4000, 16, new Random(3));
    for (let gap = 0; gap < 4000; gap++) keep({ row: 0, column: 0, donors: range(40) }, weights);
    const shares = new Float64Array(40);
    kept.donors.forEach((donor, at) => (shares[donor] += kept.weights[at] / 4000));
    expectClose(shares, weights, 0.002);
  });
});

describe('on a simulation with known truth', () => {
  const table = simulatePrime({ seed: 1, b: 0, c: 0, nulls: 4 });

  it('selects when that is the question, with frequencies and no p-values', async () => {
    const result = await runPrime(table, { resamples: 20 }, { question: 'selection' });
    expect(result.selected).toEqual(expect.arrayContaining(['x03', 'x11']));
    expect(result.estimates.some((estimate) => 'pValue' in estimate)).toBe(false);
    expect(result.exhibits[0].title).toBe('Selection frequencies');
  });

  it('predicts a row alone as it did in the fit, and rows without an outcome', async () => {
    const outcome = numberColumn('y', table.outcome.values.with(0, NaN));
    const { fitted, rowOutputs, rowsUsed } = await runPrime({ ...table, outcome }, PREVIEW);
    const alone = (row) =>
      predictRows(
        fitted.parameters,
        table.predictors.map((column) => takeRows(column, [row])),
      );
    expect(rowsUsed).toBe(199);
    expectClose(
      [...range(10)].map((row) => alone(row)[0].values[0]),
      rowOutputs[0].values.subarray(0, 10),
      1e-10,
    );
  });

  it('tunes the bandwidth without letting a row be its own donor', async () => {
    const { statistics } = await runPrime(table, { ...PREVIEW, bandwidth: 0.1, tuneBandwidth: true });
    expect(statistics.bandwidth).toBe(0.2);
  });

  it('warns where the outcome drives the gaps, and not under MCAR', async () => {
    expect((await runPrime(simulatePrime({ seed: 1 }), PREVIEW)).warnings.join()).toMatch(/with the outcome/);
    expect((await runPrime(table, PREVIEW)).warnings.join()).not.toMatch(/against MCAR/);
  });

  it('says so when a rare level defeats the bootstrap', async () => {
    const rare = factorColumn(
      'rare',
      Array.from(range(200), (row) => Number(row === 0)),
    );
    const { warnings } = await runPrime({ ...table, predictors: [...table.full.slice(0, 2), rare] }, { resamples: 50 });
    expect(warnings.join()).toMatch(/Too many bootstrap samples/);
  });

  it('refuses a two-valued outcome, and collinear columns unless it selects', async () => {
    const outcome = numberColumn('y', table.outcome.values.map(Math.sign));
    await expect(runPrime({ ...table, outcome })).rejects.toThrow(/measured outcome/);
    const copied = { ...table, predictors: [...table.predictors, { ...table.predictors[0], name: 'copy' }] };
    await expect(runPrime(copied)).rejects.toThrow(/"copy" and "x01".*SPRIME/);
    expect((await runPrime(copied, { form: 'sprime', resamples: 20 })).selected).toContain('x03');
  });
});
