import type { Matrix } from '../../../compute/matrix';
import { observedMoments } from '../../../compute/vector';
import { isFactor, type Column } from '../../../table/column';
import { termsOf, type Term } from '../../design-matrix';
import type { Scaling } from '../../estimates';
import { categoricalModel } from './categorical';
import type { CovariateModel } from './covariate-model';
import { exponentialModel } from './exponential';
import { normalModel } from './normal';
import { normalPairModel } from './normal-pair';

/** `logNormal` and `exponential` need positive values. */
export type NumericDistribution = 'normal' | 'logNormal' | 'exponential';

/** How the incomplete covariate is coded and modelled. Plain data, so that it can serve other rows and threads. */
export interface Covariate {
  distribution: NumericDistribution | 'categorical';
  /** As `buildDesign` would make them from the same columns. */
  terms: Term[];
  logScaling?: Scaling;
}

/** `columns` is one factor, one number, or two numbers, which are then jointly normal. */
export function describeCovariate(columns: readonly Column[], numeric: NumericDistribution = 'normal'): Covariate {
  const terms = columns.flatMap(termsOf);
  if (columns.length > 2 || (columns.length === 2 && (columns.some(isFactor) || numeric !== 'normal'))) {
    throw new RangeError('a covariate model takes one column, or two normal ones');
  }
  if (isFactor(columns[0])) return { distribution: 'categorical', terms };
  if (numeric !== 'logNormal') return { distribution: numeric, terms };
  const { mean, standardDeviation } = observedMoments(columns[0].values.map(Math.log));
  return { distribution: numeric, terms, logScaling: { centre: mean, scale: standardDeviation } };
}

/** `x` is the working model of z: an intercept, then columns that are independent among the rows with z. */
export function covariateModel(
  { distribution, terms, logScaling }: Covariate,
  columns: readonly Pick<Column, 'values'>[],
  x: Matrix,
): CovariateModel {
  const values = columns.map((column) => column.values);
  if (distribution === 'categorical') return categoricalModel(terms, values[0], x);
  if (distribution === 'exponential') return exponentialModel(terms[0], values[0], x);
  return terms.length === 2 ? normalPairModel(terms, values, x) : normalModel(terms[0], values[0], x, logScaling);
}
