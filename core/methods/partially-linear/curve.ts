import { firstAtLeast, sortedQuantile } from '../../compute/order-statistics';
import type { Standardised } from './standardise';

/** A place along Z, between two neighbouring rows. The smoothers give the curve at rows, and it is read between them. */
export interface Place {
  below: number;
  above: number;
  fraction: number;
}

const DRAWN_PLACES = 61;
/** Beyond this share at either end, few rows hold the curve, and its swings would set the scale of the chart. */
const UNDRAWN_TAIL = 0.01;
const RUG_MARKS = 20;

/** Where the curve is drawn, at equal steps, and the marks of a rug that divides the rows into twentieths. */
export function placesToDraw({ z, order }: Pick<Standardised, 'z' | 'order'>): { steps: Place[]; rug: Place[] } {
  const sorted = z.map((_, place) => z[order[place]]);
  const placeOf = (position: number): Place => {
    const next = Math.min(Math.max(firstAtLeast(sorted, position), 1), sorted.length - 1);
    const gap = sorted[next] - sorted[next - 1];
    return { below: order[next - 1], above: order[next], fraction: gap > 0 ? (position - sorted[next - 1]) / gap : 0 };
  };
  const [low, high] = [UNDRAWN_TAIL, 1 - UNDRAWN_TAIL].map((share) => sortedQuantile(sorted, share));
  return {
    steps: Array.from({ length: DRAWN_PLACES }, (_, k) => placeOf(low + ((high - low) * k) / (DRAWN_PLACES - 1))),
    rug: Array.from({ length: RUG_MARKS - 1 }, (_, k) => placeOf(sortedQuantile(sorted, (k + 1) / RUG_MARKS))),
  };
}

export function readAt(places: readonly Place[], values: Float64Array): number[] {
  return places.map(({ below, above, fraction }) => values[below] + fraction * (values[above] - values[below]));
}
