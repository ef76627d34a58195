import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { completedColumn } from '../../core/table/filled-gaps';
import { numberColumn } from './columns';

const LOADINGS = Array.from({ length: 8 }, (_, column) => (column < 4 ? [0.8, 0.3] : [0.3, 0.8]));
const NOISE_VARIANCE = 0.27;

/**
 * Eight standard normal columns x1 to x8 from two factors. `mcar`: each cell is missing with probability 0.3. `self`:
 * x1 alone is incomplete, observed with probability sigmoid(-2 x1). `mar`: the same, with x2 in the sigmoid.
 * `floor` and `ceiling` score the exact conditional mean and the column mean on this very sample.
 */
export function designG(mechanism: 'mcar' | 'self' | 'mar', seed: number, rows = 2000) {
  const random = new Random(seed);
  const full = Array.from({ length: rows }, () => {
    const [first, second] = [random.normal(), random.normal()];
    return LOADINGS.map(([a, b]) => a * first + b * second + Math.sqrt(NOISE_VARIANCE) * random.normal());
  });
  const seen = full.map((row) =>
    row.map((value, column) => {
      const chance = mechanism === 'mcar' ? 0.7 : column > 0 ? 1 : sigmoid(-2 * row[mechanism === 'self' ? 0 : 1]);
      return random.uniform() < chance ? value : NaN;
    }),
  );
  const columnsOf = (table) =>
    LOADINGS.map((_, column) =>
      numberColumn(
        `x${column + 1}`,
        table.map((row) => row[column]),
      ),
    );
  const [truth, columns] = [columnsOf(full), columnsOf(seen)];

  /** Of completed columns, found by name: the RMSE over missing cells, and the bias of the mean of x1. */
  const scoreColumns = (completed) => {
    let [squares, gaps, shift] = [0, 0, 0];
    columns.forEach(({ name, values }, column) =>
      values.forEach((value, row) => {
        if (!Number.isNaN(value)) return;
        const error = completed.find((other) => other.name === name).values[row] - full[row][column];
        [squares, gaps, shift] = [squares + error ** 2, gaps + 1, shift + (column === 0 ? error : 0)];
      }),
    );
    return { rmse: Math.sqrt(squares / gaps), bias: shift / rows };
  };
  const means = columns.map(
    ({ values, missingCount }) => values.reduce((sum, value) => sum + (value || 0), 0) / (rows - missingCount),
  );
  return {
    columns,
    truth,
    scoreColumns,
    /** The same, of an `Imputation`. */
    score: (imputation) => scoreColumns(columns.map((column) => completedColumn(column, imputation))),
    floor: scoreColumns(columnsOf(seen.map(conditionalMeans))),
    ceiling: scoreColumns(
      columnsOf(seen.map((row) => row.map((value, column) => (Number.isNaN(value) ? means[column] : value)))),
    ),
  };
}

/** Through the factors' posterior mean, (L'L + 0.27 I)^-1 L'x over the observed columns. */
function conditionalMeans(row) {
  let [aa, ab, bb, ax, bx] = [NOISE_VARIANCE, 0, NOISE_VARIANCE, 0, 0];
  LOADINGS.forEach(([a, b], column) => {
    if (Number.isNaN(row[column])) return;
    [aa, ab, bb, ax, bx] = [aa + a * a, ab + a * b, bb + b * b, ax + a * row[column], bx + b * row[column]];
  });
  const determinant = aa * bb - ab * ab;
  const [first, second] = [(bb * ax - ab * bx) / determinant, (aa * bx - ab * ax) / determinant];
  return LOADINGS.map(([a, b], column) => (Number.isNaN(row[column]) ? a * first + b * second : row[column]));
}
