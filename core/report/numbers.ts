import { formatCount, formatPercent, formatSignificant } from '../common/words';
import type { CellFormat } from '../models/exhibit';
import type { EffectMeasure, Estimate } from '../models/findings';

/** Stands in a table for a figure that does not exist. */
export const ABSENT = '–';

const MOST_DECIMALS = 14;

export function isRatio(effect: EffectMeasure): boolean {
  return effect !== 'difference';
}

function withMinusSign(text: string): string {
  return text.replaceAll('-', '−');
}

/** The decimals that show two significant digits of `value`. */
function decimalsFor(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return 0;
  const magnitude = Math.floor(Math.log10(Math.abs(Number(value.toPrecision(2)))));
  return Math.max(0, 1 - magnitude);
}

function formatFixed(value: number, decimals: number): string {
  const digits = Math.min(decimals, MOST_DECIMALS);
  return withMinusSign(value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits }));
}

function formatExponential(value: number, digits = 2): string {
  return withMinusSign(value.toExponential(digits - 1).replace('e+', 'e'));
}

/** Three significant digits; more near 1, where a ratio's information lies in the later ones. */
export function formatNumber(value: number): string {
  if (Number.isNaN(value)) return ABSENT;
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '−∞';
  if (Number.isInteger(value) && Math.abs(value) < 1e12) return formatFixed(value + 0, 0);
  if (Math.abs(value - 1) < 0.01) return formatFixed(value, Math.min(8, decimalsFor(value - 1)));
  return withMinusSign(formatSignificant(value, 3));
}

/** Never rounds across 0.05. */
export function formatPValue(pValue: number): string {
  if (pValue < 0.001) return '<0.001';
  if (pValue > 0.99) return '>0.99';
  if (pValue >= 0.0495 && pValue < 0.05) return '<0.05';
  return pValue.toFixed(pValue < 0.0995 ? 3 : 2);
}

/** "p = 0.031", "p < 0.001". */
export function pValuePhrase(pValue: number): string {
  const text = formatPValue(pValue);
  return /^[<>]/.test(text) ? `p ${text[0]} ${text.slice(1)}` : `p = ${text}`;
}

export function formatCell(cell: string | number | null, format: CellFormat): string {
  if (cell === null || Number.isNaN(cell)) return ABSENT;
  if (typeof cell === 'string' || format === 'text') return String(cell);
  if (format === 'count') return formatCount(cell);
  if (format === 'percent') return formatPercent(cell, 1);
  return format === 'pValue' ? formatPValue(cell) : formatNumber(cell);
}

export interface FormattedEstimate {
  value: string;
  /** "1.10 to 2.05". */
  interval?: string;
  /** On the link scale. */
  se?: string;
  pValue?: string;
}

/**
 * An estimate and its limits, to the decimal that shows two digits of their distance. So the precision follows the
 * uncertainty and not the units, and nothing but the null value itself is printed as 0 or as a ratio of 1.
 */
export function formatEstimate(estimate: Estimate, effect: EffectMeasure): FormattedEstimate {
  const ratio = isRatio(effect);
  const shown = (link: number): number => (ratio ? Math.exp(link) : link);
  const none = shown(0);
  const value = shown(estimate.estimate);
  const { lower, upper, se, pValue } = estimate;
  const limits = lower === undefined || upper === undefined ? [] : [shown(lower), shown(upper)];

  const margin = limits.length > 0 ? value - limits[0] : 0;
  // An exact fit has a margin of rounding error alone, whose digits mean nothing.
  const effectDecimals = decimalsFor(value - none);
  const marginDecimals = Math.max(decimalsFor(margin), margin < 10 ? 2 : 0);
  const decimals = margin > 0 ? Math.min(marginDecimals, effectDecimals + 5) : effectDecimals + (ratio ? 0 : 1);

  const format = (figure: number): string => {
    if (!Number.isFinite(figure)) return '∞';
    if (ratio && figure === 0) return '0';
    if (ratio && (figure >= 1e6 || figure < 1e-4)) return formatExponential(figure);
    if (!ratio && figure !== 0 && decimals > 7 && Math.abs(figure) < 1e-4) return formatExponential(figure, 3);
    // A ratio has three significant digits at least, and a large upper limit needs no more.
    const usual = figure < 10 ? 2 : figure < 100 ? 1 : 0;
    let digits = ratio ? Math.max(decimals, decimalsFor(figure), usual) : decimals;
    if (ratio && figure >= 10 && figure > 3 * value) digits = usual;
    while (digits < MOST_DECIMALS && figure !== none && Math.abs(figure - none) <= 0.5 * 10 ** -digits) digits++;
    return formatFixed(figure + 0, digits);
  };

  return {
    value: format(value),
    interval: limits.length > 0 ? limits.map(format).join(' to ') : undefined,
    se: se === undefined ? undefined : withMinusSign(formatSignificant(se, 2)),
    pValue: pValue === undefined ? undefined : formatPValue(pValue),
  };
}
