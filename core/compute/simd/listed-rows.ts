import { zeros, type Matrix } from '../matrix';
import { advance, defineKernels, repeat, roundUp } from './module';

/** Float64 products over a list of a matrix's rows, which are read in place. */

const TILE = 4;
/** Rows per pass of the cross-product, so that all tiles read them from the first-level cache. */
const CHUNK = 64;

type Kernel = (target: number, x: number, rowBytes: number, list: number, count: number, numbers: number) => void;

const PARAMETERS = `(param $target i32) (param $x i32) (param $rowBytes i32) (param $list i32) (param $count i32) (param $numbers i32)
  (local $entry i32) (local $end i32) (local $row i32) (local $i i32) (local $j i32) (local $at i32)
  (local $weight v128) (local $low v128) (local $high v128)`;
const START = `(local.set $entry (local.get $list))
  (local.set $end (i32.add (local.get $list) (i32.shl (local.get $count) (i32.const 2))))`;
const FIND_ROW =
  '(local.set $row (i32.add (local.get $x) (i32.mul (i32.load (local.get $entry)) (local.get $rowBytes))))';
const NEXT_ROW = `${advance('$entry', 4)} (br_if $rows (i32.lt_u (local.get $entry) (local.get $end)))`;
const ZERO = '(v128.const f64x2 0 0)';
const HALVES = ['$low', '$high'];

const load = (base: string, shift: string, half: number): string =>
  `(v128.load offset=${16 * half} (i32.add (local.get ${base}) (local.get ${shift})))`;
const plusProduct = (total: string, left: string, right: string): string =>
  `(f64x2.add ${total} (f64x2.mul ${left} ${right}))`;
const whileInRow = (label: string, local: string): string =>
  `${advance(local, 8 * TILE)} (br_if ${label} (i32.lt_u (local.get ${local}) (local.get $rowBytes)))`;

const store = (base: string, half: number, value: string): string =>
  `(v128.store offset=${16 * half} (i32.add (local.get ${base}) (local.get $j)) ${value})`;
const addWeightedRow = (half: number): string =>
  store('$target', half, plusProduct(load('$target', '$j', half), load('$row', '$j', half), '(local.get $weight)'));
const addToSum = (line: number, half: number): string => {
  const sum = `$sum${2 * line + half}`;
  return `(local.set ${sum} ${plusProduct(`(local.get ${sum})`, `(local.get ${HALVES[half]})`, '(local.get $weight)')})`;
};
const storeSum = (line: number, half: number): string =>
  store('$at', half, `(f64x2.add ${load('$at', '$j', half)} (local.get $sum${2 * line + half}))`);

const PRODUCTS = `(func (export "products") ${PARAMETERS} ${START}
  (loop $rows ${FIND_ROW}
    (local.set $low ${ZERO}) (local.set $high ${ZERO}) (local.set $j (i32.const 0))
    (loop $across
      ${repeat(2, (h) => `(local.set ${HALVES[h]} ${plusProduct(`(local.get ${HALVES[h]})`, load('$row', '$j', h), load('$numbers', '$j', h))})`)}
      ${whileInRow('$across', '$j')})
    (local.set $low (f64x2.add (local.get $low) (local.get $high)))
    (f64.store (local.get $target) (f64.add (f64x2.extract_lane 0 (local.get $low)) (f64x2.extract_lane 1 (local.get $low))))
    ${advance('$target', 8)} ${NEXT_ROW}))`;

const ADD_ROWS = `(func (export "addRows") ${PARAMETERS} ${START}
  (loop $rows ${FIND_ROW}
    (local.set $weight (v128.load64_splat (local.get $numbers))) (local.set $j (i32.const 0))
    (loop $across
      ${repeat(2, addWeightedRow)}
      ${whileInRow('$across', '$j')})
    ${advance('$numbers', 8)} ${NEXT_ROW}))`;

