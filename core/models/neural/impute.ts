import { Refusal } from '../../common/refusal';
import { Repeated } from '../../compute/tensors-replay';
import { range } from '../../compute/vector';
import type { Column } from '../../table/column';
import { gapRows, type Imputation } from '../../table/filled-gaps';
import { Candidates, proposalTensors } from './candidates';
import type { Fit, FitContext } from './network';
import { Noise } from './noise';
import { Units } from './units';

export interface ImputeSettings {
  /** L, the candidates per row. Raised to ten per imputation. */
  draws: number;
  /** How many imputations to draw, beside the single one. */
  m?: number;
}

export interface Imputed {
  /** Weighted means (rounded for counts) and likeliest levels. */
  single: Imputation;
  /** Draws, with observation noise. */
  multiple: Imputation[];
  /** Of each incomplete factor, by name: for each gap in turn, the probability of each of the column's levels. */
  probabilities: Map<string, Float32Array>;
  /** Of each incomplete row. */
  effectiveSizes: Float64Array;
}

/** Rows times draws in one pass. */
const CHUNK = 10_000;

/** Fills the gaps of `fit.table` by importance weighting. For other rows, pass `{ network, table }` with their table. */
export function imputeNetwork(
  { network, table }: Pick<Fit, 'network' | 'table'>,
  { draws: asked, m = 0 }: ImputeSettings,
  { random, progress }: FitContext,
): Imputed {
  const { layout, columns, incomplete } = table;
  const draws = Math.max(asked, 10 * m);
  const rows = range(table.rowCount).filter((row) =>
    incomplete.some((column) => Number.isNaN(columns[column].values[row])),
  );
  const gaps = incomplete.map((column) => ({ name: columns[column].name, rows: gapRows(columns[column]) }));
  const [single, ...multiple] = Array.from({ length: m + 1 }, () =>
    gaps.map((gap) => ({ ...gap, fills: new Float64Array(gap.rows.length) })),
  );
  const shares = incomplete.map(
    (column) => new Float32Array(columns[column].missingCount * columns[column].levels.length),
  );
  const probabilities = new Map(
    gaps.flatMap(({ name }, index) => (shares[index].length > 0 ? [[name, shares[index]]] : [])),
  );
  const effectiveSizes = new Float64Array(rows.length);
  const filled = new Int32Array(incomplete.length);

  const size = Math.min(Math.ceil(CHUNK / draws), rows.length);
  const units = new Units(rows.subarray(0, size));
  const noise = new Noise(random.fork());
  const pass = new Repeated(() => proposalTensors(network.propose(table.batch(units), draws, noise)));
  try {
    for (let done = 0; done < rows.length;) {
      // The last chunk reaches back, so that all have one shape.
      const start = Math.min(done, rows.length - size);
      units.set(rows.subarray(start, start + size));
      const candidates = new Candidates(layout, size, pass.run());
      for (; done < start + size; done++) {
        effectiveSizes[done] = candidates.select(done - start);
        if (Number.isNaN(effectiveSizes[done])) throw new Refusal(NO_WEIGHTS);
        const picks = multiple.map(() => candidates.resample(random));
        incomplete.forEach((column, index) => {
          if (gaps[index].rows[filled[index]] !== rows[done]) return;
          const gap = filled[index]++;
          picks.forEach((pick, copy) => (multiple[copy][index].fills[gap] = candidates.draw(column, pick, random)));
          const { classes, isWhole } = layout.codecs[column];
          if (classes.length === 0) {
            single[index].fills[gap] = isWhole ? Math.round(candidates.mean(column)) : candidates.mean(column);
            return;
          }
          const levels = columns[column].levels.length;
          const own = shares[index].subarray(gap * levels, (gap + 1) * levels);
          candidates.probabilities(column).forEach((probability, position) => {
            const total = classes[position].reduce((sum, { count }) => sum + count, 0);
            for (const { level, count } of classes[position]) own[level] = (probability * count) / total;
          });
          single[index].fills[gap] = own.indexOf(Math.max(...own));
        });
      }
      progress(done / rows.length, 'Imputing');
    }
  } finally {
    pass.dispose();
  }
  return { single, multiple, probabilities, effectiveSizes };
}

const NO_WEIGHTS =
  'The network could not weigh its candidates for some rows. Look for extreme values in the chosen columns, or lower ' +
  'the learning rate (option "rate").';

/** Adds the columns that the network left out for having one observed value: their gaps take that value. */
export function withConstants(columns: readonly Column[], imputation: Imputation): Imputation {
  return columns
    .filter(({ missingCount }) => missingCount > 0)
    .map((column) => {
      const own = imputation.find(({ name }) => name === column.name);
      if (own) return own;
      const value = column.values.find((cell) => !Number.isNaN(cell)) ?? NaN;
      return { name: column.name, rows: gapRows(column), fills: new Float64Array(column.missingCount).fill(value) };
    });
}
