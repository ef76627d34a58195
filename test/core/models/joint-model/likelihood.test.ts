import { describe, expect, it } from 'vitest';
import { sigmoid } from '../../../../core/compute/distributions';
import { rowOf } from '../../../../core/compute/matrix';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { normalOutcome } from '../../../../core/models/joint-model/normal-outcome';
import { logisticOutcome } from '../../../../core/models/joint-model/logistic-outcome';
import { expandRows, rowsOf } from '../../../../core/models/joint-model/copies';
import { fitByEm, pointAt } from '../../../../core/models/joint-model/em';
import { expectationsAt } from '../../../../core/models/joint-model/expectations';
import { observedInformation } from '../../../../core/models/joint-model/information';
import { allNormal, inModelOrder, layoutOf, startingParameters } from '../../../../core/models/joint-model/layout';
import { factorColumn, numberColumn } from '../../../support/columns';
import { expectClose } from '../../../support/expect';
import { mixedDesign, normalDesign } from '../../../support/joint-designs';

function modelOf(outcome, y, predictors, arrange = (layout) => layout) {
  const columns = inModelOrder(predictors);
  const layout = arrange(layoutOf(columns, outcome === normalOutcome));
  return { backend: plainBackend, layout, outcome, copies: expandRows(layout, rowsOf(layout, columns, y)) };
}

/** Far from the maximum, so that no term of a derivative vanishes. */
function somewhere(layout) {
  const random = new Random(3);
  return startingParameters(layout).map((value, k) => value + (k < layout.at.lambda ? 1 : 0.15) * random.normal());
}

describe.each([logisticOutcome, normalOutcome])('the $family joint model', (outcome) => {
  const random = new Random(5);
  const [y, ...predictors] = mixedDesign({ rows: 80, missing: 0.3, family: outcome.family, seed: 1 }).columns;
  const noise = (name, missing) =>
    numberColumn(
      name,
      y.values.map(() => (random.uniform() < missing ? NaN : random.normal())),
    );
  const outcomes = y.values.map((value, row) => (row % 9 === 0 ? NaN : value));
  const model = modelOf(outcome, outcomes, [...predictors, noise('w', 0), noise('z3', 0.3)]);
  const parameters = somewhere(model.layout);
  const gradientAt = (at) => expectationsAt(model, at, pointAt(model, at).conditionals).gradient;
  const moved = (k) => [1e-5, -1e-5].map((step) => parameters.with(k, parameters[k] + step));

  it('has the gradient that central differences of its log-likelihood give', () => {
    const differences = parameters.map((_, k) => {
      const [above, below] = moved(k).map((at) => pointAt(model, at).objective);
      return (above - below) / 2e-5;
    });
    expectClose(gradientAt(parameters), differences, 1e-5);
  });

  it('has the information that central differences of that gradient give', () => {
    const information = observedInformation(model, pointAt(model, parameters));
    parameters.forEach((_, k) => {
      const [above, below] = moved(k).map(gradientAt);
      expectClose(
        rowOf(information, k),
        above.map((value, j) => (below[j] - value) / 2e-5),
        1e-4,
      );
    });
  });

  it('climbs to a zero of the gradient, and never falls', () => {
    const [larger, ...others] = mixedDesign({ rows: 300, missing: 0.3, family: outcome.family, seed: 1 }).columns;
    const own = modelOf(outcome, larger.values, others);
    const { trace, converged, parameters: at, conditionals } = fitByEm(own);
    expect(converged).toBe(true);
    expect(Math.min(...trace.slice(1).map((value, k) => value - trace[k]))).toBeGreaterThan(-1e-8);
    expectClose(
      expectationsAt(own, at, conditionals).gradient,
      at.map(() => 0),
      1e-3,
    );
  });
});

it('has the likelihood that summing and integrating its definition gives', () => {
  const columns = [
    numberColumn('w', [0.3, -1, 2, 0.5, 1.1, -0.4]),
    factorColumn('f', [0, 1, NaN, NaN, 1, 0]),
    numberColumn('z', [1, NaN, -0.5, NaN, 2, 0.2]),
  ];
  const y = Float64Array.of(1, 0, 1, 0, NaN, 0);
  const model = modelOf(logisticOutcome, y, columns);
  const parameters = Float64Array.of(0.2, 0.5, -0.7, 1.5, 0.1, 0.4, -0.3, 0.8, -0.2, 0.6);
  const [b0, bw, bf, bz, l0, lw, lf, variance, c0, cw] = parameters;
  const scaled = (k, value) => (value - model.layout.terms[k].centre) / model.layout.terms[k].scale;
  const density = (row, level, z) => {
    const [w, f] = [scaled(1, columns[0].values[row]), scaled(2, level)];
    const normal = Math.exp(-((z - l0 - lw * w - lf * f) ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
    const event = Number.isNaN(y[row]) ? 1 : sigmoid((2 * y[row] - 1) * (b0 + bw * w + bf * f + bz * z));
    return sigmoid((2 * level - 1) * (c0 + cw * w)) * normal * event;
  };
  let expected = 0;
  y.forEach((_, row) => {
    const [level, z] = [columns[1].values[row], columns[2].values[row]];
    let mass = 0;
    for (const one of Number.isNaN(level) ? [0, 1] : [level]) {
      if (!Number.isNaN(z)) mass += density(row, one, scaled(3, z));
      else for (let value = -12; value < 12; value += 0.01) mass += 0.01 * density(row, one, value);
    }
    expected += Math.log(mass);
  });
  expect(pointAt(model, parameters).conditionals.logLikelihood).toBeCloseTo(expected, 9);
});

it('gives the same b with complete columns, a binary one too, conditioned on or inside the normal model', () => {
  const [y, ...predictors] = normalDesign({ rows: 400, seed: 1 }).columns;
  const random = new Random(2);
  const complete = [
    factorColumn(
      'sex',
      y.values.map((event) => Number(random.uniform() < 0.4 + 0.2 * event)),
    ),
    numberColumn(
      'age',
      predictors[0].values.map((value) => (value || 0) + random.normal()),
    ),
  ];
  const [conditioned, inside] = [undefined, allNormal].map((arrange) =>
    fitByEm(modelOf(logisticOutcome, y.values, [...predictors, ...complete], arrange)).parameters.slice(0, 8),
  );
  expectClose(conditioned, inside, 1e-8);
});
