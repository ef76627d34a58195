import { beforeAll, describe, expect, it } from 'vitest';
import { ignoreProgress } from '../../../../core/common/progress';
import { Random } from '../../../../core/compute/random';
import { openTensors, tf } from '../../../../core/compute/tensors';
import { describeGroups, membershipOf } from '../../../../core/methods/psmvae/groups';
import { PatternSetNetwork } from '../../../../core/methods/psmvae/network';
import { spreadWarnings } from '../../../../core/methods/psmvae/spread';
import { cellKl } from '../../../../core/models/neural/cell-targets';
import { Cells } from '../../../../core/models/neural/cells';
import { imputeNetwork } from '../../../../core/models/neural/impute';
import { EncodedTable, Layout, layoutOf } from '../../../../core/models/neural/layout';
import { evaluate } from '../../../../core/models/neural/optimiser';
import { Parameters } from '../../../../core/models/neural/parameters';
import { twinMeans } from '../../../../core/models/neural/twin-means';
import { gapRows } from '../../../../core/table/filled-gaps';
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

const ARCHITECTURE = { variant: 'shared', groups: 3, latent: 4, units: 7, scale: 'network', pi: 0.5, isWeighted: true };
const build = (changes) => (parameters, table) =>
  new PatternSetNetwork(parameters, table, { ...ARCHITECTURE, ...changes });
const context = () => ({ random: new Random(1), progress: ignoreProgress });

describe('a fixed model: z ~ N(-1, 1) or N(1, 1); x1, x2 | z ~ N(z, 1); x2 missing with probability 0.1 or 0.7', () => {
  function fixedModel(hasMask) {
    const { codecs } = layoutOf(['x1', 'x2'].map((name) => numberColumn(name, [-1, 0, 1])));
    const layout = new Layout(codecs);
    const table = new EncodedTable(layout, [numberColumn('x1', [0.5]), numberColumn('x2', [NaN])]);
    const network = build({ groups: 2, latent: 1 })(new Parameters(new Random(1)), table);
    const byGroup = (values) => tf.tensor(values).reshape([2, 1, -1]);
    network.prior = () => ({ mean: byGroup([-1, 1]), scale: byGroup([1, 1]) });
    // Deliberately not the posterior: the weights must make up for it.
    network.recognise = () => ({
      logShares: tf.tensor([[0.8], [0.2]]).log(),
      posterior: { mean: byGroup([0, 0.5]), scale: byGroup([1, 0.9]) },
    });
    network.decode = (z, copies) => {
      const mean = z.tile([1, 1, 2]);
      const cells = new Cells(layout, { normal: { mean, scale: tf.onesLike(mean) } });
      const logits = byGroup([0, Math.log(0.9 / 0.1), 0, Math.log(0.3 / 0.7)]).tile([copies, 1, 1]);
      return { recorded: cells, unrecorded: cells, maskLogits: hasMask ? logits : undefined };
    };
    return { network, table };
  }

  // By hand: the odds of group 2 are exp(0.5), times 7 with the mask; E[x2 | group] = (mean + 0.5) / 2.
  it.each([
    [true, 0.9203, 0.6703],
    [false, 0.6225, 0.3725],
  ])('with the mask %s, gives the exact membership and imputation', (hasMask, membership, imputation) => {
    const fit = fixedModel(hasMask);
    expectClose(membershipOf(fit, context(), 50_000).probabilities[0], [membership], 0.01);
    expectClose(imputeNetwork(fit, { draws: 100_000 }, context()).single[0].fills, [imputation], 0.01);
  });
});

describe.each(['shared', 'selection'])('variant %s', (variant) => {
  it('has the gradient of finite differences', () => {
    expectClose([slopeOverGradient(untrained(mixedColumns(), build({ variant })))], [1], 1e-2);
  });

  it('is unchanged when the groups’ parameters and noise are permuted', () => {
    // No other axis has length 5, so the groups' axis of each array is known by its length.
    const { network, parameters, batch } = untrained(mixedColumns(), build({ variant, groups: 5 }));
    const random = new Random(4);
    parameters.restore(parameters.save().map((value) => value + 0.2 * random.normal()));
    const objective = (order) => {
      const noise = fixedNoise();
      const feed = noise.feed.bind(noise);
      noise.feed = (shape, fill) => (shape[0] === 5 ? feed(shape, fill).gather(order) : feed(shape, fill));
      return evaluate(() => [network.objective(batch(), noise)])[0];
    };
    const order = [2, 0, 4, 1, 3];
    const before = objective([0, 1, 2, 3, 4]);
    expect(objective(order)).not.toEqual(before);
    for (const { shape, values } of parameters.list.filter((parameter) => parameter.shape.includes(5))) {
      values.set(evaluate(() => [tf.tensor(values.slice(), shape).gather(order, shape.indexOf(5))])[0]);
    }
    expectRelative(objective(order), before, 1e-5);
  });
});

