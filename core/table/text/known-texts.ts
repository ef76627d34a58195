import type { RawColumnWriter } from '../raw-table';

const FEWEST_SLOTS = 64;
/** More would no longer fit the processor's cache. */
const MOST_SLOTS = 2 ** 16;

/** Recognises a column's recurring cells by their bytes, so that a million "NA"s make one string. */
export class KnownTexts {
  /** For each slot: where a cell starts, its length, and its position among the writer's texts. */
  private slots = new Int32Array(3 * FEWEST_SLOTS);
  private mask = FEWEST_SLOTS - 1;
  private filled = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly writer: RawColumnWriter,
  ) {}

  /** The position among the writer's texts of the cell with these bytes, which lie inside any quotes. */
  positionOf(start: number, end: number, quoted: boolean): number {
    const { bytes, slots, mask } = this;
    const length = end - start;
    if (length === 0) return 0;
    // FNV-1a.
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    // Two quotation marks are one inside quotes and two outside, so the sign tells such cells apart.
    const key = quoted ? -length : length;
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (; slots[3 * slot + 1] !== 0; slot = (slot + 1) & mask) {
      if (slots[3 * slot + 1] !== key) continue;
      const earlier = slots[3 * slot];
      let same = 0;
      while (same < length && bytes[earlier + same] === bytes[start + same]) same++;
      if (same === length) return slots[3 * slot + 2];
    }
    return this.learn(slot, start, end, key);
  }

  private learn(slot: number, start: number, end: number, key: number): number {
    const text = this.bytes.toString('utf8', start, end);
    const position = this.writer.positionOf(key < 0 ? text.replaceAll('""', '"') : text);
    if (2 * this.filled < this.mask) {
      this.slots[3 * slot] = start;
      this.slots[3 * slot + 1] = key;
      this.slots[3 * slot + 2] = position;
      this.filled++;
    } else if (this.mask + 1 < MOST_SLOTS) {
      // The writer remembers every text, so the larger table can start empty.
      this.mask = 4 * this.mask + 3;
      this.slots = new Int32Array(3 * (this.mask + 1));
      this.filled = 0;
    }
    return position;
  }
}
