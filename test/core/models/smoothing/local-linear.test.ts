import { describe, expect, it } from 'vitest';
import { Random } from '../../../../core/compute/random';
import { layOutLocally, localLinear } from '../../../../core/models/smoothing/local-linear';
import { plugInBandwidth } from '../../../../core/models/smoothing/plug-in-bandwidth';
import { expectClose, expectRelative } from '../../../support/expect';
import { simulateCurve, simulateSeveral } from '../../../support/partially-linear-design';
import { literalSmooth } from '../../../support/partially-linear-figures';

describe.each([1, 2])('local linear regression on %i axes', (dimensions) => {
  const random = new Random(1);
  const draw = (value) => Float64Array.from({ length: 200 }, (_, row) => value(row));
  const axes = Array.from({ length: dimensions }, () => draw(() => 1.5 * random.normal()));
  const weights = draw(() => (random.uniform() < 0.3 ? 0 : 1 + random.uniform()));
  const values = draw((row) => Math.sin(axes[0][row]) + axes.at(-1)[row] + 0.3 * random.normal());
  const literal = literalSmooth(axes, weights, values);

  it('is a weighted regression at each row, in a widened window where sources are few', () => {
    const gappy = values.map((value, row) => (weights[row] > 0 ? value : NaN));
    const { fits, widened } = localLinear(layOutLocally(axes), weights, [gappy]);
    expectClose(fits[0], literal, 1e-10);
    expect(widened).toBeGreaterThan(0);
    expect(widened).toBeLessThan(200);
  });

  it('moves by under a tenth of the noise when binned', () => {
    expectClose(localLinear(layOutLocally(axes, { sums: 'binned' }), weights, [values]).fits[0], literal, 0.03);
  });
});

it('takes the mean of sources that lie in one place, for them and for a row far away', () => {
  const axis = Float64Array.of(...Array(12).fill(0), 5);
  const weights = axis.map((position) => Number(position === 0));
  const { fits } = localLinear(layOutLocally([axis]), weights, [axis.map((_, row) => row)]);
  expectClose(fits[0], Array(13).fill(5.5), 1e-9);
});

describe('the plug-in bandwidth', () => {
  it('is within 1% of KernSmooth::dpill 2.23', () => {
    const tables = [simulateSeveral({ seed: 1, rows: 300 }), simulateCurve({ seed: 1 })];
    expectRelative(
      tables.map(({ z, y }) => plugInBandwidth(z.values, y.values)),
      [0.3258266, 0.06010642],
      0.01,
    );
  });

  it('is undefined for three distinct positions', () => {
    const { y } = simulateCurve({ seed: 1 });
    const positions = y.values.map((_, row) => row % 3);
    expect(plugInBandwidth(positions, y.values)).toBeUndefined();
  });
});
