import { advance, defineKernels, repeat, roundUp } from '../../compute/simd/module';

/** Float32 distances from four query rows to all stored rows, and what the neighbour search and the SVM do with them. */

export const QUERIES = 4;
/** Stored rows come in panels of eight, column by column within a panel. */
const PANEL = 8;

interface Kernels {
  /**
   * Squared differences over the first `numbers` columns, plus mismatches over the next `categories`. `queries` holds
   * four values per column. `target` gets four rows of `count` distances.
   */
  distances(target: number, queries: number, panels: number, count: number, numbers: number, categories: number): void;
  /** The first position from `from` whose value is at most `limit`. A value after the last must stop it. */
  nextWithin(values: number, from: number, limit: number): number;
  /** values = exp(-gamma values). */
  decay(values: number, count: number, gamma: number): void;
  /** target += factor source. */
  addMultiple(target: number, source: number, count: number, factor: number): void;
}

export const paddedRows = (rows: number): number => roundUp(rows, PANEL);

export function storedIndex(width: number, row: number, column: number): number {
  return (Math.floor(row / PANEL) * width + column) * PANEL + (row % PANEL);
}

const splat = (value: number): string => `(f32x4.splat (f32.const ${value}))`;
const endOf = (array: string): string =>
  `(local.set $end (i32.add (local.get ${array}) (i32.shl (local.get $count) (i32.const 2))))`;

/** Adds `term` of each pair of a query and four stored rows to its sum, over so many columns. */
const overColumns = (count: string, term: (stored: string) => string): string => `
  (local.set $left (local.get ${count}))
  (if (local.get $left) (then (loop $column
    ${repeat(2, (half) => `(local.set $stored${half} (v128.load offset=${16 * half} (local.get $panels)))`)}
    ${repeat(
      QUERIES,
      (query) => `(local.set $query (v128.load32_splat offset=${4 * query} (local.get $at)))
      ${repeat(2, (half) => {
        const sum = `$sum${2 * query + half}`;
        return `(local.set ${sum} (f32x4.add (local.get ${sum}) ${term(`(local.get $stored${half})`)}))`;
      })}`,
    )}
    ${advance('$panels', 4 * PANEL)} ${advance('$at', 4 * QUERIES)} ${advance('$left', -1)}
    (br_if $column (local.get $left)))))`;

const DISTANCES = `
  (func (export "distances") (param $target i32) (param $queries i32) (param $panels i32) (param $count i32)
    (param $numbers i32) (param $categories i32)
    (local $at i32) (local $left i32) (local $end i32) (local $stride i32) (local $query v128) (local $gap v128)
    (local $stored0 v128) (local $stored1 v128) ${repeat(2 * QUERIES, (k) => `(local $sum${k} v128)`)}
    ${endOf('$target')}
    (local.set $stride (i32.shl (local.get $count) (i32.const 2)))
    (loop $panel
      ${repeat(2 * QUERIES, (k) => `(local.set $sum${k} ${splat(0)})`)}
      (local.set $at (local.get $queries))
      ${overColumns('$numbers', (stored) => `(f32x4.mul (local.tee $gap (f32x4.sub ${stored} (local.get $query))) (local.get $gap))`)}
      ${overColumns('$categories', (stored) => `(v128.and (f32x4.ne ${stored} (local.get $query)) ${splat(1)})`)}
      (local.set $at (local.get $target))
      ${repeat(
        QUERIES,
        (query) => `(v128.store (local.get $at) (local.get $sum${2 * query}))
        (v128.store offset=16 (local.get $at) (local.get $sum${2 * query + 1})) ${advance('$at', '$stride')}`,
      )}
      ${advance('$target', 4 * PANEL)}
      (br_if $panel (i32.lt_u (local.get $target) (local.get $end)))))`;

const NEXT_WITHIN = `
  (func (export "nextWithin") (param $values i32) (param $from i32) (param $limit f32) (result i32)
    (local $limits v128) (local $hits i32)
    (local.set $limits (f32x4.splat (local.get $limit)))
    (loop $scan
      (local.set $hits (i32x4.bitmask (f32x4.le
        (v128.load (i32.add (local.get $values) (i32.shl (local.get $from) (i32.const 2)))) (local.get $limits))))
      ${advance('$from', 4)}
      (br_if $scan (i32.eqz (local.get $hits))))
    (i32.add (i32.sub (local.get $from) (i32.const 4)) (i32.ctz (local.get $hits))))`;

/** Taylor's series of 2^f, which is good to 2e-7 for |f| <= 1/2. */
const POWER_OF_TWO = [720, 120, 24, 6, 2, 1, 1]
  .map((factorial, index) => splat(Math.LN2 ** (6 - index) / factorial))
  .reduce((inner, coefficient) => `(f32x4.add (f32x4.mul ${inner} (local.get $fraction)) ${coefficient})`);
/** Adding this to a float32 rounds it to a whole number, which is then its lowest bits. */
const ROUNDER = splat(1.5 * 2 ** 23);

/** The floor of 2^-40 keeps later products clear of subnormal numbers, which are slow. */
const DECAY = `
  (func (export "decay") (param $values i32) (param $count i32) (param $gamma f32)
    (local $end i32) (local $rate v128) (local $power v128) (local $whole v128) (local $fraction v128)
    ${endOf('$values')}
    (local.set $rate (f32x4.mul (f32x4.splat (local.get $gamma)) ${splat(-Math.LOG2E)}))
    (loop $each
      (local.set $power (f32x4.pmax (f32x4.mul (v128.load (local.get $values)) (local.get $rate)) ${splat(-40)}))
      (local.set $whole (f32x4.add (local.get $power) ${ROUNDER}))
      (local.set $fraction (f32x4.sub (local.get $power) (f32x4.sub (local.get $whole) ${ROUNDER})))
      (v128.store (local.get $values) (i32x4.add ${POWER_OF_TWO} (i32x4.shl (local.get $whole) (i32.const 23))))
      ${advance('$values', 16)}
      (br_if $each (i32.lt_u (local.get $values) (local.get $end)))))`;

const ADD_MULTIPLE = `
  (func (export "addMultiple") (param $target i32) (param $source i32) (param $count i32) (param $factor f32)
    (local $end i32) (local $factors v128)
    ${endOf('$target')}
    (local.set $factors (f32x4.splat (local.get $factor)))
    (loop $each
      ${repeat(
        2,
        (half) => `(v128.store offset=${16 * half} (local.get $target) (f32x4.add
          (v128.load offset=${16 * half} (local.get $target))
          (f32x4.mul (v128.load offset=${16 * half} (local.get $source)) (local.get $factors))))`,
      )}
      ${advance('$target', 4 * PANEL)} ${advance('$source', 4 * PANEL)}
      (br_if $each (i32.lt_u (local.get $target) (local.get $end)))))`;

/** Every `count` is a padded number of rows. */
export const createWorkspace = defineKernels<Kernels>(DISTANCES, NEXT_WITHIN, DECAY, ADD_MULTIPLE);
