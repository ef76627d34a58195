import { advance, repeat, roundUp } from './module';

/**
 * Float32 products of one matrix with four vectors at once. Entry i of the four vectors is one v128, a vector per lane.
 * The matrix is stored in panels of eight columns, row by row within a panel, so both products read it in order.
 */

export const LANES = 4;
const PANEL = 8;

export interface PanelKernels {
  /** target -= M source. `rows` and `columns` are those of M, `columns` as padded. */
  subtractProduct(target: number, panels: number, source: number, rows: number, columns: number): void;
  /** target += M' source. */
  addTransposedProduct(target: number, panels: number, source: number, rows: number, columns: number): void;
}

export function paddedColumns(columns: number): number {
  return roundUp(columns, PANEL);
}

/** Where entry (row, column) of a matrix with so many rows is stored. */
export function panelIndex(rows: number, row: number, column: number): number {
  return (Math.floor(column / PANEL) * rows + row) * PANEL + (column % PANEL);
}

const entry = (k: number): string => `(v128.load32_splat offset=${4 * k} (local.get $panels))`;

/** Holds eight entries of `short` in $held0 to $held7 while `perRow` runs down a panel, with $at on `tall`. */
function product(name: string, short: string, tall: string, perRow: string, perPanel = ''): string {
  return `
  (func (export "${name}") (param $target i32) (param $panels i32) (param $source i32) (param $rows i32) (param $columns i32)
    (local $at i32) (local $end i32) (local $value v128) ${repeat(PANEL, (k) => `(local $held${k} v128)`)}
    (local.set $end (i32.add (local.get ${tall}) (i32.shl (local.get $rows) (i32.const 4))))
    (loop $panel
      ${repeat(PANEL, (k) => `(local.set $held${k} (v128.load offset=${16 * k} (local.get ${short})))`)}
      (local.set $at (local.get ${tall}))
      (loop $row
        (local.set $value (v128.load (local.get $at)))
        ${perRow}
        ${advance('$panels', 4 * PANEL)} ${advance('$at', 16)}
        (br_if $row (i32.lt_u (local.get $at) (local.get $end))))
      ${perPanel}
      ${advance(short, 16 * PANEL)} ${advance('$columns', -PANEL)}
      (br_if $panel (local.get $columns))))`;
}

export const PANEL_KERNELS =
  product(
    'subtractProduct',
    '$source',
    '$target',
    `${repeat(PANEL, (k) => `(local.set $value (f32x4.sub (local.get $value) (f32x4.mul ${entry(k)} (local.get $held${k}))))`)}
     (v128.store (local.get $at) (local.get $value))`,
  ) +
  product(
    'addTransposedProduct',
    '$target',
    '$source',
    repeat(
      PANEL,
      (k) => `(local.set $held${k} (f32x4.add (local.get $held${k}) (f32x4.mul ${entry(k)} (local.get $value))))`,
    ),
    repeat(PANEL, (k) => `(v128.store offset=${16 * k} (local.get $target) (local.get $held${k}))`),
  );
