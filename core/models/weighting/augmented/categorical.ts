import type { Matrix } from '../../../compute/matrix';
import type { Term } from '../../design-matrix';
import { FAMILIES } from '../../family';
import { fitGlm, SEPARATION_RIDGE } from '../../glm';
import type { Candidates, CovariateModel, CovariateRows } from './covariate-model';

/** log(p_j / p_0) = x'a_j, which with two levels is logistic regression. Score [z = j] - p_j; information p_j ([j = l] - p_l). */
export function categoricalModel(terms: Term[], values: Float64Array, x: Matrix): CovariateModel {
  const width = terms.length;
  const levels = values.map((value) => 1 + terms.findIndex(({ level }) => level === value));

  function rows(): CovariateRows {
    const chances = new Float64Array(width);
    const write = (k: number, level: number, candidates: Candidates): void => {
      for (let j = 0; j < width; j++) {
        const indicator = level === j + 1 ? 1 : 0;
        candidates.terms[k * width + j] = (indicator - terms[j].centre) / terms[j].scale;
        candidates.scores[k * candidates.stride + j] = indicator - chances[j];
      }
    };
    return {
      count: width + 1,
      propose(predictors, _likelihood, candidates) {
        let largest = 0;
        for (let j = 0; j < width; j++) largest = Math.max(largest, predictors[j]);
        let total = Math.exp(-largest);
        for (let j = 0; j < width; j++) total += chances[j] = Math.exp(predictors[j] - largest);
        for (let j = 0; j < width; j++) chances[j] /= total;
        for (let k = 0; k <= width; k++) {
          write(k, k, candidates);
          candidates.weights[k] = k === 0 ? 0 : predictors[k - 1];
        }
      },
      observe: (row, _predictors, candidates) => write(width + 1, levels[row], candidates),
      inform(_signed, { stride }, information) {
        for (let j = 0; j < width; j++) {
          for (let l = j; l < width; l++) information[j * stride + l] = chances[j] * ((j === l ? 1 : 0) - chances[l]);
        }
      },
    };
  }

  return {
    terms,
    designs: terms.map(() => x),
    continuous: false,
    gaussian: false,
    // Each level against the reference alone (Begg and Gray 1984).
    start(backend, weights) {
      let separated = false;
      const parameters = terms.flatMap((_, j) => {
        const pair = {
          x,
          y: levels.map((level) => Number(level === j + 1)),
          weights: weights.map((weight, row) => (levels[row] === 0 || levels[row] === j + 1 ? weight : 0)),
        };
        const root = fitGlm(backend, FAMILIES.logistic, pair);
        if (root.inverseHessian) return [...root.coefficients];
        separated = true;
        return [...fitGlm(backend, FAMILIES.logistic, pair, { ridge: SEPARATION_RIDGE }).coefficients];
      });
      return { parameters, separated };
    },
    rows,
  };
}
