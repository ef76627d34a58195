import { runAnalysis } from '../../core/analysis/run';
import { plainBackend } from '../../core/compute/plain-backend';
import { Random } from '../../core/compute/random';
import { range } from '../../core/compute/vector';
import { standardise } from '../../core/models/selection/standardise';
import { datasetFromColumns } from '../../core/table/dataset';
import { numberColumn } from './columns';
import { drawAutoregressive } from './regression-design';

/**
 * The design of Jiang (2020, sections 3.4.1 and 4.3): normal columns of unit length with correlation rho^|j - k|, of which
 * `effects` have the coefficient strength x sqrt(2 log p); noise SD 1; MCAR.
 */
export function selectionDesign({ rows = 100, width = 100, effects = 10, strength = 3, rho = 0, missing = 0.1, seed }) {
  const random = new Random(seed);
  const draws = Array.from({ length: rows }, () => drawAutoregressive(width, rho, random));
  const x = Array.from({ length: width }, (_, j) =>
    standardise(Float64Array.from(draws, (row) => row[j])).map((value) => value / Math.sqrt(rows)),
  );
  const active = [...random.shuffle(range(width)).slice(0, effects)];
  const size = strength * Math.sqrt(2 * Math.log(width));
  const y = draws.map((_, row) => active.reduce((total, j) => total + size * x[j][row], random.normal()));
  const names = x.map((_, j) => `x${j + 1}`);
  const predictors = x.map((values, j) =>
    numberColumn(
      names[j],
      values.map((value) => (random.uniform() < missing ? NaN : value)),
    ),
  );
  return {
    dataset: datasetFromColumns([numberColumn('y', y), ...predictors]),
    roles: { outcome: ['y'], predictors: names },
    truth: active.map((j) => names[j]),
    size,
  };
}

/** Means over seeds 1 to `runs`. */
export async function selectionRates(plan, design, runs) {
  const rates = { power: 0, fdr: 0, any: 0, sigma: 0 };
  for (let seed = 1; seed <= runs; seed++) {
    const { dataset, roles, truth } = selectionDesign({ ...design, seed });
    const { selected, statistics } = await runAnalysis(
      dataset,
      { ...plan, roles, seed: 1000 + seed },
      { backend: plainBackend },
    );
    const found = selected.filter((name) => truth.includes(name)).length;
    rates.power += found / Math.max(truth.length, 1) / runs;
    rates.fdr += (selected.length - found) / Math.max(selected.length, 1) / runs;
    rates.any += Number(selected.length > 0);
    rates.sigma += (statistics.sigma ?? 0) / runs;
  }
  return { ...rates, any: rates.any / runs };
}
