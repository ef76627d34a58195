import { advance, defineKernels, repeat } from '../../../compute/simd/module';

/** How many exchanges one pass over the table applies. */
export const BATCH = 8;
/** The kernels take this many float64 at a step, so every vector is padded to a multiple of it. */
export const STEP = 4;
/** A score must pass its cost by this much. */
export const OPTIMALITY = 1e-9;

export interface SimplexKernels {
  /** target += factor source. */
  addScaled(target: number, factor: number, source: number, bytes: number): void;
  /** row -= sum over k < BATCH of factors[k] x row k of `others`, and then norms += row^2. Factors are `gap` bytes apart. */
  eliminate(row: number, others: number, factors: number, gap: number, norms: number, bytes: number): void;
  /** slopes <- max(|score| - cost, 0)^2 / (1 + norm). Returns the largest. */
  steepest(slopes: number, scores: number, costs: number, norms: number, bytes: number): number;
}

const load = (array: string, offset: number): string => `(v128.load offset=${offset} (local.get ${array}))`;
const store = (array: string, offset: number, value: string): string =>
  `(v128.store offset=${offset} (local.get ${array}) ${value})`;
const splat = (value: number): string => `(v128.const f64x2 ${value} ${value})`;
const SQUARE = '(f64x2.mul (local.get $a) (local.get $a))';

/** Runs `body` on each pair of entries, moving all `arrays` along together. */
function along(arrays: string[], body: (offset: number) => string): string {
  return `
    (loop $step
      ${repeat(STEP / 2, (pair) => body(16 * pair))}
      ${arrays.map((array) => advance(array, 8 * STEP)).join(' ')} ${advance('$bytes', -8 * STEP)}
      (br_if $step (i32.gt_s (local.get $bytes) (i32.const 0))))`;
}

const ADD_SCALED = `
  (func (export "addScaled") (param $target i32) (param $factor f64) (param $source i32) (param $bytes i32)
    (local $factors v128)
    (local.set $factors (f64x2.splat (local.get $factor)))
    ${along(['$target', '$source'], (at) =>
      store(
        '$target',
        at,
        `(f64x2.add ${load('$target', at)} (f64x2.mul (local.get $factors) ${load('$source', at)}))`,
      ),
    )})`;

const STEEPEST = `
  (func (export "steepest") (param $slopes i32) (param $scores i32) (param $costs i32) (param $norms i32) (param $bytes i32)
    (result f64) (local $a v128) (local $best v128) (local $zero v128) (local $one v128) (local $margin v128)
    (local.set $one ${splat(1)}) (local.set $margin ${splat(OPTIMALITY)})
    ${along(
      ['$slopes', '$scores', '$costs', '$norms'],
      (at) => `
      (local.set $a (f64x2.sub (f64x2.abs ${load('$scores', at)}) ${load('$costs', at)}))
      (local.set $a (f64x2.pmax (local.get $zero) (f64x2.sub (local.get $a) (local.get $margin))))
      (local.set $a (f64x2.div ${SQUARE} (f64x2.add (local.get $one) ${load('$norms', at)})))
      ${store('$slopes', at, '(local.get $a)')}
      (local.set $best (f64x2.pmax (local.get $best) (local.get $a)))`,
    )}
    (f64.max (f64x2.extract_lane 0 (local.get $best)) (f64x2.extract_lane 1 (local.get $best))))`;

function eliminate(stride: number): string {
  const term = (k: number, at: number): string =>
    `(f64x2.mul (local.get $factor${k}) ${load('$others', 8 * k * stride + at)})`;
  return `
  (func (export "eliminate") (param $row i32) (param $others i32) (param $factors i32) (param $gap i32) (param $norms i32) (param $bytes i32)
    (local $a v128) ${repeat(BATCH, (k) => `(local $factor${k} v128)`)}
    ${repeat(BATCH, (k) => `(local.set $factor${k} (v128.load64_splat (local.get $factors))) ${advance('$factors', '$gap')}`)}
    ${along(
      ['$row', '$others', '$norms'],
      (at) => `
      (local.set $a ${load('$row', at)})
      ${repeat(BATCH, (k) => `(local.set $a (f64x2.sub (local.get $a) ${term(k, at)}))`)}
      ${store('$row', at, '(local.get $a)')}
      ${store('$norms', at, `(f64x2.add ${load('$norms', at)} ${SQUARE})`)}`,
    )})`;
}

/** For rows `stride` entries apart. Writing that into the text leaves the registers free for the numbers. */
export function simplexKernels(stride: number): ReturnType<typeof defineKernels<SimplexKernels>> {
  return defineKernels<SimplexKernels>(ADD_SCALED, STEEPEST, eliminate(stride));
}
