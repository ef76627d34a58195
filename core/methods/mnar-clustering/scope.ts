import type { Column } from '../../table/column';
import { SMALLEST_CLUSTER } from './mixture';
import { MODEL_NAMES, dependsOnValue, type ModelName } from './models';
import type { ClusteringInputs } from './options';

/** What a run will fit. */
export interface Scope {
  /** The models that ICL chooses among. MCAR is fitted in any case, for comparison. */
  models: ModelName[];
  clusterCounts: number[];
  /** The most clusters that the rows can support. */
  capacity: number;
  fullCovariance: boolean;
}

export function hasNumericGaps(columns: readonly Column[]): boolean {
  return columns.some(({ type, missingCount }) => missingCount > 0 && (type === 'continuous' || type === 'count'));
}

export function scopeOf({ options, mechanism }: ClusteringInputs, columns: readonly Column[]): Scope {
  const gaussians = columns.filter(({ type }) => type === 'continuous').length;
  const fullCovariance = options.covariance === 'full' && gaussians > 1;
  const rowsEach = Math.max(SMALLEST_CLUSTER, fullCovariance ? gaussians + 1 : 0);
  const capacity = Math.floor(columns[0].values.length / rowsEach);
  const tried = Array.from({ length: Math.min(options.largestK, capacity) }, (_, index) => index + 1);

  const { model } = options;
  let models: ModelName[];
  // Without gaps, all the models are one.
  if (columns.every(({ missingCount }) => missingCount === 0)) models = ['MCAR'];
  else if (model === 'auto') models = mechanism === 'mnar' ? ['MCAR', 'MNARz', 'MNARzj'] : ['MCAR'];
  else if (model === 'all') models = MODEL_NAMES.filter((name) => !dependsOnValue(name) || hasNumericGaps(columns));
  else models = [model];
  return { models, clusterCounts: options.k === null ? tried : [options.k], capacity, fullCovariance };
}
