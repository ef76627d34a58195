import { cholesky, invertCholesky } from '../../../compute/cholesky';
import { crossProduct } from '../../../compute/dense';
import { zeros, type Matrix } from '../../../compute/matrix';
import { Random } from '../../../compute/random';
import { fourierLength, planFourier } from '../../../compute/simd/fourier';
import { LANES, paddedColumns, panelIndex } from '../../../compute/simd/panels';
import { range } from '../../../compute/vector';
import { loadCosineKernels, ROW_FIELDS } from './cosine-kernels';
import { softThreshold, stepSize, type Program, type Solution, type Solver } from './program';

/**
 * A dictionary of cosines that is never stored. Read as a map of N real numbers, the Fourier transform F of N / 2 complex
 * ones has cosines for entries and F F' = (N / 2) I. Row i of G is row `slots[i]` of F times sqrt(2) `signs[i]`.
 * N is the first length from n up that the transform takes quickly, so G has a few more columns than rows.
 */
export function drawCosineDictionary(rows: number, random: Random): { slots: Int32Array; signs: Int32Array } {
  const slots = random.shuffle(range(dictionaryWidth(rows)));
  return { slots, signs: slots.map(() => 2 * random.integer(2) - 1) };
}

function dictionaryWidth(rows: number): number {
  return 2 * fourierLength(rows / 2);
}

/**
 * The iteration of `solveDenseAdmm`, in float32, on four outcomes at a time and in O(n p + n log n).
 * A A' = D + U U', with U = [X, 1] / sqrt(n) and D diagonal whatever the dictionary. So by Woodbury's identity,
 * with s = h - w_omega - G w_gamma / sqrt(n) and K = I + U' D^-1 U, the projection is
 *
 *   beta = K^-1 (U' D^-1 s + w_beta)        (A A')^-1 (h - A w) = D^-1 (s - U beta)
 */
