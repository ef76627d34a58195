import { filledColumn } from '../../models/row-outputs';
import type { Column } from '../../table/column';
import { expectRows } from './likelihood';
import { missingCell } from './missing-cell';
import type { Mixture } from './mixture';
import { decode, type Sample } from './sample';

/**
 * Each gap filled by the sum over clusters of t_ik E[y | k, observed, missing] (the paper's Appendix F.2). A factor
 * gets the level with the highest mixed probability.
 */
export function expectedValues(sample: Sample, mixture: Mixture, memberships: readonly Float64Array[]): Float64Array[] {
  const completed = sample.values.map((values) => values.map((value) => (Number.isNaN(value) ? 0 : value)));
  if (mixture[0].covariance) {
    expectRows(sample, mixture, (row, k, _, { missing, deviation }) => {
      for (const j of missing) completed[j][row] += memberships[k][row] * (mixture[k].mean[j] + deviation[j]);
    });
  }

  sample.features.forEach((feature, j) => {
    if (feature.kind === 'gaussian' && mixture[0].covariance) return;
    const means = mixture.map((cluster) => missingCell(cluster, feature, j).mean);
    const byLevel = feature.levels.map((_, level) => mixture.map(({ shares }) => shares[j][level]));
    sample.values[j].forEach((value, row) => {
      if (!Number.isNaN(value)) return;
      const mixed = (byCluster: number[]): number =>
        byCluster.reduce((total, own, k) => total + memberships[k][row] * own, 0);
      const chances = byLevel.map(mixed);
      // Levels that tie but for rounding give the first.
      const likeliest = chances.findIndex((chance) => chance > Math.max(...chances) - 1e-9);
      completed[j][row] = feature.kind === 'categorical' ? likeliest : mixed(means);
    });
  });
  return completed;
}

/** The incomplete columns, filled from `completed`. */
export function filledColumns(
  sample: Sample,
  columns: readonly Column[],
  completed: readonly Float64Array[],
): Column[] {
  return sample.features.flatMap((feature, j) =>
    feature.incomplete ? [filledColumn(columns[j], (row) => decode(feature, completed[j][row]))] : [],
  );
}
