import { it } from 'vitest';
import { runAnalysis } from '../../core/analysis/run';
import { ignoreProgress } from '../../core/common/progress';
import { Random } from '../../core/compute/random';
import { selectBackend } from '../../core/compute/select-backend';
import { openTensors, tf } from '../../core/compute/tensors';
import { mean } from '../../core/compute/vector';
import { playGame } from '../../core/methods/recalibrated-wgan/game';
import { scaleTable } from '../../core/methods/recalibrated-wgan/table';
import { Parameters } from '../../core/models/neural/parameters';
import { uniformDesign } from '../support/recording-design';
import { checkFigure } from './figure';

const dataset = uniformDesign({ seed: 1 });
const check = (what, against, obtained, limits) =>
  checkFigure({ method: 'recalibrated-wgan', what: `imputed mean, ${what}`, against, obtained, ...limits });

it.each([
  ['a tilt of 0.7', { delta: 0.7 }, 'simulation, whose missing values average 0.6', { atLeast: 0.57, atMost: 0.63 }],
  ['a tilt of 0', { delta: 0 }, 'simulation, whose recorded values average 0.4', { atLeast: 0.37, atMost: 0.43 }],
  [
    'as published (a known failure)',
    { recording: 'learned' },
    'an independent implementation: 0.393; truly 0.6',
    { atMost: 0.5 },
  ],
])('imputes uniform columns: %s', async (what, options, against, limits) => {
  const roles = { features: dataset.columns.map(({ name }) => name) };
  const { rowOutputs } = await runAnalysis(dataset, { method: 'recalibrated-wgan', roles, options, seed: 1 });
  const fills = dataset.columns.flatMap(({ values }, j) => [
    ...rowOutputs[j].values.filter((_, row) => Number.isNaN(values[row])),
  ]);
  check(what, against, mean(fills), limits);
});

// Weights of pi and 1 - pi, where their reciprocals belong, tilt as the opposite chance would.
it.each([
  ['the true chance', 1, { atLeast: 0.57, atMost: 0.63 }],
  ['uninverted weights, as a control', -1, { atMost: 0.4 }],
])('imputes them given %s', async (what, sign, limits) => {
  await openTensors(selectBackend().backend);
  const random = new Random(1);
  const table = scaleTable(dataset.columns, [], []);
  const parameters = new Parameters(random);
  const idle = parameters.add([1]);
  const logits = (completed) => {
    const missing = completed.mul(0.6).add(0.2);
    return tf.sub(1, missing).div(missing).log().mul(sign).add(idle.tensor);
  };
  const { outputs } = playGame(
    table,
    { parameters, rate: 0, logits },
    { steps: 1000, rate: 0.001 },
    { random, progress: ignoreProgress },
  );
  const means = table.targets.map(({ restore }, j) => mean(Array.from(outputs[j], restore)));
  check(what, 'simulation, whose missing values average 0.6', mean(means), limits);
});
