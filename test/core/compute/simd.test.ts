import { describe, expect, it } from 'vitest';
import { multiply } from '../../../core/compute/dense';
import { Random } from '../../../core/compute/random';
import { FOURIER_KERNELS, fourierLength, planFourier } from '../../../core/compute/simd/fourier';
import { defineKernels } from '../../../core/compute/simd/module';
import { LANES, PANEL_KERNELS, paddedColumns, panelIndex } from '../../../core/compute/simd/panels';
import { expectClose } from '../../support/expect';

const load = defineKernels(FOURIER_KERNELS, PANEL_KERNELS);
const random = new Random(1);
const randomise = (array) => array.forEach((_, index) => (array[index] = random.normal()));
const asLanes = (array) => ({ rows: array.length / LANES, columns: LANES, data: Float64Array.from(array) });

/** The frequency that decimation leaves at a place. */
function frequencyAt(place, length) {
  if (length === 1) return 0;
  const radix = length % 2 === 0 ? 2 : 3;
  const part = length / radix;
  return Math.floor(place / part) + radix * frequencyAt(place % part, part);
}

describe('SIMD kernels', () => {
  it.each([2, 3, 12, 27, 64, 216])('transform %i entries as the defining sum does, and transpose that', (length) => {
    const { kernels, arrays } = load({
      data: [Float32Array, 2 * LANES * length],
      twiddles: [Float32Array, 2 * length],
    });
    const plan = planFourier(kernels, arrays.data, arrays.twiddles);
    randomise(arrays.data);
    const input = asLanes(arrays.data);
    const size = 2 * length;
    const data = new Float64Array(size * size).map((_, cell) => {
      const [row, column] = [Math.floor(cell / size), cell % size];
      const angle = (2 * Math.PI * frequencyAt(row >> 1, length) * (column >> 1)) / length;
      return Math.cos(angle + (((column % 2) - (row % 2)) * Math.PI) / 2);
    });
    plan.forward();
    expectClose(arrays.data, multiply({ rows: size, columns: size, data }, input).data, 1e-4);
    plan.transposed();
    expectClose(
      arrays.data.map((value) => value / length),
      input.data,
      1e-5,
    );
  });

  it('finds the next quick length', () => {
    expect([1, 5, 10.5, 250, 4553].map(fourierLength)).toEqual([1, 6, 12, 256, 4608]);
  });

  it('multiply by a matrix and by its transpose as plain loops do', () => {
    const [rows, columns] = [13, paddedColumns(11)];
    const { kernels, arrays } = load({
      panels: [Float32Array, rows * columns],
      tall: [Float32Array, LANES * rows],
      short: [Float32Array, LANES * columns],
    });
    const { panels, tall, short } = arrays;
    const matrix = { rows, columns, data: new Float64Array(rows * columns) };
    [matrix.data, tall, short].forEach(randomise);
    matrix.data.forEach(
      (value, cell) => (panels[panelIndex(rows, Math.floor(cell / columns), cell % columns)] = value),
    );

    const difference = multiply(matrix, asLanes(short)).data.map((value, cell) => tall[cell] - value);
    kernels.subtractProduct(tall.byteOffset, panels.byteOffset, short.byteOffset, rows, columns);
    expectClose(tall, difference, 1e-5);
    const total = multiply(matrix, asLanes(tall), { transposeLeft: true }).data.map(
      (value, cell) => short[cell] + value,
    );
    kernels.addTransposedProduct(short.byteOffset, panels.byteOffset, tall.byteOffset, rows, columns);
    expectClose(short, total, 1e-4);
  });

  it('refuse a workspace that cannot be addressed', () => {
    expect(() => load({ huge: [Float64Array, 2 ** 28] })).toThrow(/over 2 GB/);
  });
});