/** Holds a 4 x 4 tile of the lower triangle, at byte offsets $i and $j, in eight registers while it runs down the rows. */
const ADD_SQUARES = `(func (export "addSquares") ${PARAMETERS} ${repeat(8, (k) => `(local $sum${k} v128)`)}
  (loop $down
    (local.set $j (i32.const 0))
    (loop $across
      ${START} (local.set $at (local.get $numbers)) ${repeat(8, (k) => `(local.set $sum${k} ${ZERO})`)}
      (loop $rows ${FIND_ROW}
        (local.set $weight (v128.load64_splat (local.get $at)))
        ${repeat(2, (h) => `(local.set ${HALVES[h]} (f64x2.mul ${load('$row', '$j', h)} (local.get $weight)))`)}
        ${advance('$row', '$i')}
        ${repeat(
          TILE,
          (k) => `(local.set $weight (v128.load64_splat offset=${8 * k} (local.get $row)))
          ${repeat(2, (h) => addToSum(k, h))}`,
        )}
        ${advance('$at', 8)} ${NEXT_ROW})
      (local.set $at (i32.add (local.get $target) (i32.mul (i32.shr_u (local.get $i) (i32.const 3)) (local.get $rowBytes))))
      ${repeat(TILE, (k) => `${repeat(2, (h) => storeSum(k, h))} ${advance('$at', '$rowBytes')}`)}
      ${advance('$j', 8 * TILE)} (br_if $across (i32.le_u (local.get $j) (local.get $i))))
    ${whileInRow('$down', '$i')}))`;

const createWorkspace = defineKernels<Record<'products' | 'addRows' | 'addSquares', Kernel>>(
  PRODUCTS,
  ADD_ROWS,
  ADD_SQUARES,
);

/** In each product, a row may be listed more than once, and `weights` follow the list. */
export interface ListedRows {
  /** Zeroed, for the caller to fill, and padded with columns that stay zero. */
  x: Matrix;
  /** x_i' coefficients for each listed row, written to `target`. */
  products(rows: Int32Array, coefficients: Float64Array, target?: Float64Array): Float64Array;
  /** The sum of w_i x_i. */
  weightedSum(rows: Int32Array, weights: Float64Array): Float64Array;
  /** The sum of w_i x_i x_i'. */
  crossProduct(rows: Int32Array, weights?: Float64Array): Matrix;
}

export function createListedRows(rowCount: number, columnCount: number, longestList: number): ListedRows {
  const width = roundUp(columnCount, TILE);
  const { kernels, arrays } = createWorkspace({
    data: [Float64Array, rowCount * width],
    list: [Int32Array, longestList],
    perRow: [Float64Array, longestList],
    perColumn: [Float64Array, width],
    square: [Float64Array, width * width],
  });
  const { data, list, perRow, perColumn, square } = arrays;
  const call = (kernel: Kernel, target: Float64Array, numbers: Float64Array, count: number, start = 0): void => {
    if (count === 0) return;
    kernel(
      target.byteOffset,
      data.byteOffset,
      8 * width,
      list.byteOffset + 4 * start,
      count,
      numbers.byteOffset + 8 * start,
    );
  };

  return {
    x: { rows: rowCount, columns: width, data },
    products(rows, coefficients, target = new Float64Array(rows.length)) {
      list.set(rows);
      perColumn.set(coefficients);
      call(kernels.products, perRow, perColumn, rows.length);
      target.set(perRow.subarray(0, rows.length));
      return target;
    },
    weightedSum(rows, weights) {
      list.set(rows);
      perRow.set(weights);
      call(kernels.addRows, perColumn.fill(0), perRow, rows.length);
      return perColumn.slice();
    },
    crossProduct(rows, weights) {
      list.set(rows);
      if (weights) perRow.set(weights);
      else perRow.fill(1, 0, rows.length);
      square.fill(0);
      for (let start = 0; start < rows.length; start += CHUNK) {
        call(kernels.addSquares, square, perRow, Math.min(CHUNK, rows.length - start), start);
      }
      const result = zeros(width, width);
      for (let i = 0; i < width; i++) {
        for (let j = 0; j <= i; j++) result.data[i * width + j] = result.data[j * width + i] = square[i * width + j];
      }
      return result;
    },
  };
}
