import { describe, expect, it } from 'vitest';
import { runAnalysis } from '../../../../core/analysis/run';
import { weightedQuantiles } from '../../../../core/compute/order-statistics';
import { Random } from '../../../../core/compute/random';
import { tf } from '../../../../core/compute/tensors';
import { dot, mean, range, sum } from '../../../../core/compute/vector';
import { recalibrate, recalibratedDistance } from '../../../../core/methods/recalibrated-wgan/distance';
import { observedRange, scaleColumn } from '../../../../core/methods/recalibrated-wgan/table';
import { tilter } from '../../../../core/methods/recalibrated-wgan/tilt';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../../support/columns';
import { expectClose, field } from '../../../support/expect';
import { uniformDesign } from '../../../support/recording-design';

const random = new Random(1);
const uniforms = (count) => new Float64Array(count).map(() => random.uniform());

// Expected values are identities that can be checked by hand.
describe('the recalibrated distance', () => {
  it('weights recorded values by 1 / pi, and missing ones by 1 / (1 - pi)', () => {
    const weights = recalibrate([0.5, 0.25, 0.25], true);
    expectClose(weights, [0.2, 0.4, 0.4], 1e-12);
    expectClose(recalibrate([0.5, 0.75, 0.75], false), [0.2, 0.4, 0.4], 1e-12);
    expect(weightedQuantiles([1, 2, 3], weights, [0.1, 0.5, 0.9])).toEqual([1, 2, 3]);
  });

  it('is the mean gap between sorted values where pi is constant', () => {
    const [recorded, imputed] = [0, 1].map(() => ({ values: uniforms(32), chances: new Float64Array(32).fill(0.3) }));
    const sorted = recorded.values.toSorted();
    const gaps = imputed.values.toSorted().map((value, k) => Math.abs(value - sorted[k]));
    expectClose([recalibratedDistance(recorded, imputed).distance], [mean(gaps)], 1e-6);
  });

  it('has the gradient that finite differences give', () => {
    const [recorded, imputed] = [50, 20].map((count) => ({ values: uniforms(count), chances: uniforms(count) }));
    const { distance, gradient } = recalibratedDistance(recorded, imputed);
    const moved = (value, k) =>
      recalibratedDistance(recorded, { ...imputed, values: imputed.values.with(k, value + 1e-8) }).distance;
    expectClose(
      gradient,
      imputed.values.map((value, k) => (moved(value, k) - distance) / 1e-8),
      1e-6,
    );
  });

  it('has as its target the recorded values weighted by exp(delta z)', () => {
    const values = uniforms(200);
    const scaled = scaleColumn(numberColumn('u', [...values, ...new Array(100).fill(NaN)]), false);
    const weights = scaled.values.slice(0, 200).map((value) => Math.exp((0.7 * value) / scaled.standardDeviation));
    const missingMean = dot(weights, values) / sum(weights);
    const found = tilter(scaled)(0.7);
    expectClose([found.missingMean, found.mean], [missingMean, (2 * mean(values) + missingMean) / 3], 1e-9);
  });
});

describe('recalibrated-wgan', () => {
  const base = uniformDesign({ rows: 300, columns: 4, seed: 2 });
  const from = (name, change) => columnNamed(base, name).values.map(change);
  const ordinal = (count) => ({
    ...factorColumn(
      'score',
      from('u2', (value) => Math.floor(count * value)),
      Array.from(range(count), String),
    ),
    type: 'ordinal',
  });
  const dataset = withColumns(
    base,
    numberColumn(
      'visits',
      from('u1', (value) => Math.floor(400 * value ** 6)),
      'count',
    ),
    ordinal(10),
    factorColumn(
      'site',
      from('u3', (value) => Math.floor(3 * value)),
      ['a', 'b', 'c'],
    ),
  );
  const roles = { features: ['u0', 'visits', 'score'], auxiliary: ['site'] };
  const run = (options, table = dataset) =>
    runAnalysis(table, { method: 'recalibrated-wgan', roles, options: { steps: 25, ...options }, seed: 1 });

  it('fills numbers, counts and scores within their observed ranges, and gives nothing to pool', async () => {
    const result = await run({ delta: 1, mnarColumns: 'u0' });
    expect(field(result.rowOutputs, 'name')).toEqual(roles.features);
    for (const filled of result.rowOutputs) {
      expect(observedRange(filled)).toEqual(observedRange(columnNamed(dataset, filled.name)));
      expect(filled.values.every(Number.isInteger)).toBe(filled.name !== 'u0');
    }
    expect(result.imputations).toBeUndefined();
    expect(result.exhibits[1].rows.map((row) => row[3])).toEqual(['1', '0', '0']);
    expect(result.warnings.slice(0, 2).join()).toMatch(/assumed, not learned.*regression/);
    expect(result.notes.join()).toMatch(/identifies nothing/);
    expect(result.adjustments.join()).toMatch(/"visits".*logarithm/);
    expect(field(result.exhibits, 'title')).toContain('Hide and recover');

    const tensors = tf.memory().numTensors;
    expect((await run({ recording: 'learned' })).warnings[0]).toMatch(/identifies nothing/);
    expect(tf.memory().numTensors).toBe(tensors);
  });

  it.each([
    ['values beyond a detection limit', { detectionLimit: true }, dataset, /detection limit/],
    ['a tilt with a learned recording', { recording: 'learned', delta: 1 }, dataset, /takes no tilt/],
    ['a score of few levels', {}, withColumns(dataset, ordinal(5)), /"score" has under 9 levels/],
  ])('refuses %s', (_, options, table, message) => expect(run(options, table)).rejects.toThrow(message));

  it('refuses a regression', async () => {
    const plan = { method: 'recalibrated-wgan', roles: { outcome: ['u0'], predictors: ['u1'] } };
    await expect(runAnalysis(dataset, plan)).rejects.toThrow(/outcome/i);
  });
});
