import { runAnalysis } from '../../core/analysis/run';
import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { numberColumn } from './columns';

export const SLOPES = [1, -0.6, 1.5, 1, 1.2, 0.4, -1, -0.7, 1.3, 0.5, 1.1, -1.4];
const BLOCKS = ['123', '456', '789', '123456', '123789', '456789'];
const SCATTERED = ['3', '6', '9', '14', '17', '47'];

/** Section 4 of Zhan, Li and Zhang at R^2 = 0.7. By default about 62% of rows are incomplete; b = 0 makes it MCAR. */
export function simulatePrime({ seed, rows = 200, a = 0.1, b = -2, c = -1, nulls = 0 }) {
  const random = new Random(seed);
  const slopes = [...SLOPES, ...Array(nulls).fill(0)];
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  const signal = (total(slopes) ** 2 + total(slopes.map((slope) => slope ** 2))) / 2;
  const drawn = Array.from({ length: rows }, () => {
    const common = random.normal();
    const x = slopes.map(() => (common + random.normal()) / Math.SQRT2);
    const error = Math.sqrt((signal * 0.3) / 0.7) * random.normal();
    const sets = random.uniform() < sigmoid(-b * error - c) ? BLOCKS : random.uniform() < a ? SCATTERED : [''];
    const lost = [...sets[random.integer(sets.length)]].map(Number);
    return { x, lost, y: error + total(x.map((value, j) => value * slopes[j])) };
  });
  const columns = (isLost) =>
    slopes.map((_, j) =>
      numberColumn(
        `x${String(j + 1).padStart(2, '0')}`,
        drawn.map(({ x, lost }) => (isLost(lost, j) ? NaN : x[j])),
      ),
    );
  return {
    outcome: numberColumn(
      'y',
      drawn.map(({ y }) => y),
    ),
    predictors: columns((lost, j) => lost.includes(j + 1)),
    full: columns(() => false),
  };
}

export const runPrime = ({ outcome, predictors }, options = {}, plan = {}) =>
  runAnalysis(datasetFromColumns([outcome, ...predictors]), {
    method: 'prime',
    roles: { outcome: [outcome.name], predictors: predictors.map(({ name }) => name) },
    options,
    ...plan,
  });
