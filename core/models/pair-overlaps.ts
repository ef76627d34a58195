import { countCommon } from '../compute/bits';
import type { Column } from '../table/column';

export interface PairOverlap {
  names: [string, string];
  /** In how many rows both are observed. */
  rows: number;
}

/** For every pair of columns, counted on bit masks. */
export function pairOverlaps(columns: readonly Column[]): PairOverlap[] {
  const masks = columns.map(({ values }) => {
    const words = new Int32Array(Math.ceil(values.length / 32));
    for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) words[row >> 5] |= 1 << row;
    return words;
  });
  return columns.flatMap((second, k) =>
    columns
      .slice(0, k)
      .map((first, j): PairOverlap => ({ names: [first.name, second.name], rows: countCommon(masks[j], masks[k]) })),
  );
}
