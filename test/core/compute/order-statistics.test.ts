import fc from 'fast-check';
import { expect, it } from 'vitest';
import { medianInPlace, risingOrder, sortedQuantile } from '../../../core/compute/order-statistics';

it('finds the median that sorting finds, ties included', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 60 }), (numbers) => {
      const sorted = Float64Array.from(numbers).sort();
      const expected = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
      return medianInPlace(Float64Array.from(numbers)) === expected;
    }),
  );
});

it('interpolates as R does', () => {
  // quantile(c(1, 2, 4, 8))
  expect([0, 0.25, 0.5, 0.75, 1].map((share) => sortedQuantile([1, 2, 4, 8], share))).toEqual([1, 1.75, 3, 5, 8]);
});

it('orders as a stable sort by comparison does, with ties, signed zeros and infinities', () => {
  const number = fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(0, -0, 1, -1, Infinity, -Infinity));
  fc.assert(
    fc.property(fc.array(number, { maxLength: 300, size: 'max' }), (numbers) => {
      const expected = [...numbers.keys()].sort(
        (a, b) => Number(numbers[a] > numbers[b]) - Number(numbers[a] < numbers[b]),
      );
      expect([...risingOrder(numbers)]).toEqual(expected);
    }),
  );
});
