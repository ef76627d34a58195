/** Sets of rows as bits: row r is bit r % 32 of word r / 32. */
export type Bits = Int32Array;

export function emptyBits(rowCount: number): Bits {
  return new Int32Array(Math.ceil(rowCount / 32));
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The position of the lowest bit that is set. */
function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

export function countCommon(first: Bits, second: Bits): number {
  let count = 0;
  for (let word = 0; word < first.length; word++) count += countBits(first[word] & second[word]);
  return count;
}

export function countRows(bits: Bits): number {
  return countCommon(bits, bits);
}

/** Of the rows from `start` up to, but not including, `end`. */
export function countBetween(bits: Bits, start: number, end: number): number {
  const below = (row: number): number => (row & 31 ? countBits(bits[row >> 5] << (32 - (row & 31))) : 0);
  return countRows(bits.subarray(start >> 5, end >> 5)) - below(start) + below(end);
}

export function unionOf(sets: readonly Bits[], rowCount: number): Bits {
  const union = emptyBits(rowCount);
  for (const bits of sets) for (let word = 0; word < union.length; word++) union[word] |= bits[word];
  return union;
}

export function without(bits: Bits, removed: Bits): Bits {
  return bits.map((word, index) => word & ~removed[index]);
}

export function complementOf(bits: Bits, rowCount: number): Bits {
  const complement = bits.map((word) => ~word);
  if (rowCount & 31) complement[complement.length - 1] &= ~(-1 << rowCount);
  return complement;
}

/** In rising order. */
export function rowsOf(bits: Bits): Int32Array {
  const rows = new Int32Array(countRows(bits));
  for (let word = 0, next = 0; word < bits.length; word++) {
    for (let rest = bits[word]; rest !== 0; rest &= rest - 1) rows[next++] = 32 * word + lowestBit(rest);
  }
  return rows;
}

/** Of 32 words as a square, in place, by swapping ever smaller corners: bit j of word i becomes bit i of word j. */
export function transposeBits(square: Int32Array): void {
  for (let size = 16, lower = 0xffff; size > 0; size >>= 1, lower ^= lower << size) {
    for (let word = 0; word < 32; word = (word + size + 1) & ~size) {
      const differing = ((square[word] >>> size) ^ square[word + size]) & lower;
      square[word] ^= differing << size;
      square[word + size] ^= differing;
    }
  }
}
