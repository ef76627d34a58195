import { advance, defineKernels, repeat } from '../../../compute/simd/module';

/** Columns swept together, so that they share the loads of `direction` and `signs`. */
export const GROUP = 3;

export interface SimplexKernels {
  /**
   * The Gauss-Jordan exchange and the next pricing in one pass, two rows at a time. For each column a of the table:
   *
   *   a <- a - a[row] direction      prices <- (signs . a, a . a)
   *
   * `height` is even, and the table has room for `columns` rounded up to a whole group.
   */
  sweep(
    table: number,
    columns: number,
    height: number,
    row: number,
    direction: number,
    signs: number,
    prices: number,
  ): void;
}

const each = (piece: (k: number) => string): string => repeat(GROUP, piece);
const total = (local: string): string =>
  `(f64.add (f64x2.extract_lane 0 (local.get ${local})) (f64x2.extract_lane 1 (local.get ${local})))`;

export const loadSimplexKernels = defineKernels<SimplexKernels>(`
  (func (export "sweep") (param $table i32) (param $columns i32) (param $height i32) (param $row i32)
                         (param $direction i32) (param $signs i32) (param $prices i32)
    (local $bytes i32) (local $at i32) (local $d v128) (local $e v128) (local $a v128)
    ${each((k) => `(local $column${k} i32) (local $factor${k} v128) (local $score${k} v128) (local $norm${k} v128)`)}
    (local.set $bytes (i32.shl (local.get $height) (i32.const 3)))
    (local.set $row (i32.shl (local.get $row) (i32.const 3)))
    (loop $group
      ${each(
        (k) => `
      (local.set $column${k} (local.get $table))
      (local.set $factor${k} (v128.load64_splat (i32.add (local.get $table) (local.get $row))))
      (local.set $score${k} (v128.const f64x2 0 0))
      (local.set $norm${k} (v128.const f64x2 0 0))
      ${advance('$table', '$bytes')}`,
      )}
      (local.set $at (i32.const 0))
      (loop $pair
        (local.set $d (v128.load (i32.add (local.get $direction) (local.get $at))))
        (local.set $e (v128.load (i32.add (local.get $signs) (local.get $at))))
        ${each(
          (k) => `
        (local.set $a (f64x2.sub (v128.load (i32.add (local.get $column${k}) (local.get $at)))
                                 (f64x2.mul (local.get $factor${k}) (local.get $d))))
        (v128.store (i32.add (local.get $column${k}) (local.get $at)) (local.get $a))
        (local.set $score${k} (f64x2.add (local.get $score${k}) (f64x2.mul (local.get $a) (local.get $e))))
        (local.set $norm${k} (f64x2.add (local.get $norm${k}) (f64x2.mul (local.get $a) (local.get $a))))`,
        )}
        ${advance('$at', 16)}
        (br_if $pair (i32.lt_u (local.get $at) (local.get $bytes))))
      ${each(
        (k) => `
      (f64.store offset=${16 * k} (local.get $prices) ${total(`$score${k}`)})
      (f64.store offset=${16 * k + 8} (local.get $prices) ${total(`$norm${k}`)})`,
      )}
      ${advance('$prices', 16 * GROUP)} ${advance('$columns', -GROUP)}
      (br_if $group (i32.gt_s (local.get $columns) (i32.const 0)))))`);
