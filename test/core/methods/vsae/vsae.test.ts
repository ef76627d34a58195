import { beforeAll, describe, expect, it } from 'vitest';
import { openTensors, tf } from '../../../../core/compute/tensors';
import { chooseBlocks } from '../../../../core/methods/vsae/blocks';
import { SelectiveNetwork } from '../../../../core/methods/vsae/network';
import { evaluate, valueAndGradients } from '../../../../core/models/neural/optimiser';
import { expectClose } from '../../../support/expect';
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
  blocks: [['dose', 'level']],
  latent: 2,
  units: 7,
  hiding: 0.3,
  pseudoTargets: true,
  candidates: 30,
};
const build = (changes) => (parameters, table) =>
  new SelectiveNetwork(parameters, table, { ...ARCHITECTURE, ...changes });

it('gives an observed block a posterior that no other cell can change', () => {
  const { network } = untrained(mixedColumns(), build({}));
  // age; dose and level; visits; sex, which is missing; stage.
  const posterior = (x, known) => evaluate(() => Object.values(network.encode(tf.tensor([x]), tf.tensor([known])).q));
  const first = posterior([1, 0.3, -0.2, 0.5, 0, 1, 0, 0], [1, 1, 1, 1, 0, 1]);
  const second = posterior([0, 0.3, -0.2, -1, 0, 0, 0, 1], [0, 1, 1, 1, 0, 1]);
  first.forEach((values, part) => {
    expect([...values].map((value, entry) => value === second[part][entry])).toEqual(
      [0, 0, 1, 1, 0, 0, 0, 0, 0, 0].map(Boolean),
    );
  });
});

it.each([
  [0, false],
  [0.3, true],
])('with no gaps and hiding of %d, whether the collective encoder learns is %s', (hiding, learns) => {
  const { network, parameters, batch } = untrained(mixedColumns(120, 0), build({ hiding }));
  const gradients = evaluate(() => valueAndGradients(parameters, () => network.objective(batch(), fixedNoise()))).slice(
    1,
  );
  const { hidden, head } = network.collective;
  for (const { weights } of [hidden.layers[0], head.mean, head.scale]) {
    expect(gradients[parameters.list.indexOf(weights)].some((slope) => slope !== 0)).toBe(learns);
  }
});

describe('pseudo-targets', () => {
  it('pass no gradient to the pass that made them', () => {
    const { network, batch } = untrained(mixedColumns(), build({}));
    const apply = network.decoder.apply.bind(network.decoder);
    const [shifts] = evaluate(() => {
      const objective = (both) => {
        const perPass = [both.slice(0, 1), both.slice(1, 1)];
        network.decoder.apply = (input) => apply(input.add(perPass.shift()));
        return network.objective(batch(), fixedNoise()).mean();
      };
      return [tf.grad(objective)(tf.zeros([2]))];
    });
    expect([...shifts].map((slope) => slope !== 0)).toEqual([true, false]);
  });

  it('count from step 300', () => {
    const objective = (pseudoTargets, step) => {
      const { network, batch } = untrained(mixedColumns(), build({ pseudoTargets }));
      return evaluate(() => [network.objective(batch(), Object.assign(fixedNoise(), { step }))])[0];
    };
    expect(objective(true, 299)).toEqual(objective(false, 299));
    expect(objective(true, 300)).not.toEqual(objective(false, 300));
  });
});

it('has the gradient of finite differences', () => {
  expectClose([slopeOverGradient(untrained(mixedColumns(), build({ pseudoTargets: false })))], [1], 1e-2);
});

it('finds blocks, splits a partly observed one, and refuses an overlap', () => {
  expect(chooseBlocks(mixedColumns(), [], true)).toEqual({ blocks: [['dose', 'level']], split: [] });
  expect(chooseBlocks(mixedColumns(), [['sex', 'age'], null], false)).toEqual({ blocks: [], split: [['age', 'sex']] });
  expect(() =>
    chooseBlocks(
      mixedColumns(),
      [
        ['dose', 'level'],
        ['level', 'age'],
      ],
      false,
    ),
  ).toThrow(/"level"/);
});

describe('the method', () => {
  const run = (options) => imputeOnce('vsae', mixedColumns(), { options: { steps: 2, units: 4, ...options } });

  it('exports valid synthetic rows with whole blocks, and says that they are not anonymised', async () => {
    const result = await run({ synthetic: true, block: 'dose,level', block2: 'age,sex' });
    const made = (name) => [...result.rowOutputs.find((column) => column.name === `.synthetic_${name}`).values];
    expect(made('dose').map(Number.isNaN)).toEqual(made('level').map(Number.isNaN));
    expect(new Set(made('stage'))).toEqual(new Set([0, 1, 2, NaN]));
    expect(made('visits').every((count) => Number.isInteger(count) && count >= 0)).toBe(true);
    expect(result.warnings.join()).toMatch(/not anonymised/);
    expect(result.adjustments.join()).toMatch(/"age" and "sex", so it was split/);
    expect(result.notes.join()).toMatch(/published objective fails/);
    expect(exhibitNamed(result, 'Error by block').rows.map(([label]) => label)).toContain('dose and level');
  });

  it('warns against the published objective, and exports no synthetic rows unasked', async () => {
    const { warnings, rowOutputs } = await run({ hiding: false });
    expect(warnings.join()).toMatch(/published objective fails/);
    expect(rowOutputs.filter(({ name }) => name.startsWith('.synthetic'))).toEqual([]);
  });
});
