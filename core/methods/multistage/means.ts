import type { Backend } from '../../compute/backend';
import { asColumn } from '../../compute/matrix';
import { dot, sum, valuesAt } from '../../compute/vector';
import { FAMILIES, type Family, type FamilyName } from '../../models/family';
import { SEPARATION_RIDGE, solveSignedGlm } from '../../models/glm';
import { evaluateFeatures, featuresOf, workingModel } from '../../models/weighting/working-model';
import type { AdjustmentModel } from './adjustment-model';
import { normalNuisances, type Nuisances } from './normal-cells';
import type { Options } from './options';
import { designRows } from './products';
import type { Solution, StageThree } from './stage-three';
import type { Subjects } from './subjects';

/** Of the recorded outcomes. */
export function plainMean({ y, arms, scaling }: Subjects, counts: Float64Array): Solution {
  return {
    values: Float64Array.of(scaling.centre + (scaling.scale * dot(counts, y)) / dot(counts, arms!)),
    models: [],
  };
}

/**
 * E Y(a) = sum w phi / sum w. With I = 1(A = a), p = P(A = a | x) and m = E(Y | A = a, x):
 *
 *   weighting: phi = I Y / p      regression: phi = m      doubly robust: phi = m + I (Y - m) / p
 *
 * A mean is E Y(1). An effect's estimates are E Y(1) - E Y(0), then each of the two.
 */
export function meansStage(
  backend: Backend,
  subjects: Subjects,
  adjustment: Options['adjustment'],
  model: AdjustmentModel,
): StageThree {
  const { scaling, target } = subjects;
  const arms = subjects.arms!;
  const inUnits = (value: number): number => scaling.centre + scaling.scale * value;
  // Where every outcome is recorded, the predictors have nothing to add.
  if (!arms.includes(0)) return (_, { counts }) => plainMean(subjects, counts);
  const wanted = target === 'mean' ? [1] : [1, 0];
  const fit =
    model === 'normal' ? normalNuisances(subjects, wanted) : regressionNuisances(backend, subjects, wanted, model);

  return (rows, search) => {
    const nuisances = fit(rows, search);
    if (!nuisances) return undefined;
    const { weights, owners } = rows;
    const { chances, outcomes, models } = nuisances;
    const means = wanted.map((arm, index) => {
      let total = 0;
      for (let row = 0; row < owners.length; row++) {
        const inverse = arms[owners[row]] === arm ? 1 / (arm ? chances[row] : 1 - chances[row]) : 0;
        const m = adjustment === 'weighting' ? 0 : inUnits(outcomes[index][row]);
        total +=
          weights[row] * (adjustment === 'regression' ? m : m + inverse * (inUnits(subjects.y[owners[row]]) - m));
      }
      return total / sum(weights);
    });
    return { values: Float64Array.from(target === 'mean' ? means : [means[0] - means[1], ...means]), models, chances };
  };
}

function regressionNuisances(
  backend: Backend,
  subjects: Subjects,
  wanted: readonly number[],
  flexibility: 'main' | 'interactions',
): Nuisances {
  const all = featuresOf(subjects.design, [...subjects.factors.keys()], flexibility);
  const { features } = workingModel(backend, all, designRows(subjects, subjects.complete));
  return (rows, { from, tolerance }) => {
    const x = evaluateFeatures(features, rows.x);
    const [arms, y] = [subjects.arms!, subjects.y].map((values) => valuesAt(values, rows.owners));
    const models: Solution['models'] = [];
    const fitted = (family: Family, outcome: Float64Array, weights: Float64Array): Float64Array | undefined => {
      const last = from?.models[models.length];
      for (const isPenalised of last?.isPenalised ? [true] : [false, true]) {
        const settings = { ridge: isPenalised ? SEPARATION_RIDGE : 0, start: last?.coefficients, tolerance };
        const coefficients = solveSignedGlm(backend, family, { x, y: outcome, weights }, settings);
        if (!coefficients) continue;
        models.push({ coefficients, isPenalised });
        return family.means(backend, backend.multiply(x, asColumn(coefficients)).data);
      }
      return undefined;
    };
    const chances = fitted(FAMILIES.logistic, arms, rows.weights);
    if (!chances) return undefined;
    const outcomes: Float64Array[] = [];
    for (const arm of wanted) {
      const weights = rows.weights.map((weight, row) => (arms[row] === arm ? weight : 0));
      const outcome = fitted(FAMILIES[subjects.family as FamilyName], y, weights);
      if (!outcome) return undefined;
      outcomes.push(outcome);
    }
    return { chances, outcomes, models };
  };
}
