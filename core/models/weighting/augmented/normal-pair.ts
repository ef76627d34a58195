import { appendColumns, type Matrix } from '../../../compute/matrix';
import type { Term } from '../../design-matrix';
import type { Candidates, CovariateModel, CovariateRows } from './covariate-model';
import { logRule, PosteriorNodes } from './nodes';
import { fitNormal, standardised } from './normal';

/**
 * Two numbers that are seen together: z1 = x'a1 + s1 e1 and z2 = x'a2 + c z1 + s2 e2. The predictors are x'a1, log s1,
 * x'a2, c and log s2. The outcome informs one direction of (e1, e2); across it the posterior is the prior.
 */
export function normalPairModel(terms: Term[], values: Float64Array[], x: Matrix): CovariateModel {
  const [first, second] = terms.map((term, index) => standardised(values[index], term));

  function rows(nodes: number): CovariateRows {
    const along = new PosteriorNodes(nodes);
    const across = logRule('hermite', Math.min(Math.max(3, Math.ceil(nodes / 2)), 10));
    const count = nodes * across.nodes.length;
    const sd = new Float64Array(2);
    const write = (k: number, z1: number, z2: number, predictors: Float64Array, candidates: Candidates): void => {
      const { scores, stride } = candidates;
      const e1 = (z1 - predictors[0]) / sd[0];
      const e2 = (z2 - predictors[2] - predictors[3] * z1) / sd[1];
      candidates.terms[2 * k] = z1;
      candidates.terms[2 * k + 1] = z2;
      scores[k * stride] = e1 / sd[0];
      scores[k * stride + 1] = e1 * e1 - 1;
      scores[k * stride + 2] = e2 / sd[1];
      scores[k * stride + 3] = (z1 * e2) / sd[1];
      scores[k * stride + 4] = e2 * e2 - 1;
    };
    return {
      count,
      propose(predictors, likelihood, candidates) {
        sd[0] = Math.exp(predictors[1]);
        sd[1] = Math.exp(predictors[4]);
        const { base, slopes } = likelihood;
        const throughFirst = slopes[0] + slopes[1] * predictors[3];
        const length = Math.hypot(throughFirst * sd[0], slopes[1] * sd[1]);
        const cosine = length > 0 ? (throughFirst * sd[0]) / length : 1;
        const sine = length > 0 ? (slopes[1] * sd[1]) / length : 0;
        along.place(likelihood, base + throughFirst * predictors[0] + slopes[1] * predictors[2], length);
        for (let i = 0, k = 0; i < nodes; i++) {
          for (let j = 0; j < across.nodes.length; j++, k++) {
            const z1 = predictors[0] + sd[0] * (cosine * along.nodes[i] - sine * across.nodes[j]);
            const z2 = predictors[2] + predictors[3] * z1 + sd[1] * (sine * along.nodes[i] + cosine * across.nodes[j]);
            write(k, z1, z2, predictors, candidates);
            candidates.weights[k] = along.logWeights[i] + across.weights[j];
          }
        }
      },
      observe: (row, predictors, candidates) => write(count, first[row], second[row], predictors, candidates),
      inform(signed, { terms: z, scores, stride }, information) {
        const precision = 1 / sd[1] ** 2;
        information[0] = 1 / sd[0] ** 2;
        information[2 * stride + 2] = precision;
        for (let k = 0, at = 0; k <= count; k++, at += stride) {
          information[1] += 2 * signed[k] * scores[at];
          information[stride + 1] += 2 * signed[k] * (scores[at + 1] + 1);
          information[2 * stride + 3] += signed[k] * z[2 * k] * precision;
          information[3 * stride + 3] += signed[k] * z[2 * k] ** 2 * precision;
          information[2 * stride + 4] += 2 * signed[k] * scores[at + 2];
          information[3 * stride + 4] += 2 * signed[k] * scores[at + 3];
          information[4 * stride + 4] += 2 * signed[k] * (scores[at + 4] + 1);
        }
      },
    };
  }

  return {
    terms,
    designs: [x, undefined, x, undefined, undefined],
    continuous: true,
    gaussian: true,
    start: (backend, weights) => ({
      parameters: [
        ...fitNormal(backend, x, first, weights),
        ...fitNormal(backend, appendColumns(x, [first]), second, weights),
      ],
    }),
    rows,
  };
}
