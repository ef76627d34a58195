import type { Backend } from '../../compute/backend';
import { columnOf, type Matrix } from '../../compute/matrix';
import { buildDesign } from '../../models/design-matrix';
import { groupRows } from '../../models/groups';
import { withoutProjection } from '../../models/sandwich';
import { inBandwidths, ruleOfThumbBandwidth } from '../../models/smoothing/kernel-sums';
import { createSmoother, type Cell } from '../../models/smoothing/smoother';
import {
  certainty,
  chanceEstimator,
  refuseSeparation,
  type ChanceModel,
  type Chances,
} from '../../models/weighting/chance-model';
import { propensityNuisance } from '../../models/weighting/propensity';
import { effectOf, featuresOf, workingModel } from '../../models/weighting/working-model';
import { splitExplainers, type Study } from './study';

export interface Weighting extends Chances {
  /**
   * e_i, whose outer products estimate the variance of the summed `scores`, allowing for pi having been estimated.
   * `dependent` is the part of each score that holds pi.
   */
  influence(scores: Matrix, dependent: Matrix): Matrix;
}

export function chanceModelOf(backend: Backend, study: Study): ChanceModel {
  const { sample, block, seen, explainers, probability, options } = study;
  if (block.length === 0) return certainty(seen.length);
  if (probability) return { kind: 'known', chances: probability.values };
  if (options.propensity === 'shares' || explainers.length === 0) {
    const { categories, numbers } = splitExplainers(study);
    const axes = numbers.map(({ values }) => inBandwidths(values, ruleOfThumbBandwidth(values, 1 / 3)));
    return { kind: 'shares', axes, groups: groupRows(categories, seen.length) };
  }
  const design = buildDesign(explainers);
  const sources = [...explainers.keys()];
  const crossed = sample.family === 'logistic' && options.propensityColumns === null ? sources.slice(1) : [];
  const features = [
    ...featuresOf(design, sources, options.propensityTerms),
    ...crossed.flatMap((source) => effectOf(design, 0, source)),
  ];
  return { kind: 'logistic', model: workingModel(backend, features, design.x) };
}

const OTHER_COLUMNS = 'choose the columns that explain the gaps (option "propensityColumns")';

export function weigh(backend: Backend, problem: { chanceModel: ChanceModel; seen: Float64Array }): Weighting {
  const { chanceModel, seen } = problem;
  const chances = chanceEstimator(backend, problem)();
  refuseSeparation(chances, 'every predictor recorded', OTHER_COLUMNS);
  if (chanceModel.kind === 'known') return { ...chances, influence: (scores) => scores };
  if (chanceModel.kind === 'shares') {
    const isSmoothed = chanceModel.axes.length > 0;
    return { ...chances, influence: (scores) => withLocalMeans(scores, chances.weights, chances.cells!, isSmoothed) };
  }
  const nuisance = propensityNuisance(backend, chanceModel.model.x, seen, chances.propensity!);
  return { ...chances, influence: (scores, dependent) => withoutProjection(backend, scores, nuisance, dependent) };
}

/**
 * Equations 3.20 and 3.23: e = w g + (1 - w) phi, where phi is the weighted local mean of g. A kernel leaves the row's
 * own g out of its phi, without which the test rejects about twice as often as it should.
 */
function withLocalMeans(scores: Matrix, weights: Float64Array, cells: Cell[], leaveOneOut: boolean): Matrix {
  const smoother = createSmoother(cells, weights, leaveOneOut);
  const data = scores.data.slice();
  for (let column = 0; column < scores.columns; column++) {
    const means = smoother.average(columnOf(scores, column).map((score, row) => score / weights[row]));
    means.forEach((mean, row) => (data[row * scores.columns + column] += (1 - weights[row]) * (mean || 0)));
  }
  return { ...scores, data };
}
