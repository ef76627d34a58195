import { beforeAll, describe, it } from 'vitest';
import { ignoreProgress } from '../../core/common/progress';
import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { selectBackend } from '../../core/compute/select-backend';
import { openTensors } from '../../core/compute/tensors';
import { mean, observedMoments } from '../../core/compute/vector';
import { ignorableDesign, nonIgnorableDesign } from '../../core/methods/nimiwae/designs';
import { imputeNetwork } from '../../core/models/neural/impute';
import { fitNetwork } from '../../core/models/neural/network';
import { readDataset } from '../../core/table/read';
import { numberColumn } from '../support/columns';
import { designG } from '../support/design-g';
import { hasShared, sharedPath } from '../support/shared';
import { checkFigure } from './figure';

const ARCHITECTURE = { widths: [64], latent: 2, draws: 5 };
const IMIWAE = ignorableDesign(ARCHITECTURE);
const NIMIWAE = nonIgnorableDesign(ARCHITECTURE, {
  mnarColumns: null,
  drivers: null,
  recording: 'chosen',
  slope: null,
});
const SEEDS = [1, 2, 3];
const figure = (what, against, obtained, range) =>
  checkFigure({ method: 'nimiwae', what, against, obtained, ...range });

/** With the method's default training, early stopping included. */
function impute(columns, design, seed) {
  const context = { random: new Random(100 + seed), progress: ignoreProgress };
  const fit = fitNetwork(columns, design, { steps: 20_000, rate: 0.01 }, context);
  return imputeNetwork(fit, { draws: 200 }, context).single;
}

beforeAll(() => openTensors(selectBackend().backend));

describe('design G', () => {
  it('comes near the exact conditional mean under MCAR', () => {
    const { columns, score, floor } = designG('mcar', 1);
    const ratio = score(impute(columns, IMIWAE, 1)).rmse / floor.rmse;
    figure('two-factor design, MCAR, ignorable model, RMSE ratio', 'the exact conditional mean', ratio, {
      atMost: 1.04,
    });
  });

  it('removes the bias of a column that hides its own high values', () => {
    const tables = SEEDS.map((seed) => designG('self', seed));
    const bias = (design) => mean(tables.map(({ columns, score }, seed) => score(impute(columns, design, seed)).bias));
    figure('self-masked column, bias', 'simulation, 3 seeds', bias(NIMIWAE), { atLeast: -0.08, atMost: 0.08 });
    figure('the same by the ignorable model, as a control', 'simulation, 3 seeds', bias(IMIWAE), { atMost: -0.15 });
  });
});

/** P(observed) = sigmoid(a + 5 z), with a set by bisection for half. */
function hideLowValues({ name, values }, random) {
  const { mean: centre, standardDeviation } = observedMoments(values);
  const chances = (a) => values.map((value) => sigmoid(a + (5 * (value - centre)) / standardDeviation));
  let a = 0;
  for (let step = 8; step > 1e-4; step /= 2) a += mean(chances(a)) < 0.5 ? step : -step;
  return numberColumn(
    name,
    chances(a).map((chance, row) => (random.uniform() < chance ? values[row] : NaN)),
  );
}

describe.skipIf(!hasShared)('banknote, MNAR', () => {
  it('halves the error of the ignorable model', async () => {
    const truth = (await readDataset(sharedPath('data/uci/banknote.csv'))).columns.slice(0, 4);
    const error = (design, seed) => {
      const random = new Random(seed);
      // Variance and entropy.
      const columns = truth.map((column, place) => (place % 3 === 0 ? hideLowValues(column, random) : column));
      const errors = impute(columns, design, seed).flatMap(({ name, rows, fills }) =>
        Array.from(rows, (row, gap) => Math.abs(fills[gap] - truth.find((column) => column.name === name).values[row])),
      );
      return mean(errors);
    };
    const over = (design) => mean(SEEDS.map((seed) => error(design, seed)));
    figure('banknote, MNAR, mean absolute error', 'Lim and others, Table 1: 1.46', over(NIMIWAE), { atMost: 1.7 });
    figure('the same by the ignorable model, as a control', 'Lim and others, Table 1: 3.30', over(IMIWAE), {
      atLeast: 2.7,
    });
  });
});
