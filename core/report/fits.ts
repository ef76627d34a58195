import { countOf } from '../common/words';
import type { Comparison, Estimate, Findings } from '../models/findings';

/** One of several fits of a model that are shown side by side. */
export interface Fit extends Comparison {
  /** In place of its label and rows. */
  name?: string;
}

export function fitName({ name, label, rowsUsed }: Fit): string {
  return name ?? `${label} (${countOf(rowsUsed, 'row')})`;
}

/** The rows that inform the estimates. One without an outcome says nothing of how the outcome is related to the rest. */
export function rowsInFit({ estimatesFrom, rowsUsed, statistics }: Findings): number {
  return estimatesFrom?.rowsUsed ?? rowsUsed - (statistics.rowsWithoutOutcome ?? 0);
}

/** The complete-case fit that stands beside a method's own, where it could be made. */
export function completeCaseFit({ comparisons }: Findings): Fit | undefined {
  return comparisons.find(({ label, estimates }) => /^complete.case/i.test(label) && estimates.length > 0);
}

export function isIntercept({ column, term }: Estimate): boolean {
  return column === undefined && term === '(Intercept)';
}

/** The same coefficient in another fit. The label names the reference level, so a different contrast is no match. */
export function counterpart(fit: Fit, { term, column, label }: Estimate): Estimate | undefined {
  return fit.estimates.find((other) => other.term === term && other.column === column && other.label === label);
}

/** Whether the 95% interval leaves out "no association". Undefined without an interval. */
export function excludesNull({ lower, upper }: Estimate): boolean | undefined {
  return lower === undefined || upper === undefined ? undefined : lower > 0 || upper < 0;
}

/** The power of ten nearest to a predictor's standard deviation: unlike units then compare, and age is per 10 years. */
export function roundIncrease({ standardDeviation }: Estimate): number {
  return standardDeviation ? Number(`1e${Math.round(Math.log10(standardDeviation))}`) : 1;
}

/** The estimate and its limits for an increase of this many units. */
export function perIncrease(term: Estimate, increase: number): Estimate {
  const [lower, upper] = [term.lower, term.upper].map((limit) => (limit === undefined ? undefined : limit * increase));
  return { ...term, estimate: term.estimate * increase, lower, upper };
}
