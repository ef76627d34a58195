import { countOf } from '../common/words';
import type { Comparison, Estimate } from '../models/findings';

/** One of several fits of a model that are shown side by side. */
export type Fit = Comparison;

export function fitName({ label, rowsUsed }: Fit): string {
  return `${label} (${countOf(rowsUsed, 'row')})`;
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
