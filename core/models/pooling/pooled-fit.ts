import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { mean } from '../../compute/vector';
import { completedColumn, type Imputation } from '../../table/filled-gaps';
import { waldInference } from '../estimates';
import type { Estimate } from '../findings';
import { fitOrdinary } from '../regression/ordinary-fit';
import { mapColumns, type ModelSample } from '../regression/sample';
import { poolRubin, type Pooled } from './rubin';

export type PooledEstimate = Estimate & Required<Pick<Estimate, 'se' | 'df' | 'fmi' | 'monteCarloError'>>;

export interface PooledFit {
  estimates: PooledEstimate[];
  /** For each estimate, in the same order. */
  parts: Pooled[];
  /** The statistics of the separate fits, averaged. */
  meanStatistics: Record<string, number>;
}

/**
 * Fits the model on each imputation and pools by Rubin's rules, on the link scale. Any method's imputations
 * will do, if they number the rows as the sample does.
 */
export function fitPooled(
  backend: Backend,
  sample: ModelSample,
  imputations: readonly Imputation[],
  onProgress?: (fraction: number) => void,
  onFit?: (completed: ModelSample, estimates: Estimate[]) => void,
): PooledFit {
  const fits = imputations.map((filled, index) => {
    onProgress?.(index / imputations.length);
    const completed = mapColumns(sample, (column) => {
      const whole = completedColumn(column, filled);
      if (whole.missingCount > 0) throw new Error(`"${column.name}" was left unimputed`);
      return whole;
    });
    try {
      const fit = fitOrdinary(backend, completed);
      onFit?.(completed, fit.estimates);
      return fit;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new Refusal(`In imputation ${index + 1} of ${imputations.length}: ${error.message}`, error.columns);
    }
  });

  const [first] = fits;
  if (fits.some(({ estimates }) => estimates.some(({ term }, k) => term !== first.estimates[k]?.term))) {
    throw new Error('the imputations differ in their levels');
  }
  const parts = first.estimates.map((_, k) =>
    poolRubin(
      fits.map(({ estimates }) => estimates[k].estimate),
      fits.map(({ estimates }) => (estimates[k].se ?? NaN) ** 2),
      Math.max(first.statistics.residualDf, 1),
    ),
  );
  const estimates = parts.map(({ estimate, se, df, fmi, monteCarloError }, k) => ({
    ...first.estimates[k],
    estimate,
    ...waldInference(estimate, se, df),
    df,
    fmi,
    monteCarloError,
  }));
  const averages = Object.keys(first.statistics).map((name) => [name, mean(fits.map((fit) => fit.statistics[name]))]);
  return { estimates, parts, meanStatistics: Object.fromEntries(averages) };
}
