import { expect, test } from 'vitest';
import { Random } from '../../../core/compute/random';
import { countMissingIn, groupByPattern, rowsByPattern, splitColumns } from '../../../core/models/patterns';

test.each([1, 31, 32, 33, 64, 200])('%i columns group as their masks written out as text do', (width) => {
  const random = new Random(width);
  const columns = Array.from({ length: width }, () =>
    Float64Array.from({ length: 600 }, () => (random.uniform() < 0.7 / width ? NaN : 1)),
  );
  const expected = new Map();
  for (let row = 0; row < 600; row++) {
    const key = columns.flatMap((values, column) => (Number.isNaN(values[row]) ? [column] : [])).join();
    expected.set(key, [...(expected.get(key) ?? []), row]);
  }

  const patterns = groupByPattern(columns);
  const found = rowsByPattern(patterns).map((rows, pattern) => {
    const { missing } = splitColumns(patterns, pattern);
    expect(countMissingIn(patterns, pattern)).toBe(missing.length);
    return [missing.join(), [...rows]];
  });
  expect(found).toEqual([...expected]);
});
