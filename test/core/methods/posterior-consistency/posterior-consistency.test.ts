import { beforeAll, describe, expect, it } from 'vitest';
import { openTensors, tf } from '../../../../core/compute/tensors';
import { mean, sum } from '../../../../core/compute/vector';
import { ConsistentNetwork } from '../../../../core/methods/posterior-consistency/network';
import { drawFrom, logDensityAt, slopesFrom } from '../../../../core/methods/posterior-consistency/posterior';
import { rewardsOf } from '../../../../core/methods/posterior-consistency/rewards';
import { Cells } from '../../../../core/models/neural/cells';
import { evaluate } from '../../../../core/models/neural/optimiser';
import { numberColumn } from '../../../support/columns';
import { expectClose, expectRelative } from '../../../support/expect';
import {
  exhibitNamed,
  fixedNoise,
  imputeOnce,
  mixedColumns,
  slopeOverGradient,
  untrained,
} from '../../../support/network';

beforeAll(() => openTensors({ name: 'tensorflow' }));

const ARCHITECTURE = {
  encoder: 'mask',
  hasFlow: false,
  latent: 2,
  units: 7,
  lambda: 1,
  hiding: 0.3,
  keptOnly: false,
  isWeighted: false,
  draws: 1,
};
const build = (changes) => (parameters, table) =>
  new ConsistentNetwork(parameters, table, { ...ARCHITECTURE, ...changes });

/** z ~ N(0, 1) and x_j | z ~ N(z, scale_j), with the exact posterior, whose natural parameters add up over cells. */
function exactModel(scales, draws) {
  const columns = scales.map((_, column) => numberColumn(`x${column + 1}`, [-1, 0, 1]));
  const { network, table } = untrained(columns, build({ latent: 1, draws }));
  const precisions = scales.map((scale) => scale ** -2);
  const byCell = (x, chosen = [...scales.keys()]) =>
    tf.stack([x.mul(precisions), tf.onesLike(x).mul(precisions)], x.rank).gather(chosen, x.rank - 1);
  Object.assign(network.encoder, {
    byCell,
    pool: (x, known) => byCell(x).mul(known.expandDims(-1)).sum(-2),
    posteriorOf(pooled) {
      const [total, precision] = tf.split(pooled, 2, pooled.rank - 1);
      return { mean: total.div(precision.add(1)), scale: precision.add(1).rsqrt() };
    },
  });
  network.decoder.apply = (z) =>
    new Cells(table.layout, { normal: { mean: z.add(scales.map(() => 0)), scale: tf.tensor(scales) } });
  return network;
}

describe('with true posteriors, for x = (1, 2) and S = {1}', () => {
  const terms = (draws, noise) => {
    noise.bernoulli = () => tf.tensor([[0, 1]]);
    return evaluate(() => {
      const batch = { size: 1, x: tf.tensor([[1, 2]]), observed: tf.ones([1, 2]) };
      const { elbo, keptElbo, kl, hiddenTerm, gap } = exactModel([1, 1], draws).terms(batch, noise);
      return [tf.concat([elbo, keptElbo, kl, hiddenTerm, gap])];
    })[0];
  };
  // The two marginal log-densities, the normal KL and the expected log-likelihood, in closed form.
  const EXACT = [-3.387183, -1.515512, 0.286066, -1.585605, 0];

  it('the gap is zero, by a two-point rule that is exact for quadratics', () => {
    expectClose(terms(2, { normal: (shape) => tf.tensor([-1, 1], shape) }), EXACT, 1e-5);
  });

  it('and by 100,000 draws', () => {
    expectClose(terms(100_000, fixedNoise()), EXACT, 0.02);
  });
});

it('rewards a candidate by its mutual information with the target', () => {
  const [rewards] = evaluate(() => {
    const request = { x: tf.zeros([1, 3]), known: tf.zeros([1, 3]), target: 0, candidates: [1, 2] };
    return [rewardsOf(exactModel([1, 0.5, 2]), request, fixedNoise(), 50_000)];
  });
  expectClose(
    rewards,
    [0.5, 2].map((scale) => -0.5 * Math.log(1 - 1 / (2 * (1 + scale ** 2)))),
    0.01,
  );
});

it.each([{}, { isWeighted: true, draws: 5 }, { hasFlow: true }])('hiding nothing gives the plain bound: %o', (base) => {
  const [plain, unhidden] = [{ lambda: 0 }, { hiding: 0 }].map((changes) => {
    const { network, batch } = untrained(mixedColumns(), build({ ...base, ...changes }));
    return evaluate(() => [network.objective(batch(), fixedNoise())])[0];
  });
  expectRelative(unhidden, plain, 1e-5);
});

