import { sortedQuantile } from '../../compute/order-statistics';
import { bootstrap, defineBootstrap, type BootstrapSettings } from '../../models/bootstrap';
import type { Gaussian } from '../../models/incomplete-gaussian';
import type { Column } from '../../table/column';
import { correctColumn, type PpcaFit } from './fit';
import { fullMoments, jointMoments } from './moments';
import type { Options } from './options';
import { pooledCorrection } from './pooled';
import { valuesOf, type Roles } from './roles';

export const ASSUMPTIONS = ['Observed only', 'MAR', 'MNAR'] as const;

/** With its 95% percentile interval. */
export interface Figure {
  value: number;
  lower: number;
  upper: number;
}

export interface Summary {
  column: Column;
  rSquared: number;
  /** For each of `ASSUMPTIONS`. */
  means: Figure[];
  variances: Figure[];
}

interface Table {
  mnar: Float64Array[];
  pivots: Float64Array[];
  sets: number[][];
  estimator: Options['estimator'];
}

/** Far below the sampling error that the bootstrap measures. */
const RESAMPLE_TOLERANCE = 1e-5;

/** For each MNAR column and each assumption in turn, the mean and the variance. */
function figuresOf({ mnar, pivots, sets, estimator }: Table, full: Gaussian, times?: Int32Array): Float64Array {
  const figures = mnar.flatMap((values) => {
    const observed = jointMoments([values], times);
    const selected = jointMoments([values, ...pivots], times);
    const corrections = [pooledCorrection(selected, full, 'mar'), correctColumn(selected, full, sets, estimator)];
    return [observed.mean[0], observed.covariance.data[0], ...corrections.flatMap((one) => [one.mean, one.variance])];
  });
  return Float64Array.from(figures);
}

const resample = defineBootstrap<Table>('mnar-ppca', (table, rows) => {
  const times = new Int32Array(rows.length);
  for (const row of rows) times[row]++;
  const pivots = table.pivots.map((values) => values.map((_, place) => values[rows[place]]));
  const figures = figuresOf(table, fullMoments(pivots, RESAMPLE_TOLERANCE), times);
  return figures.every(Number.isFinite) ? figures : undefined;
});

/** The estimators are ratios with heavy tails, so the intervals are percentiles. */
export async function summarise(
  roles: Roles,
  fit: PpcaFit,
  { estimator, resamples }: Options,
  settings: Pick<BootstrapSettings, 'random' | 'threads' | 'onProgress'>,
): Promise<{ summaries: Summary[]; failures: number }> {
  const table = { mnar: valuesOf(roles.mnar), pivots: valuesOf(roles.pivots), sets: fit.sets, estimator };
  const rowCount = table.mnar[0].length;
  const { replicates, failures } = await bootstrap(resample, table, { ...settings, rowCount, draws: resamples });
  const figures = Array.from(figuresOf(table, fit.pivotMoments), (value, place): Figure => {
    const sorted = Float64Array.from(replicates, (replicate) => replicate[place]).sort();
    return { value, lower: sortedQuantile(sorted, 0.025), upper: sortedQuantile(sorted, 0.975) };
  });
  const summaries = roles.mnar.map((column, place) => {
    const [means, variances] = [0, 1].map((moment) =>
      ASSUMPTIONS.map((_, assumption) => figures[2 * (place * ASSUMPTIONS.length + assumption) + moment]),
    );
    return { column, rSquared: roles.pivotFits[place].rSquared, means, variances };
  });
  return { summaries, failures };
}
