import { describe, expect, it } from 'vitest';
import { plainBackend } from '../../../../core/compute/plain-backend';
import { Random } from '../../../../core/compute/random';
import { range } from '../../../../core/compute/vector';
import { fitImputer } from '../../../../core/methods/richardson-sgd/imputers/fit-imputer';
import { imputeRow } from '../../../../core/methods/richardson-sgd/imputers/imputer';
import { buildIncompleteDesign, maskOf } from '../../../../core/methods/richardson-sgd/incomplete-design';
import { numberColumn } from '../../../support/columns';

const ROWS = 1000;

/** The error in recovering observed values of a column that has this correlation with another. */
function recoveryError(name, correlation) {
  const random = new Random(1);
  const first = Array.from({ length: ROWS }, () => random.normal());
  const second = first.map((value) => correlation * value + Math.sqrt(1 - correlation ** 2) * random.normal());
  const design = buildIncompleteDesign([
    numberColumn('a', first),
    numberColumn(
      'b',
      second.map((value, row) => (row % 5 ? value : NaN)),
    ),
  ]);
  const imputer = fitImputer(name, plainBackend, design, range(ROWS), random);
  const values = new Float64Array(3);
  const errors = [...range(ROWS)]
    .filter((row) => !maskOf(design, row)[0])
    .map((row) => {
      imputeRow(design, imputer, row, Uint8Array.of(1), values);
      expect(values[1]).toBe(design.x.data[3 * row + 1]);
      return (values[2] - design.x.data[3 * row + 2]) ** 2;
    });
  return errors.reduce((total, value) => total + value) / errors.length;
}

// Known truth: the best possible squared error is 1 - correlation^2, and the mean of 5 neighbours adds a fifth.
describe.each(['gaussian', 'chained', 'knn', 'forest'])('the %s imputer', (name) => {
  it('comes near the best possible error', () => {
    expect(recoveryError(name, 0.8)).toBeLessThan(0.36 * 1.35);
  });

  it("does not learn a row's hidden value from the row itself", () => {
    expect(recoveryError(name, 0)).toBeGreaterThan(0.99);
  });
});
