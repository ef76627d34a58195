import { advance, defineKernels, repeat } from '../../../compute/simd/module';

export type Bits = 32 | 64;

/** How many exchanges one pass over the table applies. */
export const BATCH = 8;
/** The kernels take two v128 at a step, so every vector is padded to a multiple of this many bytes. */
export const STEP = 32;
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

/** Runs `body` on each v128, moving all `arrays` along together. */
function along(arrays: string[], body: (offset: number) => string): string {
  return `
    (loop $step
      ${repeat(STEP / 16, (vector) => body(16 * vector))}
      ${arrays.map((array) => advance(array, STEP)).join(' ')} ${advance('$bytes', -STEP)}
      (br_if $step (i32.gt_s (local.get $bytes) (i32.const 0))))`;
}

/** For rows `rowBytes` apart. Writing that into the text leaves the registers free for the numbers. */
export function simplexKernels(bits: Bits, rowBytes: number): ReturnType<typeof defineKernels<SimplexKernels>> {
  const lanes = 128 / bits;
  const [scalar, v] = [`f${bits}`, `f${bits}x${lanes}`];
  const square = `(${v}.mul (local.get $a) (local.get $a))`;
  const term = (k: number, at: number): string =>
    `(${v}.mul (local.get $factor${k}) ${load('$others', k * rowBytes + at)})`;

  const addScaled = `
  (func (export "addScaled") (param $target i32) (param $factor ${scalar}) (param $source i32) (param $bytes i32)
    (local $factors v128)
    (local.set $factors (${v}.splat (local.get $factor)))
    ${along(['$target', '$source'], (at) =>
      store('$target', at, `(${v}.add ${load('$target', at)} (${v}.mul (local.get $factors) ${load('$source', at)}))`),
    )})`;

  const eliminate = `
  (func (export "eliminate") (param $row i32) (param $others i32) (param $factors i32) (param $gap i32) (param $norms i32) (param $bytes i32)
    (local $a v128) ${repeat(BATCH, (k) => `(local $factor${k} v128)`)}
    ${repeat(BATCH, (k) => `(local.set $factor${k} (v128.load${bits}_splat (local.get $factors))) ${advance('$factors', '$gap')}`)}
    ${along(
      ['$row', '$others', '$norms'],
      (at) => `
      (local.set $a ${load('$row', at)})
      ${repeat(BATCH, (k) => `(local.set $a (${v}.sub (local.get $a) ${term(k, at)}))`)}
      ${store('$row', at, '(local.get $a)')}
      ${store('$norms', at, `(${v}.add ${load('$norms', at)} ${square})`)}`,
    )})`;

  const steepest = `
  (func (export "steepest") (param $slopes i32) (param $scores i32) (param $costs i32) (param $norms i32) (param $bytes i32)
    (result ${scalar}) (local $a v128) (local $best v128) (local $zero v128) (local $one v128) (local $margin v128)
    (local.set $one (${v}.splat (${scalar}.const 1)))
    (local.set $margin (${v}.splat (${scalar}.const ${OPTIMALITY})))
    ${along(
      ['$slopes', '$scores', '$costs', '$norms'],
      (at) => `
      (local.set $a (${v}.sub (${v}.abs ${load('$scores', at)}) ${load('$costs', at)}))
      (local.set $a (${v}.pmax (local.get $zero) (${v}.sub (local.get $a) (local.get $margin))))
      (local.set $a (${v}.div ${square} (${v}.add (local.get $one) ${load('$norms', at)})))
      ${store('$slopes', at, '(local.get $a)')}
      (local.set $best (${v}.pmax (local.get $best) (local.get $a)))`,
    )}
    ${repeat(lanes, (lane) => `(${v}.extract_lane ${lane} (local.get $best))`)}
    ${repeat(lanes - 1, () => `(${scalar}.max)`)})`;

  return defineKernels<SimplexKernels>(addScaled, eliminate, steepest);
}
