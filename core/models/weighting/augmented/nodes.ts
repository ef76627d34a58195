import { gaussHermite, gaussLaguerre, type Quadrature } from '../../../compute/quadrature';
import type { RowLikelihood } from './likelihood';

const rules = new Map<string, Quadrature>();

/** A rule with the logs of its weights. It is kept, since finding one takes longer than a small fit. */
export function logRule(name: 'hermite' | 'laguerre', count: number): Quadrature {
  let rule = rules.get(name + count);
  if (!rule) {
    const { nodes, weights } = name === 'hermite' ? gaussHermite(count) : gaussLaguerre(count);
    rules.set(name + count, (rule = { nodes, weights: weights.map(Math.log) }));
  }
  return rule;
}

const MOST_STEPS = 60;
/** In posterior SDs. The rule hardly depends on where it is centred. */
const CLOSE_ENOUGH = 0.02;

/**
 * Gauss-Hermite nodes for a standard normal e, moved to its posterior mode and scaled by the curvature there (Liu and
 * Pierce 1994), since nodes on the prior miss the posterior where y nearly determines z.
 */
export class PosteriorNodes {
  readonly nodes: Float64Array;
  readonly logWeights: Float64Array;
  private readonly rule: Quadrature;

  constructor(count: number) {
    this.rule = logRule('hermite', count);
    this.nodes = new Float64Array(count);
    this.logWeights = new Float64Array(count);
  }

  /** The outcome's linear predictor is base + slope * e, or with a `growth`, base + slope * exp(growth * e). */
  place(likelihood: RowLikelihood, base: number, slope: number, growth = 0): void {
    if (this.nodes.length === 0) return;
    let mode = 0;
    let height = -Infinity;
    let curvature = 1;
    let step = 0;
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const e = mode + step;
      const shift = growth === 0 ? slope * e : slope * Math.exp(growth * e);
      const reached = likelihood.at(base + shift) + Math.log(likelihood.factor) - (e * e) / 2;
      if (!(reached >= height)) {
        step /= 2;
        continue;
      }
      const rise = growth === 0 ? slope : growth * shift;
      mode = e;
      height = reached;
      curvature = 1 + likelihood.precision * likelihood.variance * rise * rise;
      step = (likelihood.precision * (likelihood.y - likelihood.mean) * rise - e) / curvature;
      if (step * step * curvature > CLOSE_ENOUGH ** 2) continue;
      mode += step;
      break;
    }
    const spread = 1 / Math.sqrt(curvature);
    const { nodes, weights } = this.rule;
    for (let k = 0; k < nodes.length; k++) {
      const e = (this.nodes[k] = mode + spread * nodes[k]);
      this.logWeights[k] = weights[k] + (nodes[k] * nodes[k] - e * e) / 2;
    }
  }
}
