import { FOURIER_KERNELS, type FourierKernels } from '../../../compute/simd/fourier';
import { advance, defineKernels } from '../../../compute/simd/module';
import { PANEL_KERNELS, type PanelKernels } from '../../../compute/simd/panels';
import { RELAXATION } from './program';

/** What the kernels know of a row: four 32-bit fields. `slot` is the address of its entry in the transform. */
export const ROW_FIELDS = { slot: 0, sign: 1, weight: 2, corruptible: 3, count: 4 } as const;

/** Every array has one v128 per entry, an outcome to a lane. `bytes` is the length of each. */
export interface CosineKernels extends FourierKernels, PanelKernels {
  /** v <- v + 1.6 (pull - clamp(v)), and then w = v - 2 clamp(v) is written over `pull`. */
  relax(v: number, pull: number, bytes: number, bound: number): void;
  /** residual <- weight (h - omega - sign transform[slot]). */
  gather(rows: number, residual: number, omega: number, bytes: number, h: number): void;
  /** With u = weight residual: omega <- corruptible u, and transform[slot] <- sign u. */
  scatter(rows: number, residual: number, omega: number, bytes: number): void;
}

const at = (array: string): string => `(i32.add (local.get ${array}) (local.get $at))`;
const field = (name: keyof typeof ROW_FIELDS): string =>
  `(v128.load32_splat offset=${4 * ROW_FIELDS[name]} ${at('$rows')})`;
const slot = `(i32.load ${at('$rows')})`;
const clamped = '(f32x4.pmin (local.get $high) (f32x4.pmax (local.get $low) (local.get $value)))';
const everyEntry = (body: string): string =>
  `(loop $entry ${body} ${advance('$at', 16)} (br_if $entry (i32.lt_u (local.get $at) (local.get $bytes))))`;

export const loadCosineKernels = defineKernels<CosineKernels>(
  FOURIER_KERNELS,
  PANEL_KERNELS,
  `(func (export "relax") (param $v i32) (param $pull i32) (param $bytes i32) (param $bound f32)
    (local $at i32) (local $value v128) (local $low v128) (local $high v128) (local $rate v128)
    (local.set $high (f32x4.splat (local.get $bound)))
    (local.set $low (f32x4.neg (local.get $high)))
    (local.set $rate (f32x4.splat (f32.const ${RELAXATION})))
    ${everyEntry(`
      (local.set $value (v128.load ${at('$v')}))
      (local.set $value (f32x4.add (local.get $value)
        (f32x4.mul (local.get $rate) (f32x4.sub (v128.load ${at('$pull')}) ${clamped}))))
      (v128.store ${at('$v')} (local.get $value))
      (v128.store ${at('$pull')} (f32x4.sub (f32x4.sub (local.get $value) ${clamped}) ${clamped}))`)})`,
  `(func (export "gather") (param $rows i32) (param $residual i32) (param $omega i32) (param $bytes i32) (param $h i32)
    (local $at i32)
    ${everyEntry(`
      (v128.store ${at('$residual')} (f32x4.mul ${field('weight')}
        (f32x4.sub (f32x4.sub (v128.load ${at('$h')}) (v128.load ${at('$omega')}))
                   (f32x4.mul ${field('sign')} (v128.load ${slot})))))`)})`,
  `(func (export "scatter") (param $rows i32) (param $residual i32) (param $omega i32) (param $bytes i32)
    (local $at i32) (local $u v128)
    ${everyEntry(`
      (local.set $u (f32x4.mul ${field('weight')} (v128.load ${at('$residual')})))
      (v128.store ${at('$omega')} (f32x4.mul ${field('corruptible')} (local.get $u)))
      (v128.store ${slot} (f32x4.mul ${field('sign')} (local.get $u)))`)})`,
);