it.each([
  {},
  { encoder: 'zeros', keptOnly: true },
  { encoder: 'set' },
  { isWeighted: true, draws: 5, ownValue: null },
  { hasFlow: true, lambda: 0 },
])('has the gradient of finite differences: %o', (changes) =>
  expectClose([slopeOverGradient(untrained(mixedColumns(), build(changes)))], [1], 1e-2),
);

it.each(['mask', 'zeros'])('the %s encoder pools the same vectors that rewards add', (encoder) => {
  const { network, batch } = untrained(mixedColumns(), build({ encoder }));
  const [pooled, summed] = evaluate(() => {
    const { x, observed } = batch();
    return [network.encoder.pool(x, observed), network.encoder.byCell(x).mul(observed.expandDims(-1)).sum(1)];
  });
  expectClose(pooled, summed, 1e-5);
});

describe('the flow', () => {
  const LOGITS = [0, 0.3, -0.2, 0.5, -0.5, 0.4, 0, -0.4, 0.2, 0];
  const flow = (logits = tf.tensor([[LOGITS]])) => ({
    mean: tf.tensor([[0.5]]),
    scale: tf.tensor([[2]]),
    slopes: slopesFrom(logits),
  });

  it('has a density that integrates to one, and that its inverse recovers', () => {
    const [density, drawn, inverted] = evaluate(() => {
      const { z, logDensity } = drawFrom(flow(), fixedNoise().normal([200, 1, 1]));
      return [
        logDensityAt(flow(), tf.range(-12, 12, 1 / 512).reshape([-1, 1, 1])).exp(),
        logDensity,
        logDensityAt(flow(), z),
      ];
    });
    expectClose([sum(density) / 512], [1], 1e-3);
    expectClose(inverted, drawn, 1e-4);
  });

  it('has a score of mean zero under itself, as any density must', () => {
    const [score] = evaluate(() => {
      const { z } = drawFrom(flow(), fixedNoise().normal([20_000, 1, 1]));
      return [tf.grad((logits) => logDensityAt(flow(logits), z).mean())(tf.tensor([[LOGITS]]))];
    });
    expectClose(score, new Array(10).fill(0), 0.03);
  });
});

describe('the method', () => {
  const quick = { steps: 2, units: 4, latent: 2, candidates: 10 };
  const run = (options, plan = {}, columns = mixedColumns()) =>
    imputeOnce('posterior-consistency', columns, { options: { ...quick, ...options }, ...plan });

  it('ranks only a patient’s own gaps, and keeps that from reports', async () => {
    const columns = mixedColumns(200).filter(({ name }) => ['age', 'visits', 'sex', 'stage'].includes(name));
    const result = await run({ target: 'stage', base: 'flow', encoder: 'set' }, {}, columns);
    expect(exhibitNamed(result, 'Next measurements').patientLevel).toBe(true);
    expect(exhibitNamed(result, 'Information curve').series[0].points).toHaveLength(4);
    const { values, levels } = result.rowOutputs.find(({ name }) => name === '.next_1');
    values.forEach((level, row) => {
      const gaps = columns.filter((column) => column.name !== 'stage' && Number.isNaN(column.values[row]));
      expect(gaps.length > 0 ? gaps.map(({ name }) => name) : [undefined]).toContain(levels[level]);
    });
  });

  it('under MNAR stands beside its twin', async () => {
    const [[, observed]] = exhibitNamed(await run({}, { mechanism: 'mnar' }), 'Under MNAR').rows;
    expectClose([observed], [mean(mixedColumns()[0].values.filter((value) => !Number.isNaN(value)))], 1e-9);
  });

  it.each([
    [{ target: 'age,sex' }, 'mar', /one column at a time/],
    [{ patientRow: 3 }, 'mar', /option "target"/],
    [{ target: 'age', patientRow: 121 }, 'mar', /has 120 rows/],
    [{ mnarColumns: 'age' }, 'mar', /Assume MNAR/],
    [{ mnarColumns: 'visits' }, 'mnar', /Take out "visits"/],
  ])('refuses %o under %s', (options, mechanism, message) =>
    expect(run(options, { mechanism })).rejects.toThrow(message),
  );

  it('warns above lambda = 1', async () => {
    expect((await run({ lambda: 1.5 })).warnings.join()).toMatch(/not safe to maximise/);
  });
});
