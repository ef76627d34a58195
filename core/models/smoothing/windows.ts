import { firstAtLeast, risingOrder } from '../../compute/order-statistics';

/** A window reaches at least `MARGIN` times as far as the row's tenth nearest source. Lengths are in bandwidths. */
const NEIGHBOURS = 10;
const MARGIN = 1.25;

/** Where rows lie on one or two axes. The distance between two rows is the larger of those along the axes. */
export interface RowIndex {
  axes: readonly Float64Array[];
  /** The rows in rising order of the first axis. */
  order: Int32Array;
  /** Rows in one square are within 1 / MARGIN of each other. */
  squareOf: Int32Array;
  squareCount: number;
}

export function indexRows(axes: readonly Float64Array[], order = risingOrder(axes[0])): RowIndex {
  const [along, across] = [axes[0], axes.at(1)];
  const squareOf = new Int32Array(order.length);
  const squaresOfStrip = new Map<number, number>();
  let [strip, squareCount] = [NaN, 0];
  for (const row of order) {
    if (Math.floor(MARGIN * along[row]) !== strip) squaresOfStrip.clear();
    strip = Math.floor(MARGIN * along[row]);
    const level = across ? Math.floor(MARGIN * across[row]) : 0;
    if (!squaresOfStrip.has(level)) squaresOfStrip.set(level, squareCount++);
    squareOf[row] = squaresOfStrip.get(level) ?? 0;
  }
  return { axes, order, squareOf, squareCount };
}

export interface Window {
  row: number;
  radius: number;
  /** The sources within `radius` along the first axis. */
  candidates: Int32Array;
}

/** The windows that have to reach beyond one bandwidth. The sources are the rows with a weight above zero. */
export function widenedWindows({ axes, order, squareOf, squareCount }: RowIndex, weights: Float64Array): Window[] {
  const [along, across] = [axes[0], axes.at(1)];
  const crowds = new Int32Array(squareCount);
  const [sources, allPositions] = [new Int32Array(order.length), new Float64Array(order.length)];
  let count = 0;
  for (let place = 0; place < order.length; place++) {
    const row = order[place];
    if (!(weights[row] > 0)) continue;
    crowds[squareOf[row]]++;
    sources[count] = row;
    allPositions[count++] = along[row];
  }
  const positions = allPositions.subarray(0, count);
  const nearest = new Float64Array(Math.min(NEIGHBOURS, count));
  const last = nearest.length - 1;

  /** Searches outwards along the first axis, and stops early once the ordinary window is known to do. */
  function radiusAt(row: number): number {
    nearest.fill(Infinity);
    let above = firstAtLeast(positions, along[row]);
    for (let below = above - 1; (below >= 0 || above < count) && MARGIN * nearest[last] > 1;) {
      const goesUp = below < 0 || (above < count && positions[above] - along[row] < along[row] - positions[below]);
      const place = goesUp ? above++ : below--;
      const gap = Math.abs(positions[place] - along[row]);
      if (gap >= nearest[last]) break;
      const distance = across ? Math.max(gap, Math.abs(across[sources[place]] - across[row])) : gap;
      if (distance >= nearest[last]) continue;
      let rank = last;
      for (; rank > 0 && nearest[rank - 1] > distance; rank--) nearest[rank] = nearest[rank - 1];
      nearest[rank] = distance;
    }
    return MARGIN * nearest[last];
  }

  const windows: Window[] = [];
  for (let row = 0; row < order.length; row++) {
    const radius = crowds[squareOf[row]] >= NEIGHBOURS ? 1 : radiusAt(row);
    if (!(radius > 1)) continue;
    const [first, end] = [firstAtLeast(positions, along[row] - radius), firstAtLeast(positions, along[row] + radius)];
    windows.push({ row, radius, candidates: sources.subarray(first, end) });
  }
  return windows;
}
