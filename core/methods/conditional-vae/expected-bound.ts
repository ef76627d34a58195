import { zeros } from '../../compute/matrix';
import { addScaled, dot } from '../../compute/vector';
import type { EncodedTable } from '../../models/neural/layout';
import { boundBlocks } from './bound';
import { waysToFill } from './covariates';
import type { Evidence, InducingValues, Process } from './process';

/** What the bound takes from the networks, a row after a row. `ExpectedBound.gradients` has the same shapes. */
export interface Outputs<Values = Float32Array> {
  /** mu and v: [rows, latent]. */
  means: Values;
  variances: Values;
  /** The covariates with a draw in each gap, and the probability of each class: [rows, width]. */
  drawn: Values;
  shares: Values;
}

export interface ExpectedBound {
  /** The sum of E T_p over the blocks and latent dimensions. */
  value: number;
  evidence: Evidence[];
  gradients(): Outputs<Float64Array> & { parameters: Float64Array };
}

/** One missing category: its entries of x, and the rows of the batch that share it. */
interface Unknown {
  start: number;
  width: number;
  places: number[];
}

/** Eq. 8: the bound's expectation over the missing covariates. `blocks` hold rows of `x`, in the order of `outputs`. */
export function expectedBound(
  dimensions: { process: Process; values: InducingValues }[],
  blocks: Int32Array[],
  outputs: Outputs,
  covariates: { x: EncodedTable; baseline: string[] },
): ExpectedBound {
  const { width } = covariates.x.layout;
  const latent = dimensions.length;
  const { sources, starts, copies } = copyBlocks(blocks, covariates);
  const points = zeros(sources.length, width);
  sources.forEach((place, row) =>
    points.data.set(outputs.drawn.subarray(place * width, (place + 1) * width), row * width),
  );
  const isSummed = new Uint8Array(points.data.length);
  const picks = copies.map(({ unknowns, way, shift }) =>
    unknowns.map(({ start, width: classes, places }, index) => {
      for (const at of places.map((place) => (place + shift) * width + start)) {
        points.data.fill(0, at, at + classes)[at + way[index]] = 1;
        isSummed.fill(1, at, at + classes);
      }
      return places[0] * width + start + way[index];
    }),
  );
  const chanceOf = (picked: number[]): number => picked.reduce((chance, at) => chance * outputs.shares[at], 1);
  const weights = Float64Array.from(picks, chanceOf);

  const bounds = dimensions.map(({ process, values }, dimension) => {
    const taken = (all: Float32Array): Float64Array =>
      Float64Array.from(sources, (place) => all[place * latent + dimension]);
    return boundBlocks(process, values, {
      points,
      starts,
      weights,
      means: taken(outputs.means),
      variances: taken(outputs.variances),
    });
  });
  const terms = new Float64Array(weights.length);
  for (const bound of bounds) addScaled(terms, 1, bound.terms);

  function gradients(): ReturnType<ExpectedBound['gradients']> {
    const { parameterCount } = dimensions[0].process.kernel;
    const by = {
      means: new Float64Array(outputs.means.length),
      variances: new Float64Array(outputs.means.length),
      drawn: new Float64Array(outputs.drawn.length),
      shares: new Float64Array(outputs.drawn.length),
      parameters: new Float64Array(latent * parameterCount),
    };
    bounds.forEach((bound, dimension) => {
      const own = bound.gradients();
      by.parameters.set(own.parameters, dimension * parameterCount);
      sources.forEach((place, row) => {
        by.means[place * latent + dimension] += own.means[row];
        by.variances[place * latent + dimension] += own.variances[row];
        for (let entry = 0; entry < width; entry++) {
          if (!isSummed[row * width + entry]) by.drawn[place * width + entry] += own.points[row * width + entry];
        }
      });
    });
    picks.forEach((picked, copy) => {
      for (const at of picked) by.shares[at] += terms[copy] * chanceOf(picked.filter((other) => other !== at));
    });
    return by;
  }

  return { value: dot(weights, terms), evidence: bounds.map(({ evidence }) => evidence), gradients };
}

/** A copy of each block for each way to fill its categories. A copy's row is its source's place plus `shift`. */
function copyBlocks(
  blocks: Int32Array[],
  { x: { layout, observed, incomplete }, baseline }: { x: EncodedTable; baseline: string[] },
): { sources: number[]; starts: number[]; copies: { unknowns: Unknown[]; way: number[]; shift: number }[] } {
  const factors = incomplete.filter((column) => layout.codecs[column].kind === 'categorical');
  const result: ReturnType<typeof copyBlocks> = { sources: [], starts: [0], copies: [] };
  let first = 0;
  for (const rows of blocks) {
    const all = Array.from(rows, (_, index) => first + index);
    const unknowns = factors.flatMap((column) => {
      const { name, width } = layout.codecs[column];
      const missing = all.filter((_, index) => observed[rows[index] * layout.columnCount + column] === 0);
      const groups = baseline.includes(name) && missing.length > 0 ? [missing] : missing.map((place) => [place]);
      return groups.map((places) => ({ start: layout.offsets[column], width, places }));
    });
    const ways = waysToFill(unknowns.map(({ width }) => width));
    for (const way of ways ?? [[]]) {
      result.copies.push({ unknowns: ways ? unknowns : [], way, shift: result.sources.length - first });
      result.starts.push(result.sources.push(...all));
    }
    first += rows.length;
  }
  return result;
}
