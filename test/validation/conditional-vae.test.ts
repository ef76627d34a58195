import { describe, it } from 'vitest';
import { mean } from '../../core/compute/vector';
import { openTensors } from '../../core/compute/tensors';
import { Random } from '../../core/compute/random';
import { ignoreProgress } from '../../core/common/progress';
import { fitModel } from '../../core/methods/conditional-vae/fit';
import { bestGuesses, drawImputations } from '../../core/methods/conditional-vae/impute';
import { encodeTables } from '../../core/methods/conditional-vae/model';
import { prepareStudy } from '../../core/methods/conditional-vae/study';
import { completedColumn } from '../../core/table/filled-gaps';
import { designG } from '../support/design-g';
import { longitudinalDesign, MEASUREMENTS, rmseOverGaps } from '../support/longitudinal-design';
import { checkFigure } from './figure';

const method = 'conditional-vae';

async function impute(chosen, options, { steps, seed, ...architecture }) {
  await openTensors({ name: 'tensorflow' });
  const study = prepareStudy(chosen, options);
  const context = { random: new Random(seed), progress: ignoreProgress };
  const network = { latent: 4, units: 64, inducing: 32, readsMeasurements: true, ...architecture };
  const { model } = fitModel(encodeTables(study.columns, study), network, { steps, rate: 0.005, heldOut: 0 }, context);
  const complete = (imputation) => study.columns.map((column) => completedColumn(column, imputation));
  return {
    completed: complete(bestGuesses(model, study.columns, 200, context).imputation),
    draw: (m) => drawImputations(model, study.columns, { m, candidates: 200 }, context).map(complete),
  };
}

describe('the conditional autoencoder', () => {
  it('learns missing covariates through the measurements, on design G', async () => {
    const covariates = ['x1', 'x5'];
    const errorOf = async (readsMeasurements) => {
      const errors = [];
      for (const seed of [1, 2, 3]) {
        const design = designG('mcar', seed);
        const settings = { steps: 1500, seed, latent: 2, readsMeasurements };
        const { completed } = await impute({ features: design.columns }, { prior: 'auto', covariates }, settings);
        errors.push(rmseOverGaps(design, completed, covariates));
      }
      return mean(errors);
    };
    const [reading, blind] = [await errorOf(true), await errorOf(false)];
    const what = 'two-factor design, MCAR, covariate RMSE';
    checkFigure({
      method,
      what,
      against: 'an independent implementation: 0.674; the exact conditional mean: 0.609',
      obtained: reading,
      atLeast: 0.58,
      atMost: 0.75,
    });
    checkFigure({
      method,
      what: `${what}, the encoder not reading the measurements`,
      against: 'an independent implementation: 0.923, SD 0.03',
      obtained: blind,
      atLeast: 0.83,
      atMost: 1.02,
    });
  });

  it('fills longitudinal data better with the longitudinal prior than with independent rows', async () => {
    const design = longitudinalDesign(2);
    const chosen = { features: design.columns, patient: design.patient, visit: design.visit };
    const fit = (prior) => impute(chosen, { prior, covariates: ['age', 'arm'] }, { steps: 600, seed: 2 });
    const [independent, longitudinal] = [await fit('independent'), await fit('longitudinal')];
    const [apart, together] = [independent, longitudinal].map(({ completed }) =>
      rmseOverGaps(design, completed, MEASUREMENTS),
    );
    const against = 'simulated truth, whose noise alone gives 0.4';
    checkFigure({
      method,
      what: 'RMSE of the longitudinal prior',
      against,
      obtained: together,
      atLeast: 0.38,
      atMost: 0.52,
    });
    checkFigure({
      method,
      what: 'that, over the RMSE of independent rows',
      against,
      obtained: together / apart,
      atMost: 0.8,
    });

    // A true value that is exchangeable with 9 draws lies between their extremes 8 times in 10.
    const draws = longitudinal.draw(9);
    const isInside = MEASUREMENTS.flatMap((name) => {
      const [gappy, full, ...drawn] = [design.columns, design.truth, ...draws].map(
        (all) => all.find((one) => one.name === name).values,
      );
      return [...full].flatMap((value, row) =>
        Number.isNaN(gappy[row])
          ? [Number(drawn.some((one) => one[row] < value) && drawn.some((one) => one[row] > value))]
          : [],
      );
    });
    checkFigure({
      method,
      what: 'share of true values within 9 draws',
      against: 'simulation; 0.8 if calibrated',
      obtained: mean(isInside),
      atLeast: 0.75,
      atMost: 0.85,
    });
  });
});
