import { Refusal } from '../../common/refusal';
import { logGamma } from '../../compute/distributions';
import { observedMoments, skewness, valuesAt } from '../../compute/vector';
import { observedLevels } from '../../models/design-matrix';
import { inNameOrder } from '../../models/estimates';
import { isFactor, type Column } from '../../table/column';
import type { ClusteringOptions } from './options';

const KINDS = ['gaussian', 'count', 'categorical'] as const;
const STRONG_SKEW = 2;

/** How a column enters the mixture. */
export interface Feature {
  kind: (typeof KINDS)[number];
  /** Only a column that had gaps in the fit has a model of them. */
  incomplete: boolean;
  /** Where present, the model sees log(value + logOffset). */
  logOffset?: number;
  /** The observed mean and standard deviation of a number. */
  centre: number;
  scale: number;
  /** The model of the gaps sees maskSlope * value + maskShift, which is in standard deviations. */
  maskSlope: number;
  maskShift: number;
  /** Of a factor: the column's levels that occur, and their overall shares. */
  levels: number[];
  shares: number[];
}

/** Gaussian features come first and are standardised; counts are as they were; a factor indexes its `levels`. */
export interface Sample {
  features: Feature[];
  values: Float64Array[];
  rowCount: number;
  gaussianCount: number;
}

export function isConstant(column: Column): boolean {
  return !(observedMoments(column.values).standardDeviation > 0);
}

export function isSkewed(column: Column): boolean {
  return column.type === 'continuous' && Math.abs(skewness(column.values)) > STRONG_SKEW;
}

export function logWouldHelp(column: Column): boolean {
  return (
    column.type === 'continuous' && skewness(column.values) > STRONG_SKEW && !column.values.some((value) => value < 0)
  );
}

function kindOf(column: Column): Feature['kind'] {
  return isFactor(column) ? 'categorical' : column.type === 'count' ? 'count' : 'gaussian';
}

/** The columns that vary, in an order that does not depend on how they were chosen. */
export function usableColumns(chosen: readonly Column[]): Column[] {
  const varying = inNameOrder(chosen).filter((column) => !isConstant(column));
  return KINDS.flatMap((kind) => varying.filter((column) => kindOf(column) === kind));
}

export function describeFeature(column: Column, options: Pick<ClusteringOptions, 'logSkewed' | 'centre'>): Feature {
  const kind = kindOf(column);
  const logOffset = options.logSkewed && logWouldHelp(column) ? offsetForLog(column.values) : undefined;
  const values = logOffset === undefined ? column.values : column.values.map((value) => Math.log(value + logOffset));
  const { count, mean: centre, standardDeviation: scale } = observedMoments(values);
  const levels = kind === 'categorical' ? observedLevels(column) : [];
  const shares = levels.map((level) => values.reduce((total, value) => total + Number(value === level), 0) / count);
  const meanAt = options.centre ? 0 : centre / scale;
  const [maskSlope, maskShift] = kind === 'count' ? [1 / scale, meanAt - centre / scale] : [1, meanAt];
  return { kind, incomplete: column.missingCount > 0, logOffset, centre, scale, maskSlope, maskShift, levels, shares };
}

/** Half the smallest positive value if there are zeros, so that the result does not depend on the unit. */
function offsetForLog(values: Float64Array): number {
  return values.includes(0)
    ? values.reduce((least, value) => (value > 0 && value < least ? value : least), Infinity) / 2
    : 0;
}

/** A level that the feature does not know becomes a gap. */
export function encodeSample(features: Feature[], columns: readonly Column[]): Sample {
  return {
    features,
    values: features.map((feature, j) => encode(feature, columns[j])),
    rowCount: columns[0].values.length,
    gaussianCount: features.filter(({ kind }) => kind === 'gaussian').length,
  };
}

function encode({ kind, levels, logOffset, centre, scale }: Feature, { name, values }: Column): Float64Array {
  if (kind === 'count') return values;
  if (kind === 'categorical') return values.map((level) => (levels.includes(level) ? levels.indexOf(level) : NaN));
  if (logOffset === undefined) return values.map((value) => (value - centre) / scale);
  if (values.some((value) => value + logOffset <= 0)) {
    throw new Refusal(
      `The model takes the log of "${name}", which here has a zero or negative value. Correct it, or mark it as missing.`,
      [name],
    );
  }
  return values.map((value) => (Math.log(value + logOffset) - centre) / scale);
}

/** Back to the column's own units, or its own level. */
export function decode({ kind, levels, logOffset, centre, scale }: Feature, value: number): number {
  if (kind !== 'gaussian') return kind === 'count' ? value : levels[value];
  return logOffset === undefined ? centre + scale * value : Math.max(0, Math.exp(centre + scale * value) - logOffset);
}

export function sampleRows(sample: Sample, rows: Int32Array): Sample {
  const values = sample.values.map((column) => valuesAt(column, rows));
  return { ...sample, values, rowCount: rows.length };
}

/** The part of the log likelihood that no parameter touches: the Jacobian of the encoding, and the counts' factorials. */
export function likelihoodConstant({ features, values }: Sample): number {
  let total = 0;
  features.forEach(({ kind, logOffset, centre, scale }, j) => {
    if (kind === 'categorical') return;
    const logScale = Math.log(scale);
    for (const value of values[j]) {
      if (Number.isNaN(value)) continue;
      if (kind === 'count') total -= logGamma(value + 1);
      else total -= logScale + (logOffset === undefined ? 0 : centre + scale * value);
    }
  });
  return total;
}

/** The features whose gaps can depend on their value. Beta is not identified for a factor (Theorem 2.2). */
export function probitFeatures({ features }: Sample): number[] {
  return features.flatMap(({ kind, incomplete }, j) => (incomplete && kind !== 'categorical' ? [j] : []));
}
