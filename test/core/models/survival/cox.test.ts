import { expect, it } from 'vitest';
import { diagonal, fromRows } from '../../../../core/compute/matrix';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { breslowBaseline, fitCox } from '../../../../core/models/survival/cox';
import { expectClose } from '../../../support/expect';

const rowsOf = (patients) => ({
  x: fromRows(patients.map(({ x }) => x)),
  times: Float64Array.from(patients, ({ time }) => time),
  events: Float64Array.from(patients, ({ event }) => event),
  weights: Float64Array.from(patients, ({ weight }) => weight),
});
const patients = Array.from({ length: 40 }, (_, index) => index + 1).map((i) => ({
  x: [Math.sin(i), Math.cos(i * i)],
  time: 1 + ((i * 7) % 9),
  event: Number(i % 3 > 0),
  weight: 0.25 + (i % 5) / 2,
}));

// R, survival 3.5.3: coxph(weights = w, ties = ..., robust = FALSE). Coefficients, variances, then both log-likelihoods.
const R = {
  efron: [-0.07490145420124, 0.0749394283473, 0.05581878326338, 0.09784720902936, -91.02490475549, -90.94482818347],
  breslow: [-0.06389095128098, 0.1010892607891, 0.0577418504435, 0.09379266001215, -97.46100024635, -97.36864880424],
};

it.each(['efron', 'breslow'] as const)('matches coxph with case weights and %s ties', (ties) => {
  const fit = fitCox(plainBackend, rowsOf(patients), { ties });
  const figures = [...fit.coefficients, ...diagonal(fit.inverseHessian), fit.nullLogLikelihood, fit.logLikelihood];
  expectClose(figures, R[ties], 1e-8);
});

it("matches R's basehaz(centered = FALSE)", () => {
  const { times, hazards } = breslowBaseline(plainBackend, rowsOf(patients), Float64Array.from(R.breslow.slice(0, 2)));
  expect(times).toEqual([2, 3, 5, 6, 8, 9]);
  const expected = [
    0.1398159666027, 0.2443671820957, 0.4061033919608, 0.6755794843744, 1.1991608989486, 2.1594415525811,
  ];
  expectClose(hazards, expected, 1e-10);
});

it('is unchanged by rows whose signed weights cancel', () => {
  const extra = patients.slice(0, 15).map((patient) => ({ ...patient, x: patient.x.toReversed() }));
  const rows = rowsOf([...patients, ...extra, ...extra.map((patient) => ({ ...patient, weight: -patient.weight }))]);
  const fit = fitCox(plainBackend, rows, { ties: 'breslow' });
  expectClose([...fit.coefficients, ...diagonal(fit.inverseHessian)], R.breslow.slice(0, 4), 1e-8);
  expect(() => fitCox(plainBackend, rows)).toThrow(/Breslow/);
});
