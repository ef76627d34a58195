import { Refusal } from '../../common/refusal';
import { quotedList } from '../../common/words';
import type { Backend } from '../../compute/backend';
import { columnOf, type Matrix } from '../../compute/matrix';
import { buildDesign } from '../../models/design-matrix';
import { groupRows } from '../../models/groups';
import { withoutProjection } from '../../models/sandwich';
import { inBandwidths, ruleOfThumbBandwidth } from '../../models/smoothing/kernel-sums';
import { createSmoother, layOutCells, type Cell } from '../../models/smoothing/smoother';
import { fitPropensity, propensityNuisance, type Propensity } from '../../models/weighting/propensity';
import { effectOf, featuresOf, workingModel, type WorkingModel } from '../../models/weighting/working-model';
import { splitExplainers, type Study } from './study';

/** Where pi, a row's chance of being seen, comes from. Plain data. */
export type ChanceModel =
  | { kind: 'known'; chances: Float64Array }
  | { kind: 'logistic'; model: WorkingModel }
  | { kind: 'shares'; axes: Float64Array[]; groups: Int32Array[] };

export interface Weighting {
  probabilities: Float64Array;
  /** w = d / pi. */
  weights: Float64Array;
  /**
   * e_i, whose outer products estimate the variance of the summed `scores`, allowing for pi having been estimated.
   * `dependent` is the part of each score that holds pi.
   */
  influence(scores: Matrix, dependent: Matrix): Matrix;
}

/** Every chance is 1, which on rows with gaps is the complete-case analysis. */
export function certainty(rowCount: number): ChanceModel {
  return { kind: 'known', chances: new Float64Array(rowCount).fill(1) };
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

/** Gives the weighting for any `counts` of the rows, as in a resample; `influence` is for the rows as they are. */
export function weigher(
  backend: Backend,
  chanceModel: ChanceModel,
  seen: Float64Array,
): (counts?: Float64Array) => Weighting {
  let cells: Cell[] | undefined;
  let whole: Propensity | undefined;
  return (counts) => {
    const weigh = (probabilities: Float64Array): Omit<Weighting, 'influence'> => ({
      probabilities,
      // A seen row that was not drawn can have a share of 0.
      weights: seen.map((isSeen, row) => (isSeen && counts?.[row] !== 0 ? 1 / probabilities[row] : 0)),
    });
    if (chanceModel.kind === 'known') return { ...weigh(chanceModel.chances), influence: (scores) => scores };

    if (chanceModel.kind === 'logistic') {
      const { model } = chanceModel;
      whole ??= refusingSeparation(fitPropensity(backend, model, seen));
      if (counts)
        return {
          ...weigh(fitPropensity(backend, model, seen, { counts, from: whole }).probabilities),
          influence: (scores) => scores,
        };
      const nuisance = propensityNuisance(backend, model.x, seen, whole);
      return {
        ...weigh(whole.probabilities),
        influence: (scores, dependent) => withoutProjection(backend, scores, nuisance, dependent),
      };
    }

    const layout = (cells ??= layOutCells(chanceModel.axes, chanceModel.groups));
    const weighting = weigh(createSmoother(layout, counts ?? new Float64Array(seen.length).fill(1)).average(seen));
    const isSmoothed = chanceModel.axes.length > 0;
    return { ...weighting, influence: (scores) => withLocalMeans(scores, weighting.weights, layout, isSmoothed) };
  };
}

function refusingSeparation(propensity: Propensity): Propensity {
  const names = propensity.separatedBy;
  if (names.length === 0) return propensity;
  throw new Refusal(
    `${quotedList(names)} ${names.length > 1 ? 'tell' : 'tells'} perfectly whether some rows are complete (separation), ` +
      'so their chance of being recorded has no estimate. Merge rare levels, or choose the columns that explain the ' +
      'gaps (option "propensityColumns").',
    names,
  );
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
