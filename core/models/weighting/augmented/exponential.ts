import type { Matrix } from '../../../compute/matrix';
import type { Term } from '../../design-matrix';
import { FAMILIES } from '../../family';
import { fitGlm } from '../../glm';
import type { Candidates, CovariateModel, CovariateRows } from './covariate-model';
import { logRule } from './nodes';

/** A positive z, in units of its mean, with the rate exp(x'a). With t = rate * z the score is 1 - t and the information t. */
export function exponentialModel(term: Term, values: Float64Array, x: Matrix): CovariateModel {
  const relative = values.map((value) => (Number.isNaN(value) ? 1 : value / term.centre));

  function rows(count: number): CovariateRows {
    const { nodes, weights } = logRule('laguerre', count);
    const write = (k: number, value: number, rate: number, { terms, scores, stride }: Candidates): void => {
      terms[k] = ((value - 1) * term.centre) / term.scale;
      scores[k * stride] = 1 - rate * value;
    };
    return {
      count,
      propose(predictors, _likelihood, candidates) {
        const rate = Math.exp(predictors[0]);
        for (let k = 0; k < count; k++) write(k, nodes[k] / rate, rate, candidates);
        candidates.weights.set(weights);
      },
      observe: (row, predictors, candidates) => write(count, relative[row], Math.exp(predictors[0]), candidates),
      inform(signed, { scores, stride }, information) {
        for (let k = 0; k <= count; k++) information[0] += signed[k] * (1 - scores[k * stride]);
      },
    };
  }

  return {
    terms: [term],
    designs: [x],
    continuous: true,
    gaussian: false,
    // The likelihood is Poisson's, for one event in an exposure of z.
    start(backend, weights) {
      const events = { x, y: relative.map(() => 1), offset: relative.map(Math.log), weights };
      return { parameters: [...fitGlm(backend, FAMILIES.poisson, events).coefficients] };
    },
    rows,
  };
}
