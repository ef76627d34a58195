import { rowOf, rowRange, zeros } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { addScaled } from '../../compute/vector';
import { glmDerivatives, type GlmRows } from '../../models/glm';
import { imputeRow } from './imputers/imputer';
import { maskKey, type Mask } from './incomplete-design';
import type { Equation, GradientProblem } from './problem';
import type { Emit, Thinning } from './thinning';

/** Filled versions of rows with their signed weights; `owners` gives the row that each came from. */
export interface VersionBlock extends Required<Omit<GlmRows, 'offset'>> {
  owners: Int32Array;
}

const BLOCK_CELLS = 2 ** 19;

/** Writes one version of a row: imputes it as `imputedAs`, then puts back what is not `hidden`. */
export function fillVersion(
  { design, imputer }: GradientProblem,
  row: number,
  hidden: Mask,
  imputedAs: Mask,
  values: Float64Array,
): void {
  imputeRow(design, imputer, row, imputedAs, values);
  if (hidden === imputedAs) return;
  const { x, units } = design;
  units.forEach(({ positions }, unit) => {
    if (!hidden[unit]) for (const position of positions) values[position] = x.data[row * x.columns + position];
  });
}

/** Freezes `draws` thinnings of every row. Versions of a row that come out the same are stored once. */
export function buildVersions(
  problem: GradientProblem,
  thinning: Thinning,
  draws: number,
  random: Random,
  onProgress?: (fraction: number) => void,
): VersionBlock[] {
  const { rows, columns } = problem.design.x;
  const capacity = Math.min(Math.ceil(BLOCK_CELLS / columns), 4 * rows);
  const blocks: VersionBlock[] = [];
  const repeats = thinning.isRandom ? draws : 1;
  const seen = new Map<number | string, { weights: Float64Array; index: number }>();
  let used = capacity;
  let row = 0;

  const emit: Emit = (weight, hidden, imputedAs) => {
    const key = hidden === imputedAs ? maskKey(hidden) : `${maskKey(hidden)} ${maskKey(imputedAs)}`;
    const earlier = thinning.isRandom ? seen.get(key) : undefined;
    if (earlier) {
      earlier.weights[earlier.index] += weight / repeats;
      return;
    }
    if (used === capacity) {
      blocks.push(emptyBlock(capacity, columns));
      used = 0;
    }
    const { x, y, weights, owners } = blocks[blocks.length - 1];
    fillVersion(problem, row, hidden, imputedAs, rowOf(x, used));
    y[used] = problem.y[row];
    weights[used] = weight / repeats;
    owners[used] = row;
    if (thinning.isRandom) seen.set(key, { weights, index: used });
    used++;
  };

  for (; row < rows; row++) {
    if (thinning.isRandom) seen.clear();
    for (let draw = 0; draw < repeats; draw++) thinning.thin(row, random, emit);
    if (row % 1024 === 0) onProgress?.(row / rows);
  }
  return blocks.with(-1, shortened(blocks[blocks.length - 1], used));
}

function emptyBlock(rows: number, columns: number): VersionBlock {
  const [y, weights] = [new Float64Array(rows), new Float64Array(rows)];
  return { x: zeros(rows, columns), y, weights, owners: new Int32Array(rows) };
}

function shortened({ x, y, weights, owners }: VersionBlock, rows: number): VersionBlock {
  return {
    x: rowRange(x, 0, rows),
    y: y.subarray(0, rows),
    weights: weights.subarray(0, rows),
    owners: owners.subarray(0, rows),
  };
}

/** The corrected equation as a regression on the versions, with their signed weights. */
export function versionEquation({ backend, family, design }: GradientProblem, blocks: VersionBlock[]): Equation {
  const size = design.x.columns;
  return {
    evaluate(coefficients) {
      const gradient = new Float64Array(size);
      const hessian = zeros(size, size);
      for (const block of blocks) {
        const part = glmDerivatives(backend, family, block, coefficients);
        addScaled(gradient, 1, part.gradient);
        addScaled(hessian.data, 1, part.hessian.data);
      }
      return { gradient, hessian };
    },

    contributions(coefficients) {
      const psi = zeros(design.x.rows, size);
      for (const block of blocks) {
        const { residuals } = glmDerivatives(backend, family, block, coefficients);
        for (let version = 0; version < residuals.length; version++) {
          const offset = block.owners[version] * size;
          for (let k = 0; k < size; k++) psi.data[offset + k] += residuals[version] * block.x.data[version * size + k];
        }
      }
      return psi;
    },
  };
}
