/** Round values between `low` and `high`, at most `most` intervals apart, in steps of 1, 2 or 5 times a power of ten. */
export function linearTicks(low: number, high: number, most: number, smallestStep = 0): number[] {
  const rough = Math.max((high - low) / most, smallestStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

const LADDERS = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]];
const MOST_TICKS = 9;

/** Round ratios between `low` and `high`, for a log axis that includes 1. */
export function ratioTicks(low: number, high: number): number[] {
  if (high / low < 3.5) return linearTicks(low, high, 7);
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, index) => first + index);
  const inRange = (tick: number): boolean => tick >= low && tick <= high;
  for (const ladder of LADDERS) {
    const ticks = powers.flatMap((power) => ladder.map((rung) => Number(`${rung}e${power}`))).filter(inRange);
    if (ticks.length <= MOST_TICKS) return ticks;
  }
  const stride = Math.ceil(powers.length / 6);
  return powers
    .filter((power) => power % stride === 0)
    .map((power) => Number(`1e${power}`))
    .filter(inRange);
}
