import { formatCount, formatPercent } from '../../common/words';

/** Stands for a figure that is not small itself, but from which a small count would follow. */
export const HIDDEN = '[hidden]';

/** Decides which counts of patients may be printed. With a `least` of 0 or 1, all may. */
export class Threshold {
  readonly active: boolean;
  /** The totals that the report prints. No two are closer than `least`. */
  readonly totals: number[] = [];

  /** Of two `totals` that would give away their difference, the earlier is printed. */
  constructor(
    readonly least: number,
    totals: readonly number[] = [],
  ) {
    this.active = least > 1;
    for (const total of totals) if (total > 0 && !this.hides(total)) this.totals.push(total);
  }

  /** Zero is never small: it describes nobody. */
  isSmall(count: number): boolean {
    return count > 0 && count < this.least;
  }

  /** What to print in place of a count that is small, or too near a total. */
  mask(count: number): string | undefined {
    if (this.isSmall(count)) return `[<${this.least}]`;
    const total = count > 0 ? this.totals.find((other) => this.isSmall(Math.abs(other - count))) : undefined;
    if (total === undefined) return undefined;
    const [from, to] = count < total ? [total - this.least + 1, total - 1] : [total + 1, total + this.least - 1];
    return from === to ? HIDDEN : `[${formatCount(from)}–${formatCount(to)}]`;
  }

  hides(count: number): boolean {
    return this.mask(count) !== undefined;
  }

  /** Whether the count, or the rest of its total, is small. */
  hidesPart(count: number, total: number): boolean {
    return this.isSmall(count) || this.isSmall(total - count);
  }

  count(count: number): string {
    return this.mask(count) ?? formatCount(count);
  }

  /** "134 (32%)". */
  share(count: number, total: number, decimals = 0): string {
    if (count === 0) return '0';
    if (this.hidesPart(count, total)) return this.mask(count) ?? HIDDEN;
    // A percentage would give a hidden total back.
    if (this.hides(total)) return this.count(count);
    return this.mask(count) ?? `${formatCount(count)} (${formatPercent(count / total, decimals)})`;
  }
}
