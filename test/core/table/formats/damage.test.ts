import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../../../core/common/refusal';
import { buildSas, VARIANTS } from './sas-builder';
import { cellsByName, fixture, gridOf } from './support';

const names = readdirSync(new URL('fixtures', import.meta.url)).filter((name) => !name.startsWith('write.'));
const built = VARIANTS.filter(({ word, little, edited }) => edited && little === (word === 8));
const files = [
  ...names.map((name) => [name, fixture(name)]),
  ...built.map((variant) => [JSON.stringify(variant), buildSas(variant)]),
];
/** Bytes that no longer begin as a statistics file go to the other readers. */
const SIGNATURE = 24;
const numRuns = Number(process.env.DAMAGE_RUNS ?? 300);

/** Undefined on a refusal. Any other error fails the test. */
function attempt(bytes) {
  try {
    return gridOf(bytes) ?? expect.unreachable('the format was not recognised');
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

describe.each(files)('%s', (name, bytes) => {
  const whole = gridOf(bytes);
  const rowCount = whole.columns[0].numbers.length;

  test('cut short, is refused unless every row is there', () => {
    const length = fc.noBias(fc.integer({ min: SIGNATURE, max: bytes.length - 1 }));
    const nearEnd = fc.integer({ min: bytes.length - 200, max: bytes.length - 1 });
    const property = fc.property(fc.oneof(length, nearEnd), (end) => {
      const grid = attempt(bytes.subarray(0, end));
      if (grid) expect(cellsByName(grid)).toEqual(cellsByName(whole));
    });
    fc.assert(property, { seed: 1, numRuns });
  });

  // Only .zsav has a checksum, so elsewhere a changed cell is simply another value.
  test('with bytes overwritten, is refused or keeps its shape', () => {
    const used = [...bytes.keys()].filter((at) => at >= SIGNATURE && bytes.subarray(at - 3, at + 4).some(Boolean));
    const place = fc.noBias(fc.nat(used.length - 1)).map((index) => used[index]);
    const value = fc.oneof(fc.constantFrom(0, 1, 127, 128, 255), fc.noBias(fc.nat(255)));
    const property = fc.property(fc.array(fc.tuple(place, value), { minLength: 1, maxLength: 3 }), (changes) => {
      const copy = Buffer.from(bytes);
      for (const [at, byte] of changes) copy[at] = byte;
      const grid = attempt(copy);
      if (!grid) return;
      expect(grid.columns.length).toBeGreaterThanOrEqual(whole.columns.length);
      expect(grid.columns[0].numbers.length).toBeGreaterThanOrEqual(rowCount);
    });
    fc.assert(property, { seed: 2, numRuns });
  });
});
