/** Seeded random numbers: xoshiro128** (Blackman and Vigna 2021), its state filled by a 32-bit hash of the seed. */
export class Random {
  private readonly state = new Int32Array(4);
  private spareNormal = NaN;

  /** `seed` is a whole number below 2^53. */
  constructor(seed: number) {
    const high = scramble(Math.floor(seed / 2 ** 32));
    let word = seed | 0;
    for (let index = 0; index < 4; index++) {
      word = scramble(word + 0x9e3779b9) ^ high;
      this.state[index] = word;
    }
  }

  private nextWord(): number {
    const state = this.state;
    const product = Math.imul(state[1], 5);
    const result = Math.imul((product << 7) | (product >>> 25), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return result >>> 0;
  }

  /** Strictly between 0 and 1, so that its logarithm is finite. */
  uniform(): number {
    return (this.nextWord() + 0.5) / 2 ** 32;
  }

  /** One of 0, 1, ..., count - 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.spareNormal = v * factor;
      return u * factor;
    }
  }

  /** In place (Fisher-Yates). */
  shuffle<Items extends { length: number; [index: number]: number }>(items: Items): Items {
    for (let index = items.length - 1; index > 0; index--) {
      const other = this.integer(index + 1);
      const held = items[index];
      items[index] = items[other];
      items[other] = held;
    }
    return items;
  }

  /** A seed for an independent stream. Drawing one per task, up front, keeps results the same on any number of threads. */
  nextSeed(): number {
    return (this.nextWord() >>> 11) * 2 ** 32 + this.nextWord();
  }

  fork(): Random {
    return new Random(this.nextSeed());
  }
}

function scramble(word: number): number {
  let mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}
