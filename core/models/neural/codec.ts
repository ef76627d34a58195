import { observedMoments } from '../../compute/vector';
import { isFactor, levelCounts, type Column } from '../../table/column';

/** The likelihood of a column. Columns are laid out in this order, so that each kind is one slice. */
export const KINDS = ['normal', 'poisson', 'binary', 'categorical'] as const;
export type Kind = (typeof KINDS)[number];

/** How one column goes into a network and comes back. Plain data, fitted on observed cells. */
export interface Codec {
  name: string;
  kind: Kind;
  /** Its entries of the network's input: one, or one per class of a categorical column. */
  width: number;
  /** A number enters as (transform(value / unit) - centre) / spread. */
  transform: 'none' | 'log' | 'log1p';
  /** 1, but for log1p of a measurement, whose result would otherwise depend on the units. */
  unit: number;
  centre: number;
  spread: number;
  /** Imputed numbers are kept within these, and rounded if `isWhole`. */
  limits: [number, number];
  isWhole: boolean;
  /** Of a factor: the levels in each class, commonest first. Rare levels share a class. */
  classes: { level: number; count: number }[][];
}

export interface CodecSettings {
  /** Puts incomplete counts on the log1p route, as a method must whose drawn cells feed a network. */
  drawsCounts?: boolean;
  /** Puts every count on the log1p route. */
  noPoisson?: boolean;
}

export const RARE_LEVEL = 5;
const LARGE_SKEWNESS = 2;

/** Undefined for a column with fewer than two distinct observed values, which can teach a network nothing. */
export function fitCodec(column: Column & { staysCount?: boolean }, settings: CodecSettings = {}): Codec | undefined {
  const plain = {
    name: column.name,
    width: 1,
    transform: 'none',
    unit: 1,
    centre: 0,
    spread: 1,
    isWhole: false,
  } as const;
  if (isFactor(column)) {
    const classes = classesOf(column);
    if (classes.length < 2) return undefined;
    const shape =
      classes.length === 2 ? { kind: 'binary' as const } : { kind: 'categorical' as const, width: classes.length };
    return { ...plain, ...shape, limits: [0, classes.length - 1], classes };
  }

  const observed = column.values.filter((value) => !Number.isNaN(value));
  let [least, most] = [Infinity, -Infinity];
  for (const value of observed) [least, most] = [Math.min(least, value), Math.max(most, value)];
  if (!(most > least)) return undefined;
  const { mean, standardDeviation } = observedMoments(observed);
  const isWhole = least >= 0 && (column.type === 'count' || column.staysCount === true);
  const skewness =
    observed.reduce((total, value) => total + ((value - mean) / standardDeviation) ** 3, 0) / observed.length;
  const isSkewed = least >= 0 && skewness > LARGE_SKEWNESS;
  const transform = isWhole ? 'log1p' : !isSkewed ? 'none' : least > 0 ? 'log' : 'log1p';
  const dispersion = standardDeviation ** 2 / mean;
  const mayBePoisson = isWhole && !settings.noPoisson && !(settings.drawsCounts && column.missingCount > 0);
  // A Poisson model has no spread of its own to learn, so it must be about right from either side.
  const kind = mayBePoisson && dispersion <= 2 && dispersion >= 0.5 ? 'poisson' : 'normal';
  const unit = transform === 'log1p' && !isWhole ? medianPositive(observed) : 1;
  const scaled = observedMoments(observed.map((value) => transformed(transform, value / unit)));
  // exp() of a far draw would swamp a mean, so a logged column reaches no further than twice its largest value.
  const open: Codec['limits'] = [least >= 0 ? 0 : -Infinity, transform === 'none' ? Infinity : 2 * most];
  // Many a count is a score or a stage, beyond whose range there is no valid value.
  const limits: Codec['limits'] = isWhole ? [least, most] : open;
  return {
    ...plain,
    kind,
    transform,
    unit,
    centre: scaled.mean,
    spread: scaled.standardDeviation,
    limits,
    isWhole,
    classes: [],
  };
}

function medianPositive(values: Float64Array): number {
  const positive = values.filter((value) => value > 0).sort();
  return positive[positive.length >> 1];
}

function transformed(transform: Codec['transform'], value: number): number {
  return transform === 'log' ? Math.log(value) : transform === 'log1p' ? Math.log1p(value) : value;
}

function classesOf(column: Column): Codec['classes'] {
  const seen = Array.from(levelCounts(column), (count, level) => ({ level, count })).filter(({ count }) => count > 0);
  const rare = seen.filter(({ count }) => count < RARE_LEVEL).sort((a, b) => b.count - a.count);
  if (rare.length < 2 || rare.length === seen.length) return seen.map((level) => [level]);
  return [...seen.filter(({ count }) => count >= RARE_LEVEL).map((level) => [level]), rare];
}

/** A number as the network sees it. */
export function encodeNumber(codec: Codec, value: number): number {
  return (transformed(codec.transform, value / codec.unit) - codec.centre) / codec.spread;
}

/** Back to the column's units, within its limits but not rounded. */
export function decodeNumber({ transform, unit, centre, spread, limits }: Codec, score: number): number {
  const scaled = centre + spread * score;
  const value = unit * (transform === 'log' ? Math.exp(scaled) : transform === 'log1p' ? Math.expm1(scaled) : scaled);
  return within(limits, value);
}

export function within([least, most]: Codec['limits'], value: number): number {
  return Math.min(Math.max(value, least), most);
}
