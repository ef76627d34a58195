import { describe, expect, it } from 'vitest';
import { ignoreProgress } from '../../../core/common/progress';
import { Refusal } from '../../../core/common/refusal';
import { Random } from '../../../core/compute/random';
import { singleThread } from '../../../core/compute/threads';
import { hideAndRecover, hideTenth } from '../../../core/models/imputation/hide-and-recover';
import { fillWithMeans } from '../../../core/models/recovery';
import { imputationOf } from '../../../core/table/filled-gaps';
import { factorColumn, numberColumn } from '../../support/columns';

// y = 0.8 x + noise of SD 0.6, so y has SD 1 and no imputer can err by less than 0.6.
const random = new Random(1);
const x = Array.from({ length: 10_000 }, () => random.normal());
const y = x.map((value, row) => (row % 10 === 0 ? NaN : 0.8 * value + 0.6 * random.normal()));
const columns = [numberColumn('x', x), numberColumn('y', y)];
const context = () => ({ random: new Random(2), threads: singleThread, progress: ignoreProgress });
const guess = (hidden, filled) => [{ label: 'Own', imputations: [imputationOf(hidden, filled)] }];

describe('hide and recover', () => {
  it('hides a tenth of the observed cells of incomplete columns, whatever their order, and spares a rare level', () => {
    const rare = factorColumn(
      'rare',
      x.map((_, row) => (row === 0 ? NaN : Number(row === 1))),
    );
    const hidden = hideTenth([...columns, rare], new Random(3));
    expect(hidden.map(({ missingCount }) => missingCount)).toEqual([0, 1000 + 900, 1 + 999]);
    expect(hidden[2].values[1]).toBe(1);
    expect(hideTenth([rare, ...columns], new Random(3))[2].values).toEqual(hidden[1].values);
  });

  it('gives the known errors of the true regression, of ten draws from it, and of the mean', async () => {
    const truth = numberColumn(
      'y',
      x.map((value) => 0.8 * value),
    );
    const { statistics, warnings } = await hideAndRecover(columns, (hidden) => guess(hidden, [truth]), context());
    // 900 cells give a Monte Carlo error of 2.4% of each figure; three of them are allowed.
    expect(Math.abs(statistics.recoveryError / 0.6 - 1)).toBeLessThan(0.072);
    expect(Math.abs(statistics.recoveryErrorOfMice / (0.6 * Math.sqrt(1.1)) - 1)).toBeLessThan(0.072);
    expect(Math.abs(statistics.recoveryErrorOfMean - 1)).toBeLessThan(0.072);
    expect(warnings).toEqual([]);
  });

  it('warns of an imputer that does no better than the mean', async () => {
    const { warnings } = await hideAndRecover(columns, (hidden) => guess(hidden, fillWithMeans(hidden)), context());
    expect(warnings).toEqual([expect.stringContaining('no better than the column means')]);
  });

  it('keeps the result when the thinner table is refused', async () => {
    const found = await hideAndRecover(columns, () => Promise.reject(new Refusal('Too few.')), context());
    expect(found).toEqual({ exhibits: [], statistics: {}, warnings: [expect.stringContaining('Too few.')] });
  });
});
