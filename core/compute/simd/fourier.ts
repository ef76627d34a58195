import { advance, repeat } from './module';

/**
 * The float32 fast Fourier transform of four vectors at once, in place (Cooley and Tukey 1965; radices 2 and 3).
 * A complex entry is two v128: the four real parts, then the four imaginary parts. The transform is not normalised and
 * leaves its output in digit-reversed order; the transposed transform takes its input in that order.
 */

type Radix = 2 | 3;
type Direction = 'forward' | 'transposed';

/** One pass over `data`, in blocks of radix x `span` bytes. Successive butterflies' twiddles are `step` bytes apart. */
type Pass = (data: number, end: number, span: number, twiddles: number, step: number) => void;
export type FourierKernels = Record<`${Direction}${Radix}`, Pass>;

const ENTRY_BYTES = 32;

/** The smallest 2^a 3^b that is at least `least`. */
export function fourierLength(least: number): number {
  let best = Infinity;
  for (let odd = 1; odd < 3 * least; odd *= 3) {
    let length = odd;
    while (length < least) length *= 2;
    best = Math.min(best, length);
  }
  return best;
}

/** Transforms between the `length` complex entries of `data`. Fills `twiddles`, which takes 2 x `length` numbers. */
export function planFourier(
  kernels: FourierKernels,
  data: Float32Array,
  twiddles: Float32Array,
): Record<Direction, () => void> {
  const length = twiddles.length / 2;
  for (let k = 0; k < length; k++) {
    twiddles[2 * k] = Math.cos((2 * Math.PI * k) / length);
    twiddles[2 * k + 1] = Math.sin((2 * Math.PI * k) / length);
  }
  const passes: { radix: Radix; block: number }[] = [];
  for (let block = length; block > 1; block /= passes[passes.length - 1].radix) {
    passes.push({ radix: block % 2 === 0 ? 2 : 3, block });
  }
  const run = (direction: Direction, order: typeof passes): (() => void) => {
    const [start, table] = [data.byteOffset, twiddles.byteOffset];
    const calls = order.map(({ radix, block }) => ({ pass: kernels[`${direction}${radix}`], radix, block }));
    return () => {
      for (const { pass, radix, block } of calls) {
        pass(start, start + length * ENTRY_BYTES, (block / radix) * ENTRY_BYTES, table, (8 * length) / block);
      }
    };
  };
  return { forward: run('forward', passes), transposed: run('transposed', passes.toReversed()) };
}

const get = (name: string): string => `(local.get $${name})`;
const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
const add = (left: string, right: string): string => `(f32x4.add ${left} ${right})`;
const sub = (left: string, right: string): string => `(f32x4.sub ${left} ${right})`;
const mul = (left: string, right: string): string => `(f32x4.mul ${left} ${right})`;
const constant = (value: number): string => `(v128.const f32x4 ${value} ${value} ${value} ${value})`;

/** x0, x1 <- x0 + x1, x0 - x1. */
function butterflyOfTwo(): string {
  const part = (x: string): string =>
    set('a', sub(get(`${x}0`), get(`${x}1`))) + set(`${x}0`, add(get(`${x}0`), get(`${x}1`))) + set(`${x}1`, get('a'));
  return part('re') + part('im');
}

/** x0 <- x0 + x1 + x2; x1, x2 <- x0 - (x1 + x2) / 2 +- i sine (x1 - x2). */
function butterflyOfThree(sine: number): string {
  const part = (x: string, centre: string, turn: string): string =>
    set(turn, mul(constant(sine), sub(get(`${x}1`), get(`${x}2`)))) +
    set(`${x}1`, add(get(`${x}1`), get(`${x}2`))) +
    set(centre, sub(get(`${x}0`), mul(constant(0.5), get(`${x}1`)))) +
    set(`${x}0`, add(get(`${x}0`), get(`${x}1`)));
  return [
    part('re', 'a', 'c'),
    part('im', 'b', 'd'),
    set('re1', sub(get('a'), get('d'))),
    set('im1', add(get('b'), get('c'))),
    set('re2', add(get('a'), get('d'))),
    set('im2', sub(get('b'), get('c'))),
  ].join('\n');
}

/** Multiplies entry q by its twiddle, or by the conjugate. */
function rotate(q: number, direction: Direction): string {
  const [plus, minus] = direction === 'forward' ? [add, sub] : [sub, add];
  const twiddle = `(i32.add ${get('twiddles')} (i32.mul ${get('angle')} (i32.const ${q})))`;
  return [
    set('a', `(v128.load32_splat ${twiddle})`),
    set('b', `(v128.load32_splat offset=4 ${twiddle})`),
    set('c', minus(mul(get(`re${q}`), get('a')), mul(get(`im${q}`), get('b')))),
    set(`im${q}`, plus(mul(get(`im${q}`), get('a')), mul(get(`re${q}`), get('b')))),
    set(`re${q}`, get('c')),
  ].join('\n');
}

/** Forward is decimation in frequency; its transpose takes the same steps backwards, conjugated. */
function pass(direction: Direction, radix: Radix): string {
  const at = (q: number): string => `(i32.add ${get('data')} (i32.mul ${get('span')} (i32.const ${q})))`;
  const sine = ((direction === 'forward' ? 1 : -1) * Math.sqrt(3)) / 2;
  const butterfly = radix === 2 ? butterflyOfTwo() : butterflyOfThree(sine);
  const rotations = repeat(radix - 1, (q) => rotate(q + 1, direction));
  return `
  (func (export "${direction}${radix}") (param $data i32) (param $end i32) (param $span i32) (param $twiddles i32) (param $step i32)
    (local $angle i32) (local $stop i32) (local $a v128) (local $b v128) (local $c v128) (local $d v128)
    ${repeat(radix, (q) => `(local $re${q} v128) (local $im${q} v128)`)}
    (loop $block
      ${set('angle', '(i32.const 0)')} ${set('stop', at(1))}
      (loop $butterfly
        ${repeat(radix, (q) => set(`re${q}`, `(v128.load ${at(q)})`) + set(`im${q}`, `(v128.load offset=16 ${at(q)})`))}
        ${direction === 'forward' ? butterfly + rotations : rotations + butterfly}
        ${repeat(radix, (q) => `(v128.store ${at(q)} ${get(`re${q}`)}) (v128.store offset=16 ${at(q)} ${get(`im${q}`)})`)}
        ${advance('$angle', '$step')} ${advance('$data', ENTRY_BYTES)}
        (br_if $butterfly (i32.lt_u ${get('data')} ${get('stop')})))
      ${set('data', at(radix - 1))}
      (br_if $block (i32.lt_u ${get('data')} ${get('end')}))))`;
}

export const FOURIER_KERNELS = pass('forward', 2) + pass('forward', 3) + pass('transposed', 2) + pass('transposed', 3);
