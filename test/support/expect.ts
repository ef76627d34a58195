import { expect } from 'vitest';

/** Every value is within `tolerance` of its counterpart: absolutely, or as a multiple of `units[i]` if given. */
export function expectClose(actual, expected, tolerance, units?) {
  expect(actual.length).toBe(expected.length);
  expect(expected.length).toBeGreaterThan(0);
  for (let index = 0; index < expected.length; index++) {
    const difference = Math.abs(actual[index] - expected[index]);
    const message = `item ${index}: ${actual[index]} against ${expected[index]}`;
    expect(difference, message).toBeLessThanOrEqual(tolerance * Math.abs(units?.[index] ?? 1));
  }
}

export const expectRelative = (actual, expected, tolerance) => expectClose(actual, expected, tolerance, expected);

export const field = (items, name) => items.map((item) => item[name]);
