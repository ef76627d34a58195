import type { Backend } from '../../../compute/backend';
import { multiplyVector } from '../../../compute/dense';
import type { Matrix } from '../../../compute/matrix';
import { dot, sum } from '../../../compute/vector';
import type { Term } from '../../design-matrix';
import type { Scaling } from '../../estimates';
import { FAMILIES } from '../../family';
import { fitGlm } from '../../glm';
import type { Candidates, CovariateModel, CovariateRows } from './covariate-model';
import { PosteriorNodes } from './nodes';

/** With 0 in the gaps. */
export function standardised(values: Float64Array, { centre, scale }: Scaling): Float64Array {
  return values.map((value) => (Number.isNaN(value) ? 0 : (value - centre) / scale));
}

/** The coefficients of least squares, then the log of the maximum likelihood SD. */
export function fitNormal(backend: Backend, x: Matrix, y: Float64Array, weights: Float64Array): number[] {
  const { coefficients } = fitGlm(backend, FAMILIES.linear, { x, y, weights });
  const squares = multiplyVector(x, coefficients).map((fitted, row) => (y[row] - fitted) ** 2);
  return [...coefficients, Math.log(dot(weights, squares) / sum(weights)) / 2];
}

/**
 * v = x'a + s e, where v is z standardised, or with `logScaling`, log z standardised by that. The predictors are x'a and
 * log s, with scores e / s and e^2 - 1.
 */
export function normalModel(term: Term, values: Float64Array, x: Matrix, logScaling?: Scaling): CovariateModel {
  const recorded = standardised(values, term);
  const latent = logScaling ? standardised(values.map(Math.log), logScaling) : recorded;

  function rows(count: number): CovariateRows {
    const rule = new PosteriorNodes(count);
    const state = { sd: 1 };
    const write = (k: number, value: number, e: number, { terms, scores, stride }: Candidates): void => {
      terms[k] = value;
      scores[k * stride] = e / state.sd;
      scores[k * stride + 1] = e * e - 1;
    };
    return {
      count,
      propose(predictors, likelihood, candidates) {
        const sd = (state.sd = Math.exp(predictors[1]));
        const slope = likelihood.slopes[0];
        // The term is origin + reach * e, or origin + reach * exp(growth * e).
        const origin = logScaling ? -term.centre / term.scale : predictors[0];
        const reach = logScaling ? Math.exp(logScaling.centre + logScaling.scale * predictors[0]) / term.scale : sd;
        const growth = logScaling ? logScaling.scale * sd : 0;
        rule.place(likelihood, likelihood.base + slope * origin, slope * reach, growth);
        for (let k = 0; k < count; k++) {
          const e = rule.nodes[k];
          write(k, origin + reach * (logScaling ? Math.exp(growth * e) : e), e, candidates);
          candidates.weights[k] = rule.logWeights[k];
        }
      },
      observe(row, predictors, candidates) {
        write(count, recorded[row], (latent[row] - predictors[0]) / state.sd, candidates);
      },
      inform(signed, { scores, stride }, information) {
        information[0] = 1 / (state.sd * state.sd);
        for (let k = 0; k <= count; k++) {
          information[1] += 2 * signed[k] * scores[k * stride];
          information[stride + 1] += 2 * signed[k] * (scores[k * stride + 1] + 1);
        }
      },
    };
  }

  return {
    terms: [term],
    designs: [x, undefined],
    continuous: true,
    gaussian: !logScaling,
    start: (backend, weights) => ({ parameters: fitNormal(backend, x, latent, weights) }),
    rows,
  };
}
