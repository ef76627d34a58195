import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../../../core/compute/random';
import { openTensors, tf } from '../../../../core/compute/tensors';
import { evaluate } from '../../../../core/compute/tensors-replay';
import { range, sum } from '../../../../core/compute/vector';
import { covariateDivergence, waysToFill } from '../../../../core/methods/conditional-vae/covariates';
import { bestGuesses } from '../../../../core/methods/conditional-vae/impute';
import { IndependentModel } from '../../../../core/methods/conditional-vae/independent';
import { chooseInducingPoints } from '../../../../core/methods/conditional-vae/kernel-choice';
import { encodeTables } from '../../../../core/methods/conditional-vae/model';
import { fittedModel, predictMeasurements } from '../../../../core/methods/conditional-vae/predict';
import { ProcessModel } from '../../../../core/methods/conditional-vae/process-model';
import { prepareStudy } from '../../../../core/methods/conditional-vae/study';
import { Noise } from '../../../../core/models/neural/noise';
import { valueAndGradients } from '../../../../core/models/neural/optimiser';
import { Parameters } from '../../../../core/models/neural/parameters';
import { Units } from '../../../../core/models/neural/units';
import { takeRows } from '../../../../core/table/column';
import { placeOfRow } from '../../../../core/table/filled-gaps';
import { longitudinalDesign, MEASUREMENTS } from '../../../support/longitudinal-design';

const { columns, patient, visit } = longitudinalDesign(1, 24);

/** With its starting weights. */
function build(prior, readsMeasurements = true) {
  const study = prepareStudy({ features: columns, patient, visit }, { prior, covariates: ['age', 'arm'] });
  const tables = encodeTables(study.columns, study);
  const parts = [new Parameters(new Random(1)), tables, { latent: 2, units: 4, inducing: 6, readsMeasurements }];
  if (prior === 'independent') return new IndependentModel(...parts);
  const model = new ProcessModel(...parts, chooseInducingPoints(tables.x, 6, new Random(2)));
  model.settle(range(model.unitCount), new Random(3));
  return model;
}

beforeAll(() => openTensors({ name: 'tensorflow' }));

describe('the objective', () => {
  it.each(['independent', 'temporal', 'longitudinal'])('has the gradients of central differences: %s', (prior) => {
    const model = build(prior);
    const { list } = model.parameters;
    const objective = () => model.objective(new Units(range(24)), new Noise(new Random(4), true), false);
    const tensors = tf.memory().numTensors;
    const [, ...gradients] = evaluate(() => valueAndGradients(model.parameters, objective));
    // The decoder, the covariates' encoder, and the latent encoder with the kernel: each along its own gradient.
    const [decoder, covariates] = model.weightCounts;
    const ends = [0, decoder, decoder + covariates, list.length - 1, list.length];
    for (const group of ends.slice(1).map((end, index) => [...range(end)].slice(ends[index]))) {
      const norm = Math.sqrt(sum(group.map((array) => sum(gradients[array].map((value) => value ** 2)))));
      const held = model.parameters.save();
      const [above, below] = [0.005, -0.005].map((step) => {
        for (const array of group)
          gradients[array].forEach((slope, at) => (list[array].values[at] += (step * slope) / norm));
        const [[value]] = evaluate(() => [objective().mean()]);
        model.parameters.restore(held);
        return value;
      });
      expect(Math.abs((above - below) / 0.01 / norm - 1)).toBeLessThan(0.01);
    }
    expect(tf.memory().numTensors).toBe(tensors);
  });

  it('has a covariate divergence of 0 exactly where the covariates are complete', () => {
    const model = build('independent');
    const [divergences] = evaluate(() => {
      const { q, gaps } = model.encode(new Units(range(visit.values.length))).covariates;
      return [covariateDivergence(q, gaps)];
    });
    const isComplete = [...divergences].map((_, row) => !Number.isNaN(columns[0].values[row] + columns[1].values[row]));
    expect([...divergences].map(Math.sign)).toEqual(isComplete.map((complete) => Number(!complete)));
  });

  it('sums over up to 16 ways to fill the categories', () => {
    expect(new Set(waysToFill([2, 2, 4]).map(String)).size).toBe(16);
    expect(waysToFill([2, 3, 3])).toBeUndefined();
  });
});

describe('prediction in plain arrays', () => {
  it.each(['independent', 'temporal'])('agrees with the tensors on rows with no measurement: %s', (prior) => {
    const model = build(prior, false);
    const { x, y } = model.tables;
    const rows = range(y.rowCount).filter((row) => y.columns.every(({ values }) => Number.isNaN(values[row])));
    const { imputation } = bestGuesses(model, columns, 1500, { random: new Random(5), progress() {} });
    const { parameters } = structuredClone(fittedModel(model));
    const predict = (chosen) =>
      predictMeasurements(
        parameters,
        x.columns.map((column) => takeRows(column, chosen)),
      );
    const predictions = predict(rows);
    const pairs = MEASUREMENTS.flatMap((name, place) => {
      const gaps = imputation.find((filled) => filled.name === name);
      const { centre } = y.layout.codecs[place];
      return [...rows].map((row, index) => [
        gaps.fills[placeOfRow(gaps, row)] - centre,
        predictions[place].values[index] - centre,
      ]);
    });
    // Both are Monte Carlo means, so they differ by a small part of their size.
    const size = (of) => Math.sqrt(sum(pairs.map((pair) => of(...pair) ** 2)));
    expect(size((a, b) => a - b) / size((a) => a)).toBeLessThan(0.25);
    expect(predict([rows[3]])[0].values[0]).toBe(predictions[0].values[3]);
  });
});
