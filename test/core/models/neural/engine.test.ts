import { beforeAll, describe, expect, it, vi } from 'vitest';
import { ignoreProgress } from '../../../../core/common/progress';
import { Random } from '../../../../core/compute/random';
import { selectBackend } from '../../../../core/compute/select-backend';
import { openTensors, tf } from '../../../../core/compute/tensors';
import { evaluate, feed, Repeated } from '../../../../core/compute/tensors-replay';
import { observedMoments } from '../../../../core/compute/vector';
import { Nimiwae } from '../../../../core/methods/nimiwae/nimiwae';
import { Cells } from '../../../../core/models/neural/cells';
import { layoutOf } from '../../../../core/models/neural/layout';
import { Noise } from '../../../../core/models/neural/noise';
import { valueAndGradients } from '../../../../core/models/neural/optimiser';
import { Parameters } from '../../../../core/models/neural/parameters';
import { train } from '../../../../core/models/neural/train';
import { expectClose } from '../../../support/expect';
import { mixedColumns, untrained } from '../../../support/network';

beforeAll(() => openTensors(selectBackend().backend), 120_000);

describe('replay', () => {
  it('gives the gradients of TensorFlow.js itself at new weights and noise, and frees every handle', () => {
    const build = (parameters, table) => new Nimiwae(parameters, table, { widths: [8], latent: 2, draws: 3 }, {});
    const { parameters, network, batch } = untrained(mixedColumns(), build);
    const noise = new Noise(new Random(1), true);
    const work = () => valueAndGradients(parameters, () => network.objective(batch(), noise));
    const pass = new Repeated(work);
    pass.run();
    pass.run();
    expect(pass.isReplayed).toBe(true);

    parameters.restore(parameters.save().map((value, index) => value + 0.1 * Math.sin(index)));
    const flat = (run) => ((noise.random = new Random(2)), run().flatMap((values) => [...values]));
    expectClose(
      flat(() => pass.run()),
      flat(() => evaluate(work)),
      1e-5,
    );

    const { binding } = tf.backend();
    const live = new Set();
    const note = (id) => (live.add(id), id);
    pass.program.binding = {
      createTensor: (...given) => note(binding.createTensor(...given)),
      executeOp: (...given) => binding.executeOp(...given).map(({ id }) => ({ id: note(id) })),
      deleteTensor: vi.fn((id) => (live.delete(id), binding.deleteTensor(id))),
      tensorDataSync: (id) => binding.tensorDataSync(id),
    };
    pass.run();
    expect(pass.program.binding.deleteTensor).toHaveBeenCalled();
    expect(live.size).toBe(0);
    pass.dispose();
  });

  it.each([
    ['reads a tensor back', (next) => tf.scalar(feed([], () => Float32Array.of(next())).dataSync()[0])],
    ['takes a number from a variable', (next) => tf.scalar(next())],
  ])('runs work afresh that %s', (_, work) => {
    let count = 0;
    const pass = new Repeated(() => [work(() => ++count).mul(2)]);
    expect([1, 2, 3, 4].map(() => pass.run()[0][0])).toEqual([2, 4, 6, 8]);
  });
});

it('draws standard normal noise, and classes as often as their softmax says', () => {
  const layout = layoutOf(mixedColumns().filter(({ name }) => name === 'stage'));
  const noise = new Noise(new Random(4));
  const [normal, shares] = evaluate(() => {
    const classLogits = tf
      .tensor([[0.2, 0.3, 0.5]])
      .log()
      .tile([40_000, 1]);
    return [noise.normal([100_000]), new Cells(layout, { classLogits }).draw(noise).mean(0)];
  });
  const { mean, standardDeviation } = observedMoments(normal);
  expectClose([mean, standardDeviation, ...shares], [0, 1, 0.2, 0.3, 0.5], 0.01);
});

describe('training', () => {
  const run = (objective) => {
    const parameters = new Parameters(new Random(1));
    const weight = parameters.add([1]);
    const task = { parameters, unitCount: 200, objective: () => objective(weight.tensor) };
    return { weight, ...train(task, { steps: 5000, rate: 0.05 }, { random: new Random(1), progress: ignoreProgress }) };
  };

  it('finds the top of a parabola, and stops at 1,000 steps', () => {
    const { weight, steps, converged } = run((w) => w.sub(3).square().add(1).neg());
    expectClose(weight.values, [3], 1e-3);
    expect([steps, converged]).toEqual([1000, true]);
  });

  it('refuses a loss that stays non-finite', () => {
    expect(() => run((w) => w.sub(1).log())).toThrow(/Training broke down/);
  });
});
