import { readFileSync } from 'node:fs';
import { Random } from '../../core/compute/random';
import { numberColumn } from './columns';
import { sharedPath } from './shared';

/** A UCI table with cells missing completely at random. `rmse` is over those cells, on min-max scaled columns. */
export function maskedPublicTable(file, leftOut, share, seed) {
  const [header, ...rows] = readFileSync(sharedPath(`data/uci/${file}.csv`), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const random = new Random(seed);
  const truth = header
    .map((name, place) =>
      numberColumn(
        name,
        rows.map((row) => Number(row[place])),
      ),
    )
    .filter(({ name }) => !leftOut.includes(name));
  const columns = truth.map(({ name, values }) =>
    numberColumn(
      name,
      values.map((value) => (random.uniform() < share ? NaN : value)),
    ),
  );
  const rmse = (completed) => {
    const errors = truth.flatMap(({ name, values }, place) => {
      const [filled, span] = [
        completed.find((other) => other.name === name).values,
        Math.max(...values) - Math.min(...values),
      ];
      return [...values].flatMap((value, row) =>
        Number.isNaN(columns[place].values[row]) ? [(filled[row] - value) / span] : [],
      );
    });
    return Math.sqrt(errors.reduce((total, error) => total + error ** 2, 0) / errors.length);
  };
  return { columns, rmse };
}
