import type { Tensor } from '../../compute/tensors';
import { Repeated } from '../../compute/tensors-replay';
import type { FitContext } from './network';
import { Noise } from './noise';
import { Units } from './units';

export interface RowPass {
  rows: Int32Array;
  /** The most rows in one pass. */
  chunk: number;
  stage: string;
}

/** Runs `work` over the rows in chunks. Each of its tensors has the rows on its first axis, and comes back for all rows. */
export function overRows(
  { rows, chunk, stage }: RowPass,
  work: (units: Units, noise: Noise) => Tensor[],
  { random, progress }: FitContext,
): Float32Array[] {
  const size = Math.min(Math.ceil(chunk), rows.length);
  const units = new Units(rows.subarray(0, size));
  const noise = new Noise(random.fork());
  const pass = new Repeated(() => work(units, noise));
  const results: Float32Array[] = [];
  try {
    for (let done = 0; done < rows.length; done += size) {
      // The last chunk reaches back, so that all have one shape.
      const start = Math.min(done, rows.length - size);
      units.set(rows.subarray(start, start + size));
      pass.run().forEach((values, index) => {
        const width = values.length / size;
        (results[index] ??= new Float32Array(rows.length * width)).set(values, start * width);
      });
      progress((start + size) / rows.length, stage);
    }
  } finally {
    pass.dispose();
  }
  return results;
}
