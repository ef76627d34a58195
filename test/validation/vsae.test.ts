import { test } from 'vitest';
import { ignoreProgress } from '../../core/common/progress';
import { Random } from '../../core/compute/random';
import { openTensors } from '../../core/compute/tensors';
import { mean, observedMoments } from '../../core/compute/vector';
import { SelectiveNetwork } from '../../core/methods/vsae/network';
import { imputeNetwork } from '../../core/models/neural/impute';
import { fitNetwork } from '../../core/models/neural/network';
import { designG } from '../support/design-g';
import { imputeOnce } from '../support/network';
import { checkFigure } from './figure';

const method = 'vsae';
const against = 'the exact conditional mean';

test('G-MCAR: imputes well with hiding, and generates gaps at the real rate', async () => {
  const [ratios, rates] = [[], []];
  for (const seed of [1, 2]) {
    const design = designG('mcar', seed);
    const { rowOutputs, statistics } = await imputeOnce(method, design.columns, { seed });
    ratios.push(design.scoreColumns(rowOutputs).rmse / design.floor.rmse);
    rates.push(statistics.generatedMissingRate);
  }
  checkFigure({ method, what: 'two-factor design, MCAR, RMSE ratio', against, obtained: mean(ratios), atMost: 1.15 });
  checkFigure({
    method,
    what: 'missing rate of 5,000 generated masks',
    against: 'the design’s 0.3',
    obtained: mean(rates),
    atLeast: 0.25,
    atMost: 0.35,
  });
});

test('G-MCAR: the published objective, trained for 1,500 steps with no early stop, fails that check', async () => {
  await openTensors({ name: 'tensorflow' });
  const design = designG('mcar', 1);
  const architecture = { blocks: [], latent: 4, units: 64, hiding: 0, pseudoTargets: true, candidates: 30 };
  const build = (parameters, table) => new SelectiveNetwork(parameters, table, architecture);
  const context = { random: new Random(1), progress: ignoreProgress };
  const fit = fitNetwork(design.columns, { build }, { steps: 1500, rate: 0.005, heldOut: 0 }, context);
  const obtained = design.score(imputeNetwork(fit, { draws: 30 }, context).single).rmse / design.floor.rmse;
  checkFigure({
    method,
    what: 'two-factor design, MCAR, as published, RMSE ratio (a known failure)',
    against,
    obtained,
    atLeast: 1.15,
  });
});

test('G-MCAR: multiple imputations spread as widely as their mean errs', async () => {
  const { columns, truth } = designG('mcar', 3);
  const m = 20;
  const { imputations } = await imputeOnce(method, columns, { options: { tables: 'multiple', m, refits: 0 } });
  const cells = imputations[0].flatMap(({ name, rows }, place) =>
    Array.from(rows, (row, gap) => {
      const draws = observedMoments(imputations.map((imputation) => imputation[place].fills[gap]));
      return [
        draws.standardDeviation ** 2,
        (draws.mean - truth.find((column) => column.name === name).values[row]) ** 2,
      ];
    }),
  );
  const [variance, error] = [0, 1].map((side) => mean(cells.map((cell) => cell[side])));
  const obtained = Math.sqrt((variance * (1 + 1 / m)) / error);
  checkFigure({
    method,
    what: 'spread of draws / error of their mean',
    against: 'simulation; 1 if calibrated',
    obtained,
    atLeast: 0.9,
    atMost: 1.1,
  });
});