it('has the closed-form divergence for each kind of cell', () => {
  const layout = layoutOf(mixedColumns().filter(({ name }) => !['dose', 'level'].includes(name)));
  const cells = (mean, scale, rate, chance, shares) =>
    new Cells(layout, {
      normal: { mean: tf.tensor([[mean]]), scale: tf.tensor([[scale]]) },
      logRates: tf.tensor([[rate]]).log(),
      binaryLogits: tf.tensor([[chance / (1 - chance)]]).log(),
      classLogits: tf.tensor([shares]).log().add(2),
    });
  const [kl] = evaluate(() => [cellKl(cells(1, 1, 2, 0.2, [0.5, 0.25, 0.25]), cells(0, 2, 4, 0.5, [0.25, 0.25, 0.5]))]);
  const { LN2, log } = Math;
  expectClose(kl, [LN2 - 0.25, 2 - 2 * LN2, 0.2 * log(0.4) + 0.8 * log(1.6), 0.25 * LN2], 1e-5);
});

it('hides a group of under 1%, and warns of restarts that disagree', () => {
  const labelled = (label) => {
    const groups = Float64Array.from({ length: 120 }, (_, row) => label(row));
    return { groups, probabilities: [0, 1, 2].map((group) => groups.map((own) => Number(own === group))) };
  };
  const found = describeGroups(
    mixedColumns(),
    labelled((row) => (row === 0 ? 2 : Number(row >= 80))),
    [labelled((row) => row % 2)],
  );
  expect(exhibitNamed(found, 'Groups').rows.map((row) => row[1])).toEqual([79, 40]);
  expect(found.adjustments[0]).toMatch(/1 group of 3/);
  expect(found.warnings[0]).toMatch(/different groups/);
});

it('stands beside its twin, and exports memberships that sum to one', async () => {
  const options = {
    variant: 'selection',
    steps: 2,
    units: 4,
    candidates: 10,
    restarts: 1,
    tables: 'multiple',
    m: 2,
    refits: 1,
  };
  const result = await imputeOnce('psmvae', mixedColumns(), { options });
  expect(exhibitNamed(result, 'Under MNAR').rows).toHaveLength(5);
  const shares = result.rowOutputs.filter(({ name }) => name.startsWith('.group_probability'));
  expectClose(
    shares[0].values.map((share, row) => share + shares[1].values[row] + shares[2].values[row]),
    new Array(120).fill(1),
    1e-5,
  );
  expect(result.statistics).toHaveProperty('restartAgreement');
});

it('warns of imputed values that lie far from the twin’s', () => {
  const { table } = untrained(mixedColumns(), build({}));
  const age = table.columns[0];
  const warnings = (fill) => {
    const single = [{ name: 'age', rows: gapRows(age), fills: new Float64Array(age.missingCount).fill(fill) }];
    const run = { fit: { table }, imputed: { single, probabilities: new Map() } };
    const twin = { build: build({ variant: 'ignorable' }) };
    return twinMeans(run, twin, { steps: 2, rate: 0.005, candidates: 30 }, context()).warnings.join();
  };
  // Ages have mean 60 and SD 11.
  expect(warnings(60)).not.toMatch(/"age"/);
  expect(warnings(80)).toMatch(/"age"/);
});

it('warns of draws that are too alike', () => {
  const [age] = mixedColumns();
  const rows = gapRows(age);
  const warnings = (spread) =>
    spreadWarnings(
      [age],
      [-spread, spread].map((shift) => [{ name: 'age', rows, fills: new Float64Array(rows.length).fill(60 + shift) }]),
    );
  expect(warnings(10)).toEqual([]);
  expect(warnings(2)[0]).toMatch(/"age" spread under half/);
});

it('refuses variant (a) outside MNAR, and a table with no gaps', async () => {
  await expect(
    imputeOnce('psmvae', mixedColumns(), { mechanism: 'mcar', options: { variant: 'selection' } }),
  ).rejects.toThrow(/Assume MNAR/);
  await expect(imputeOnce('psmvae', mixedColumns(120, 0))).rejects.toThrow(/no pattern of gaps/);
});
