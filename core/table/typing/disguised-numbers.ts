import { rangeOf, sortedSample } from './tally';

/** A number that may stand for a gap, and why it seems to. */
export interface Suspect {
  value: number;
  grounds: string;
}

const SAMPLE_SIZE = 2000;
const HIGH_CODE = /^(?:9{2,}(?:\.9+)?|9+[78]|8{2,}|7{2,}|6{3,}|[789])$/;
const LOW_CODE = /^-(?:9+(?:\.9+)?|9+[78]|8+|7+|6{2,}|1)$/;
/** Measurements that are never 0 in a living patient, as the first word of a name or all of it. */
const MEASUREMENTS = [
  /(?:mean|sys|dia|s|d)?bp|map|systolic|diastolic|blood ?pressure|hrt?|heart ?rate|pulse|resp|bmi|height/,
  /weight|temp|temperature|glu|glucose|chol|cholesterol|alb|albumin|crea|creat|creatinine|sod|sodium/,
  /potassium|ph|hb|hgb|ha?emoglobin|hba1c|insulin|skin ?thickness/,
]
  .map(({ source }) => source)
  .join('|');
const NEVER_ZERO = new RegExp(String.raw`^(?:${MEASUREMENTS})(?: ?\d| kg| cm| mmhg| mg dl| mmol l| g dl| baseline)?$`);

/** Codes lie at the ends of a column's range, or stand out as a spike; so most columns need no pass of their own. */
export function suspectNumbers(name: string, numbers: Float64Array): Suspect[] {
  const { lowest, highest } = rangeOf(numbers);
  if (!(lowest < highest)) return [];
  const low = LOW_CODE.test(String(lowest)) ? outlyingCodes(numbers, -1) : [];
  const high = HIGH_CODE.test(String(highest)) ? outlyingCodes(numbers, 1) : [];
  const suspects = [...low, ...high];
  const mayHaveZeros = lowest === 0 || low.length > 0;
  const inner = [999, 9999].filter((code) => code > lowest && code < highest);
  if (!mayHaveZeros && inner.length === 0) return suspects;

  const sample = sortedSample(numbers, SAMPLE_SIZE).filter((value) => !suspects.some((code) => code.value === value));
  for (const value of inner)
    if (isSpike(sample, value)) suspects.push({ value, grounds: 'far more often than any value near it' });
  const grounds = mayHaveZeros ? groundsAgainstZero(name, sample) : undefined;
  return grounds && numbers.includes(0) ? [...suspects, { value: 0, grounds }] : suspects;
}

/** Up to four codes at one end (`side` is 1 for the top), standing well clear of all the other values. */
function outlyingCodes(numbers: Float64Array, side: 1 | -1): Suspect[] {
  const pattern = side === 1 ? HIGH_CODE : LOW_CODE;
  const sample = sortedSample(numbers, SAMPLE_SIZE);
  if (side === 1 && runsUpTo(sample, rangeOf(numbers).highest)) return [];
  const ends = outermost(numbers, side, 8);
  let most = 0;
  while (most < Math.min(4, ends.length - 1) && pattern.test(String(ends[most]))) most++;
  for (let count = most; count > 0; count--) {
    const [code, next] = [ends[count - 1], ends[count]];
    const rest = sample.filter((value) => side * value <= side * next && !(side === 1 && LOW_CODE.test(String(value))));
    const far = (side === 1 ? rest.at(0) : rest.findLast((value) => !HIGH_CODE.test(String(value)))) ?? next;
    const [gap, spread] = [Math.abs(code - next), Math.abs(next - far)];
    const isFar = gap >= 3 && gap > (Math.abs(code) < 100 ? 0.7 : 0.5) * spread;
    // A lone 9 or 77 is too often a true value.
    const isClear = Math.abs(code) >= 99 || countOf(sample, code) >= 2;
    const isOnlyNegative = side === -1 && next >= 0 && (code < -1 || next > 0 || ends.length >= 6) && ends.length > 2;
    const isApart = side === 1 && code >= 77 && gap >= 3 && isSpike(sample, code);
    if (!((isFar && isClear && (side === 1 || code < -9)) || isOnlyNegative || isApart)) continue;
    const grounds = isOnlyNegative
      ? 'while its other values are never negative'
      : `while its other values go no ${side === 1 ? 'higher' : 'lower'} than ${Number(next.toPrecision(6))}`;
    return ends.slice(0, count).map((value) => ({ value, grounds }));
  }
  return [];
}

/** Whether ordinary values lead up to the top with no break, as ages do up to 99. */
function runsUpTo(sample: Float64Array, top: number): boolean {
  for (let at = sample.length - 1, above = top; at >= 0 && above - sample[at] < 3; above = sample[at--]) {
    if (sample[at] !== above && !HIGH_CODE.test(String(sample[at]))) return true;
  }
  return false;
}

/** The different values nearest one end, outermost first. */
function outermost(numbers: Float64Array, side: 1 | -1, count: number): number[] {
  const found: number[] = [];
  let bar = -Infinity;
  for (let row = 0; row < numbers.length; row++) {
    const value = side * numbers[row];
    if (!(value > bar) || found.includes(value)) continue;
    found.push(value);
    found.sort((first, second) => second - first).splice(count);
    if (found.length === count) bar = found[count - 1];
  }
  return found.map((value) => side * value + 0);
}

function countOf(sample: Float64Array, value: number): number {
  return sample.includes(value) ? sample.lastIndexOf(value) - sample.indexOf(value) + 1 : 0;
}

function isSpike(sample: Float64Array, value: number): boolean {
  const near = new Set(sample.filter((other) => other !== value && Math.abs(other - value) <= 0.15 * value));
  return countOf(sample, value) >= Math.max(5, ...[...near].map((other) => 4 * countOf(sample, other)));
}

function groundsAgainstZero(name: string, sample: Float64Array): string | undefined {
  const others = sample.filter((value) => value > 0);
  if (sample[0] < 0 || new Set(others).size < 8) return undefined;
  const words = name
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .trim();
  if (NEVER_ZERO.test(words)) return 'which is hardly possible for such a measurement';
  // True zeros come with small values beside them; a code leaves the space between empty.
  const zeros = sample.length - others.length;
  const median = others[others.length >> 1];
  const small = others.filter((value) => value < 0.4 * median).length;
  const standsApart = zeros >= 3 && zeros < 0.4 * sample.length && small <= Math.min(zeros / 4, 0.03 * others.length);
  return standsApart
    ? `while its other values lie around ${Number(median.toPrecision(3))} and are seldom near 0`
    : undefined;
}
