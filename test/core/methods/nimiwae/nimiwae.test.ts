import { beforeAll, describe, expect, it } from 'vitest';
import { ignoreProgress } from '../../../../core/common/progress';
import { Random } from '../../../../core/compute/random';
import { selectBackend } from '../../../../core/compute/select-backend';
import { openTensors } from '../../../../core/compute/tensors';
import { evaluate } from '../../../../core/compute/tensors-replay';
import { ignorableDesign, nonIgnorableDesign } from '../../../../core/methods/nimiwae/designs';
import { signWarnings } from '../../../../core/methods/nimiwae/run';
import { fitCodec } from '../../../../core/models/neural/codec';
import { logMeanExp } from '../../../../core/models/neural/densities';
import { imputeNetwork } from '../../../../core/models/neural/impute';
import { EncodedTable, Layout } from '../../../../core/models/neural/layout';
import { Noise } from '../../../../core/models/neural/noise';
import { Parameters } from '../../../../core/models/neural/parameters';
import { Units } from '../../../../core/models/neural/units';
import { numberColumn } from '../../../support/columns';
import { expectClose } from '../../../support/expect';
import { exhibitNamed, imputeOnce, mixedColumns } from '../../../support/network';
import { NETWORK_CHECKS } from '../../../support/neural-checks';

const SMALL = { widths: [8], latent: 2, draws: 3 };
const OWN_VALUE = { mnarColumns: null, drivers: null, recording: 'chosen', slope: null };

beforeAll(() => openTensors(selectBackend().backend), 120_000);

describe.each([
  ['IMIWAE', ignorableDesign(SMALL)],
  ['NIMIWAE', nonIgnorableDesign(SMALL, OWN_VALUE)],
])('%s', (_, design) => {
  it.each(NETWORK_CHECKS)('%s', (_name, check) => check(design));
});

/** z ~ N(0, 1); x1, x2 | z ~ N(z, 1); one row with x1 = 1 and x2 missing. The proposals are wide and off centre. */
function fixedModel(design) {
  const columns = [numberColumn('x1', [1, 0]), numberColumn('x2', [NaN, 0])];
  const asItIs = (name) => ({ ...fitCodec(numberColumn(name, [-1, 1])), spread: 1 });
  const table = new EncodedTable(new Layout([asItIs('x1'), asItIs('x2')]), columns);
  const parameters = new Parameters(new Random(1));
  const network = design.build(parameters, table);
  parameters.restore(new Float32Array(parameters.count));
  const [, encoderMean, , encoderScale, decoderWeights, , , decoderScale] = parameters.list;
  encoderMean.values.fill(0.3);
  encoderScale.values.fill(0.8);
  decoderWeights.values.fill(1);
  decoderScale.values.fill(Math.log(Math.expm1(0.95)));
  network.proposal?.shift.bias.values.fill(0.4);
  network.proposal?.stretch.bias.values.fill(0.3);
  const { single } = imputeNetwork(
    { network, table },
    { draws: 100_000 },
    { random: new Random(2), progress: ignoreProgress },
  );
  const [[bound]] = evaluate(() => {
    const batch = table.batch(new Units(Int32Array.of(0)));
    return [logMeanExp(network.propose(batch, 100_000, new Noise(new Random(3))).logWeights)];
  });
  return [single[0].fills[0], bound];
}

describe('a fixed model', () => {
  const linear = { widths: [], latent: 1, draws: 1 };

  it('gives the imputation and bound of numerical integration when P(x2 observed) = sigmoid(-2 x2)', () => {
    expectClose(fixedModel(nonIgnorableDesign(linear, { ...OWN_VALUE, slope: -2 })), [1.0975, -1.9768], 0.02);
  });

  it('gives the normal conditional mean and log N(1; 0, 2) without the missingness term', () => {
    expectClose(fixedModel(ignorableDesign(linear)), [0.5, -0.25 - 0.5 * Math.log(4 * Math.PI)], 0.02);
  });
});

describe('the method', () => {
  const options = { steps: 4, units: 4, candidates: 10 };

  it('shows the MAR twin, the slopes and the sweep under MNAR', async () => {
    const result = await imputeOnce('nimiwae', mixedColumns(), {
      options: { ...options, mnarColumns: 'dose', slope: -1 },
    });
    expect(exhibitNamed(result, 'Column means').columns.map(({ heading }) => heading)).toContain('IMIWAE (MAR)');
    expect(exhibitNamed(result, 'How recording').rows).toEqual([['dose', -1, 'High values are recorded less often']]);
    expect(exhibitNamed(result, 'Column means as').series[0].points.map(({ x }) => x)).toEqual([-2, -1, 0, 1, 2]);
  });

  it('keeps the best of a thorough search, here with a hidden layer in the missingness model', async () => {
    const thorough = { ...options, steps: 1, search: 'thorough', latent: 2, recording: 'network' };
    const result = await imputeOnce('nimiwae', mixedColumns(), { options: thorough });
    const bounds = exhibitNamed(result, 'Networks tried').rows.map((row) => row[2]);
    expect(bounds).toHaveLength(3);
    expect(result.statistics.bestObjective).toBe(Math.max(...bounds));
  });

  it.each([
    [{ mechanism: 'mar', options: { slope: 1 } }, /only MNAR uses/],
    [{ options: { mnarColumns: 'visits' } }, /no gap to fill in "visits"/],
    [{ options: { mnarColumns: 'sex', slope: 1 } }, /needs a number/],
  ])('refuses %j', (plan, message) => expect(imputeOnce('nimiwae', mixedColumns(), plan)).rejects.toThrow(message));

  it('warns when restarts disagree on the sign of a slope', () => {
    const fits = (...slopes) =>
      slopes.map((slope) => ({
        network: { recording: { ownSlope: () => slope } },
        table: { columns: [{ name: 'dose' }] },
      }));
    expect(signWarnings(fits(1, -1), [0])[0]).toMatch(/disagree.*"dose"/);
    expect(signWarnings(fits(1, 0.2), [0])).toEqual([]);
  });
});
