import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { columnOf } from '../../compute/matrix';
import { risingOrder } from '../../compute/order-statistics';
import { observedMoments, range } from '../../compute/vector';
import { buildDesign, type Term } from '../../models/design-matrix';
import type { Scaling } from '../../models/estimates';
import { standardiseResponse } from '../../models/regression/response';
import { inBandwidths, ruleOfThumbBandwidth } from '../../models/smoothing/kernel-sums';
import { layOutLocally, type LayoutSettings, type LocalLayout } from '../../models/smoothing/local-linear';
import { BIWEIGHT_PER_GAUSSIAN, plugInBandwidth } from '../../models/smoothing/plug-in-bandwidth';
import { certainty, type ChanceModel } from '../../models/weighting/chance-model';
import { featuresOf, workingModel } from '../../models/weighting/working-model';
import type { Options } from './options';
import type { Sample } from './sample';

/** The sample with Y, Z and each term of X standardised. Plain data, so that it can be resampled on other threads. */
export interface Standardised {
  y: Float64Array;
  z: Float64Array;
  /** The rows in rising order of Z. */
  order: Int32Array;
  x: Float64Array[];
  terms: Term[];
  /** The positions in `x` of the block that is missing together. Its values mean nothing where `seen` is 0. */
  block: number[];
  seen: Float64Array;
  /** 1 / the known variance of each row, or 1. */
  precisions: Float64Array;
  chanceModel: ChanceModel;
  /** In standard deviations of Z. */
  bandwidth: number;
  outcomeScaling: Scaling;
  /** The standard deviation of Z on the scale of the curve. */
  curveSpread: number;
}

/** Silverman's normal reference rule, for the curve's biweight kernel and for the chances' Gaussian one. */
const SPREAD_FACTOR = 2.78;
const GAUSSIAN_SPREAD_FACTOR = 1.06;

export function standardise(backend: Backend, sample: Sample, options: Options): Standardised {
  const { outcome, curve, positions, linear, seen, probability, variance } = sample;
  const design = buildDesign([outcome, { ...curve, values: positions }, ...linear]);
  const { y, scaling } = standardiseResponse('linear', outcome.values);
  const z = columnOf(design.x, 2);
  const curveSpread = observedMoments(positions).standardDeviation;
  const terms = design.terms.slice(3);
  const hasGaps = (name?: string): boolean => linear.some((column) => column.name === name && column.missingCount > 0);

  function chanceModel(): ChanceModel {
    if (probability) return { kind: 'known', chances: probability.values };
    if (!seen.includes(0)) return certainty(seen.length);
    if (options.propensity === 'kernel') {
      const axes = [z, y].map((axis) => inBandwidths(axis, ruleOfThumbBandwidth(axis, 1 / 6, GAUSSIAN_SPREAD_FACTOR)));
      return { kind: 'shares', axes, groups: [range(seen.length)] };
    }
    const sources = [0, 1, ...linear.flatMap(({ name }, index) => (hasGaps(name) ? [] : [index + 2]))];
    const features = featuresOf(design, sources, options.propensityTerms);
    return { kind: options.propensity, model: workingModel(backend, features, design.x) };
  }

  return {
    y,
    z,
    order: risingOrder(z),
    x: terms.map((_, index) => columnOf(design.x, index + 3)),
    terms,
    block: [...range(terms.length)].filter((index) => hasGaps(terms[index].column)),
    seen,
    precisions: variance?.values.map((value) => 1 / value) ?? new Float64Array(y.length).fill(1),
    chanceModel: chanceModel(),
    bandwidth:
      options.bandwidth === null ? automaticBandwidth(z, y, curve.name, options) : options.bandwidth / curveSpread,
    outcomeScaling: scaling,
    curveSpread,
  };
}

function automaticBandwidth(z: Float64Array, y: Float64Array, name: string, { bandwidthRule }: Options): number {
  if (bandwidthRule === 'spread') return ruleOfThumbBandwidth(z, 1 / 5, SPREAD_FACTOR);
  const gaussian = plugInBandwidth(z, y);
  if (gaussian !== undefined) return BIWEIGHT_PER_GAUSSIAN * gaussian;
  const message = `The plug-in rule finds no bandwidth for "${name}", whose values are too tied or too far apart. Take it from the column’s spread.`;
  throw new Refusal(message, [name]);
}

/** Where the rows lie for the smoothers at one bandwidth. */
export interface Layouts {
  line: LocalLayout;
  /** In (Z, Y). Only the published estimator asks for it. */
  plane(): LocalLayout;
}

export function layOut(data: Standardised, bandwidth = data.bandwidth, sums?: LayoutSettings['sums']): Layouts {
  const { y, z, order } = data;
  const inWidths = (width: number, ...axes: Float64Array[]): Float64Array[] =>
    axes.map((axis) => axis.map((value) => value / width));
  let plane: LocalLayout | undefined;
  return {
    line: layOutLocally(inWidths(bandwidth, z), { order, sums }),
    plane: () => (plane ??= layOutLocally(inWidths(planeBandwidth(bandwidth, z.length), z, y), { order })),
  };
}

/** From the order n^(-1/5) to the n^(-1/6) that two axes need (Remark 2). */
export function planeBandwidth(bandwidth: number, rows: number): number {
  return bandwidth * rows ** (1 / 30);
}