export function cosineSolver(program: Program, seeds: readonly number[], iterations: number): Solver {
  const { rows: terms, columns: rows } = program.predictors;
  const [height, width] = [dictionaryWidth(rows), paddedColumns(terms + 1)];
  const [tall, short] = [[Float32Array, LANES * height] as const, [Float32Array, LANES * width] as const];
  const { kernels, arrays } = loadCosineKernels({
    design: [Float32Array, rows * width],
    negatedInverse: [Float32Array, width * width],
    twiddles: [Float32Array, height],
    fields: [Float32Array, ROW_FIELDS.count * height],
    ...{ h: tall, residual: tall, vGamma: tall, wGamma: tall, vOmega: tall, wOmega: tall },
    ...{ total: short, beta: short, vBeta: short, wBeta: short },
  });
  const { design, negatedInverse, fields, h, residual, vGamma, wGamma, vOmega, wOmega, total, beta, vBeta, wBeta } =
    arrays;
  const fourier = planFourier(kernels, wGamma, arrays.twiddles);

  // The design and the residual carry D^-1/2. Rows past n have no weight, so they take no part.
  const weights = Float64Array.from(program.corruptible, (free) => 1 / Math.sqrt(height / rows + free));
  weights.forEach((weight, row) => {
    fields[ROW_FIELDS.count * row + ROW_FIELDS.weight] = weight;
    fields[ROW_FIELDS.count * row + ROW_FIELDS.corruptible] = program.corruptible[row];
  });
  const weighted = weightedDesign(program.predictors, weights);
  writePanels(design, rows, weighted, 1);
  writePanels(negatedInverse, width, inverseOfK(weighted), -1);

  const step = Math.fround(stepSize(rows));
  const omegaStep = Math.fround(step * program.lambda);
  const entryBytes = 4 * LANES;

  function setDictionary(seed: number): void {
    const { slots, signs } = drawCosineDictionary(rows, new Random(seed));
    const addresses = new Int32Array(fields.buffer, fields.byteOffset, fields.length);
    for (let row = 0; row < height; row++) {
      addresses[ROW_FIELDS.count * row + ROW_FIELDS.slot] = wGamma.byteOffset + entryBytes * slots[row];
      fields[ROW_FIELDS.count * row + ROW_FIELDS.sign] = signs[row] * Math.sqrt(2 / rows);
    }
  }

  function iterate(): void {
    fourier.forward();
    kernels.gather(fields.byteOffset, residual.byteOffset, wOmega.byteOffset, entryBytes * rows, h.byteOffset);
    total.set(wBeta);
    kernels.addTransposedProduct(total.byteOffset, design.byteOffset, residual.byteOffset, rows, width);
    kernels.subtractProduct(beta.fill(0).byteOffset, negatedInverse.byteOffset, total.byteOffset, width, width);
    kernels.subtractProduct(residual.byteOffset, design.byteOffset, beta.byteOffset, rows, width);
    kernels.scatter(fields.byteOffset, residual.byteOffset, wOmega.byteOffset, entryBytes * height);
    fourier.transposed();

    for (let cell = 0; cell < beta.length; cell++) wBeta[cell] = beta[cell] - wBeta[cell];
    const intercept = entryBytes * terms;
    kernels.relax(vBeta.byteOffset, wBeta.byteOffset, intercept, step);
    kernels.relax(vBeta.byteOffset + intercept, wBeta.byteOffset + intercept, entryBytes, 0);
    kernels.relax(vGamma.byteOffset, wGamma.byteOffset, entryBytes * height, step);
    kernels.relax(vOmega.byteOffset, wOmega.byteOffset, entryBytes * rows, omegaStep);
  }

  function solveLanes(outcomes: Float64Array[]): Solution[][] {
    h.fill(0);
    outcomes.forEach((outcome, lane) =>
      outcome.forEach((value, row) => (h[LANES * row + lane] = value / Math.sqrt(rows))),
    );
    const solutions = outcomes.map((): Solution[] => []);
    for (const seed of seeds) {
      setDictionary(seed);
      for (const array of [vBeta, wBeta, vGamma, wGamma, vOmega, wOmega]) array.fill(0);
      for (let iteration = 0; iteration < iterations; iteration++) iterate();
      solutions.forEach((list, lane) =>
        list.push({
          intercept: vBeta[LANES * terms + lane],
          beta: thresholded(vBeta, lane, terms, step),
          gamma: thresholded(vGamma, lane, height, step),
          omega: thresholded(vOmega, lane, rows, omegaStep),
        }),
      );
    }
    return solutions;
  }

  return (outcomes) =>
    outcomes.flatMap((_, first) => (first % LANES ? [] : solveLanes(outcomes.slice(first, first + LANES))));
}

/** D^-1/2 U. */
function weightedDesign(predictors: Matrix, weights: Float64Array): Matrix {
  const { rows: terms, columns: rows, data } = predictors;
  const design = zeros(rows, terms + 1);
  for (let row = 0; row < rows; row++) {
    const factor = weights[row] / Math.sqrt(rows);
    for (let term = 0; term < terms; term++) design.data[row * (terms + 1) + term] = factor * data[term * rows + row];
    design.data[row * (terms + 1) + terms] = factor;
  }
  return design;
}

function inverseOfK(weighted: Matrix): Matrix {
  const k = crossProduct(weighted);
  for (let term = 0; term < k.rows; term++) k.data[term * (k.rows + 1)] += 1;
  const lower = cholesky(k);
  if (!lower) throw new Error('the design holds a value that is not a number');
  return invertCholesky(lower);
}

function writePanels(panels: Float32Array, height: number, { rows, columns, data }: Matrix, factor: number): void {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      panels[panelIndex(height, row, column)] = factor * data[row * columns + column];
    }
  }
}

function thresholded(v: Float32Array, lane: number, count: number, bound: number): Float32Array {
  const z = new Float32Array(count);
  for (let index = 0; index < count; index++) z[index] = softThreshold(v[LANES * index + lane], bound);
  return z;
}
