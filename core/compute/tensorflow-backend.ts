import type { Backend, ElementFunction, SoftmaxTotals, Transposition } from './backend';
import { productShape } from './dense';
import { rowRange, zeros, type Matrix } from './matrix';
import { DoubleTensors, type Handle } from './tensorflow-doubles';
import { addScaled } from './vector';

const OPERATIONS: Record<ElementFunction, string> = {
  exp: 'Exp',
  log: 'Log',
  sigmoid: 'Sigmoid',
  softplus: 'Softplus',
};

/** 256 MB. Electron dies on a tensor near 2 GB, so a taller matrix goes over in blocks of rows. */
const MOST_ELEMENTS = 2 ** 25;

export class TensorFlowBackend implements Backend {
  readonly name = 'tensorflow';
  readonly tensors = new DoubleTensors();
  private readonly held = new Map<Matrix, Handle>();

  constructor(private readonly mostElements = MOST_ELEMENTS) {}

  multiply(left: Matrix, right: Matrix, transposition: Transposition = {}): Matrix {
    const [rows, columns] = productShape(left, right, transposition);
    if (left.data.length === 0 || right.data.length === 0) return zeros(rows, columns);
    const { transposeLeft, transposeRight } = transposition;
    const product = (a: Matrix, b: Matrix): Float64Array =>
      this.evaluate(() => this.matMul(this.tensorOf(a), this.tensorOf(b), transposition));

    const blocks = this.rowBlocks(left.rows, Math.max(left.columns, columns));
    if (blocks.length === 1 || (transposeLeft && transposeRight)) return { rows, columns, data: product(left, right) };

    const result = zeros(rows, columns);
    for (const [start, end] of blocks) {
      const block = rowRange(left, start, end);
      if (transposeLeft) addScaled(result.data, 1, product(block, rowRange(right, start, end)));
      else result.data.set(product(block, right), start * columns);
    }
    return result;
  }

  crossProduct(x: Matrix, weights?: Float64Array): Matrix {
    const result = zeros(x.columns, x.columns);
    if (x.data.length === 0) return result;
    const blocks = this.rowBlocks(x.rows, x.columns);
    for (const [start, end] of blocks) {
      const product = this.evaluate(() => {
        const block = this.tensorOf(blocks.length === 1 ? x : rowRange(x, start, end));
        const weighted = weights
          ? this.tensors.run('Mul', [block, this.tensors.upload(weights.subarray(start, end), [end - start, 1])])
          : block;
        return this.matMul(block, weighted, { transposeLeft: true });
      });
      addScaled(result.data, 1, product);
    }
    return result;
  }

  map(name: ElementFunction, values: Float64Array): Float64Array {
    const apply = (part: Float64Array): Float64Array =>
      this.evaluate(() => this.tensors.run(OPERATIONS[name], [this.tensors.upload(part, [part.length])]));
    const blocks = this.rowBlocks(values.length, 1);
    if (blocks.length === 1) return apply(values);

    const result = new Float64Array(values.length);
    for (const [start, end] of blocks) result.set(apply(values.subarray(start, end)), start);
    return result;
  }

  softmaxTotals(x: Matrix, weights: Matrix, models: number): SoftmaxTotals {
    const { tensors } = this;
    const result = { totals: zeros(weights.rows, x.columns), logNormalisers: new Float64Array(models) };
    if (x.data.length === 0 || weights.rows === 0) return result;
    const blocks = this.rowBlocks(x.rows, Math.max(x.columns, weights.rows));
    for (const [start, end] of blocks) {
      tensors.scope(() => {
        const block = this.tensorOf(blocks.length === 1 ? x : rowRange(x, start, end));
        // With the rows innermost, every step below runs along long contiguous vectors.
        const products = this.matMul(this.tensorOf(weights), block, { transposeRight: true });
        const scores = tensors.reshape(products, [weights.rows / models, models, end - start]);
        const largest = tensors.run('Relu', [tensors.reduce('Max', scores, 0)]);
        const odds = tensors.run('Exp', [tensors.run('Sub', [scores, largest])]);
        const referenceOdds = tensors.run('Exp', [tensors.run('Neg', [largest])]);
        const total = tensors.run('AddV2', [tensors.reduce('Sum', odds, 0), referenceOdds]);
        const chances = tensors.reshape(tensors.run('RealDiv', [odds, total]), [weights.rows, end - start]);
        const logs = tensors.run('AddV2', [largest, tensors.run('Log', [total])]);
        addScaled(result.totals.data, 1, tensors.download(this.matMul(chances, block, {})));
        addScaled(result.logNormalisers, 1, tensors.download(tensors.reduce('Sum', logs, 1)));
      });
    }
    return result;
  }

  holding<Value>(matrices: readonly Matrix[], work: () => Value): Value {
    const added = matrices.filter(
      (matrix) => !this.held.has(matrix) && matrix.data.length > 0 && matrix.data.length <= this.mostElements,
    );
    try {
      return this.tensors.scope(() => {
        for (const matrix of added) this.held.set(matrix, this.tensorOf(matrix));
        return work();
      });
    } finally {
      for (const matrix of added) this.held.delete(matrix);
    }
  }

  private evaluate(build: () => Handle): Float64Array {
    return this.tensors.scope(() => this.tensors.download(build()));
  }

  private tensorOf(matrix: Matrix): Handle {
    return this.held.get(matrix) ?? this.tensors.upload(matrix.data, [matrix.rows, matrix.columns]);
  }

  private matMul(
    left: Handle,
    right: Handle,
    { transposeLeft = false, transposeRight = false }: Transposition,
  ): Handle {
    return this.tensors.run('MatMul', [left, right], { transpose_a: transposeLeft, transpose_b: transposeRight });
  }

  private rowBlocks(rows: number, width: number): [start: number, end: number][] {
    const height = Math.max(1, Math.floor(this.mostElements / width));
    return Array.from({ length: Math.ceil(rows / height) }, (_, block) => [
      block * height,
      Math.min(rows, (block + 1) * height),
    ]);
  }
}
