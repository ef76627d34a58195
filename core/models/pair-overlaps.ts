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
    columns.slice(0, k).map((first, j): PairOverlap => {
      let rows = 0;
      for (let word = 0; word < masks[j].length; word++) rows += countBits(masks[j][word] & masks[k][word]);
      return { names: [first.name, second.name], rows };
    }),
  );
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
