import { expect, test } from 'vitest';
import { fillWithMeans, hideCells, scoreRecovery } from '../../../core/models/recovery';
import { factorColumn, numberColumn } from '../../support/columns';

// Worked by hand. The observed values of x have mean 2 and SD 2.
const original = [numberColumn('x', [0, 2, 4, NaN]), factorColumn('g', [0, 1, 1, 0])];
const hidden = [hideCells(original[0], (row) => row === 0), hideCells(original[1], (row) => row === 0 || row === 1)];
const imputation = (x, g) => [factorColumn('g', [...g, 1, 0]), numberColumn('x', [x, 2, 4, 1000])];

test('only hidden cells that were observed are scored, several imputations as one guess', () => {
  const recovery = scoreRecovery(original, hidden, [
    imputation(0, [0, 0]),
    imputation(1, [0, 1]),
    imputation(8, [1, 0]),
  ]);
  expect(recovery).toEqual({ numbers: 1.5, levels: 0.5, overall: 2.5 / 3, cells: 3 });
});

test('the yardstick knows only what was left', () => {
  expect([...fillWithMeans(hidden)[0].values]).toEqual([3, 2, 4, 3]);
  expect([...fillWithMeans([factorColumn('g', [1, 0, 1, NaN])])[0].values]).toEqual([1, 0, 1, 1]);
});

test('a cell left empty is an error, and nothing hidden gives no score', () => {
  expect(() => scoreRecovery(original, hidden, [imputation(NaN, [0, 1])])).toThrow('"x" was left unimputed');
  expect(scoreRecovery(original, original, [])).toBeUndefined();
});
