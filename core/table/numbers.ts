const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** The value of a decimal number written with a point; NaN for any other text, the blank included. */
export function parseNumber(text: string): number {
  const value = NUMBER.test(text) ? Number(text) + 0 : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** Digits that would not survive being read as a number: a leading zero, or more of them than a double holds. */
export function isDigitCode(text: string): boolean {
  return /^(?:0\d+(?:\.\d+)?|\d{16,})$/.test(text);
}

const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_E = 101;
/** A double holds every whole number of this many digits. */
const EXACT_DIGITS = 15;
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** Reads plainly written numbers straight from bytes, to the very double that `Number` gives. */
export class NumberScanner {
  /** Of the last number scanned: its value, and its count of decimals if the last is a zero. */
  value = 0.5;
  paddedDecimals = 0;

  private readonly size: number;

  constructor(private readonly bytes: Buffer) {
    this.size = bytes.length;
  }

  /** The position after the number at `start`, or -1 if none starts there or its spelling needs keeping as text. */
  scan(start: number): number {
    const { bytes, size } = this;
    const negative = bytes[start] === MINUS;
    const first = negative ? start + 1 : start;
    let position = first;
    let whole = 0;
    let digit = 0;
    while (position < size && (digit = bytes[position] - ZERO) >= 0 && digit <= 9) {
      whole = whole * 10 + digit;
      position++;
    }
    const wholeDigits = position - first;
    if (wholeDigits === 0 || wholeDigits > EXACT_DIGITS || (wholeDigits > 1 && bytes[first] === ZERO)) return -1;
    this.paddedDecimals = 0;
    if (digit !== POINT - ZERO) {
      this.value = negative ? -whole : whole;
      return position;
    }

    const point = position++;
    let rest = 0;
    let restDigits = 0;
    while (position < size && (digit = bytes[position] - ZERO) >= 0 && digit <= 9) {
      if (whole < 1e14) whole = whole * 10 + digit;
      else {
        rest = rest * 10 + digit;
        restDigits++;
      }
      position++;
    }
    const decimals = position - point - 1;
    if (decimals === 0) return -1;
    if (position < size && (bytes[position] | 0x20) === LOWER_E) return this.convert(start, this.exponentEnd(position));
    if (decimals >= POWERS_OF_TEN.length || restDigits > 4) return this.convert(start, position);

    // The quotient of two exact doubles is correctly rounded (Clinger 1990).
    const divisor = POWERS_OF_TEN[decimals];
    const value = restDigits === 0 ? whole / divisor : divideLong(whole, POWERS_OF_TEN[restDigits], rest, divisor);
    if (Number.isNaN(value)) return this.convert(start, position);
    if (restDigits === 0 && bytes[position - 1] === ZERO) this.paddedDecimals = decimals;
    this.value = negative ? -value : value;
    return position;
  }

  private exponentEnd(letter: number): number {
    const { bytes } = this;
    let position = bytes[letter + 1] === PLUS || bytes[letter + 1] === MINUS ? letter + 2 : letter + 1;
    while (bytes[position] >= ZERO && bytes[position] <= ZERO + 9) position++;
    return position;
  }

  private convert(start: number, end: number): number {
    this.value = Number(this.bytes.toString('latin1', start, end));
    return Number.isFinite(this.value) ? end : -1;
  }
}

/**
 * (whole * scale + rest) / divisor, carrying each rounding error as a second double (Dekker 1971).
 * NaN when the quotient lies too near halfway between two doubles to be sure of.
 */
function divideLong(whole: number, scale: number, rest: number, divisor: number): number {
  const high = whole * scale;
  const low = productError(whole, scale) + rest;
  const quotient = high / divisor;
  const correction = (high - quotient * divisor - productError(quotient, divisor) + low) / divisor;
  const value = quotient + correction * (1 + 1e-12);
  return value === quotient + correction * (1 - 1e-12) ? value : NaN;
}

/** Exactly what rounding takes from a * b. */
function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function upperHalf(value: number): number {
  const scaled = (2 ** 27 + 1) * value;
  return scaled - (scaled - value);
}
