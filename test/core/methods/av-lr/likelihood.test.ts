import { describe, expect, it } from 'vitest';
import { sigmoid } from '../../../../core/compute/distributions';
import { fromRows, rowOf, zeros } from '../../../../core/compute/matrix';
import { Random } from '../../../../core/compute/random';
import { selectBackend } from '../../../../core/compute/select-backend';
import { openTensors, tf } from '../../../../core/compute/tensors';
import { addScaled, mean, range } from '../../../../core/compute/vector';
import { RowLikelihood } from '../../../../core/methods/av-lr/likelihood';
import { IGNORABLE, modelOf, startFrom, tableOf } from '../../../../core/methods/av-lr/model';
import { VariationalNetwork } from '../../../../core/methods/av-lr/network';
import { drawGaps, stratifiedNoise } from '../../../../core/methods/av-lr/proposal';
import { riskScorer } from '../../../../core/methods/av-lr/risk';
import { forEachRow, sampleRows } from '../../../../core/methods/av-lr/sampled';
import { conditionalsAt } from '../../../../core/models/joint-model/conditionals';
import { expandRows } from '../../../../core/models/joint-model/copies';
import { inModelOrder, layoutOf } from '../../../../core/models/joint-model/layout';
import { logisticOutcome } from '../../../../core/models/joint-model/logistic-outcome';
import { forEachMixture } from '../../../../core/models/joint-model/predict';
import { Noise } from '../../../../core/models/neural/noise';
import { evaluate, valueAndGradients } from '../../../../core/models/neural/optimiser';
import { Units } from '../../../../core/models/neural/units';
import { riskOf } from '../../../../core/models/risk/score';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { numberColumn } from '../../../support/columns';
import { expectClose } from '../../../support/expect';
import { logisticDesign } from '../../../support/recording-design';

// Expected values are one-dimensional integrals, worked out independently: risk 0.58156 and E[x2 | x1, y = 1] 0.08550.
describe('two standard normals with correlation 0.5, b = (0.5, 1, -2), x1 = 1 and x2 missing', () => {
  const layout = layoutOf([numberColumn('x1', [0, 1, NaN]), numberColumn('x2', [NaN, 0, 1])], false);
  const exact = Float64Array.of(0.5, 1, -2, 0, 0, 1, 0.5, 1);
  const table = fromRows([
    [1, 1, NaN, 1],
    [1, 1, 0, 1],
  ]);
  const v = rowOf(table, 0);
  const model = modelOf(layout, IGNORABLE);
  const parameters = startFrom(model, exact, table);
  // Untrained: importance sampling must be right whatever is proposed.
  const encoder = new VariationalNetwork(model, table, parameters, 1, new Random(1)).encoder();

  it('has the right risk and posterior mean by quadrature', () => {
    const copies = expandRows(layout, { x: fromRows([[1, 1, NaN]]), y: Float64Array.of(1), levels: [] });
    const joint = { backend: plainBackend, layout, outcome: logisticOutcome, copies };
    const risks = [];
    forEachMixture(joint, exact, (mixture) => risks.push(riskOf(mixture)));
    const { filled, g, u } = conditionalsAt(joint, exact);
    expectClose([...risks, filled.data[2] + g[0] * u[0]], [0.58156, 0.0855], 1e-4);
  });

  it('has them by sampling', () => {
    const likelihood = new RowLikelihood(model, parameters);
    const noise = stratifiedNoise(2, 50_000, new Random(2));
    likelihood.evaluate(v, [1], drawGaps({ encoder, layout, likelihood }, v, [1], noise));
    expectClose(
      [riskScorer({ model, parameters, encoder }, 100_000)(v), likelihood.completed[1]],
      [0.58156, 0.0855],
      0.01,
    );
  });

  it('lets the gap itself move the risk under MNAR, as a sum over a grid does', () => {
    const selective = modelOf(layout, { columns: ['x2'], drivers: [], byOutcome: true, slope: null });
    const [b, own, byOutcome] = [0.3, -2, 0.8];
    const totals = [0, 1].map((y) =>
      mean(
        Array.from(range(2001), (k) => {
          const x = k / 100 - 10;
          return (
            Math.exp(-((x - 0.5) ** 2) / 1.5) *
            sigmoid((2 * y - 1) * (1.5 - 2 * x)) *
            sigmoid(-b - own * x - byOutcome * y)
          );
        }),
      ),
    );
    const fitted = { model: selective, parameters: Float64Array.of(...parameters, b, own, byOutcome), encoder };
    expectClose([riskScorer(fitted, 20_000)(v)], [totals[1] / (totals[0] + totals[1])], 1e-3);
  });
});

describe('with complete terms, several gaps to a row and a full model of recording', () => {
  const [y, ...predictors] = logisticDesign({ rows: 30, recorded: (_, j) => (j < 3 ? 0.6 : 1), seed: 3 }).columns;
  const columns = inModelOrder(predictors);
  const layout = layoutOf(columns, false);
  const model = modelOf(layout, { columns: ['x1', 'x3'], drivers: ['x2', 'x5'], byOutcome: true, slope: null });
  const table = tableOf(layout, columns, y.values);
  const random = new Random(4);
  const parameters = zeros(1, model.parameterCount).data.map(() => 0.3 * random.normal());
  const network = new VariationalNetwork(model, table, parameters, 2000, random);
  const sampled = sampleRows(model, network.encoder(), parameters, table, 5);
  const totals = (at) => {
    const result = { value: 0, score: new Float64Array(at.length) };
    forEachRow(sampled, at, (_, value, score) => {
      result.value += value;
      addScaled(result.score, 1, score);
    });
    return result;
  };

  it('has the score that finite differences give', () => {
    const moved = (index, step) => totals(parameters.with(index, parameters[index] + step)).value;
    expectClose(
      totals(parameters).score,
      parameters.map((_, index) => (moved(index, 1e-5) - moved(index, -1e-5)) / 2e-5),
      1e-5,
    );
  });

  it("gives the network a bound that nears the same likelihood, with finite differences' gradient", async () => {
    await openTensors(selectBackend().backend);
    const before = tf.memory().numTensors;
    const objective = () => network.objective(new Units(range(table.rows)), new Noise(new Random(6)));
    const [[bound], ...gradients] = evaluate(() => valueAndGradients(network.parameters, objective));
    expectClose([bound], [totals(parameters).value / table.rows], 0.02);

    // The slopes, Lambda and U, each where its gradient is largest.
    for (const place of [4, 5, 6]) {
      const { values } = network.parameters.list[place];
      const sizes = gradients[place].map(Math.abs);
      const index = sizes.indexOf(Math.max(...sizes));
      const held = values[index];
      const [above, below] = [0.01, -0.01].map((step) => {
        values[index] = held + step;
        return evaluate(() => [objective().mean()])[0][0];
      });
      values[index] = held;
      expectClose([(above - below) / 0.02], [gradients[place][index]], 0.01, [sizes[index]]);
    }
    expect(tf.memory().numTensors).toBe(before);
  });
});
