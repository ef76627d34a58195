import type { IncompleteDesign, Mask } from '../incomplete-design';

/**
 * Fitted once, without the outcome, and then frozen. `values` is row `row` of the design with 0, the mean, at every
 * hidden unit; the imputer writes its own values there. The same row and mask always give the same values.
 */
export type Imputer = (values: Float64Array, hidden: Mask, row: number) => void;

export const meanImputer: Imputer = () => undefined;

/** Writes row `row` into `values`, with the `hidden` units imputed. */
export function imputeRow(
  { x, units }: IncompleteDesign,
  imputer: Imputer,
  row: number,
  hidden: Mask,
  values: Float64Array,
): void {
  for (let position = 0; position < x.columns; position++) values[position] = x.data[row * x.columns + position];
  let anyHidden = false;
  for (let unit = 0; unit < units.length; unit++) {
    if (!hidden[unit]) continue;
    anyHidden = true;
    for (const position of units[unit].positions) values[position] = 0;
  }
  if (anyHidden) imputer(values, hidden, row);
}
