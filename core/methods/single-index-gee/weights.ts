import { inverseWeights, type Propensity } from '../../models/weighting/propensity';
import { describeWeights, type WeightFindings } from '../../models/weighting/weight-findings';
import type { Column } from '../../table/column';
import { recordedWords } from './study';

const WHOSE = 'inverse-weighted comparisons';

/** The method has no inverse weights. These are its comparators', and every title and sentence says so. */
export function describeComparatorWeights(
  incomplete: Column,
  seen: Float64Array,
  { probabilities, separatedBy }: Propensity,
): WeightFindings & { weights: Float64Array } {
  const weights = inverseWeights(seen, probabilities);
  const remedy = 'The main fit has no such weights, but for these patients it relies on the index being right.';
  const found = describeWeights({
    recorded: recordedWords(incomplete),
    seen,
    weights,
    probabilities,
    separatedBy,
    positivity: { least: 0.05, among: 'all', remedy },
  });
  const attribute = (text: string): string => `For the ${WHOSE}: ${text[0].toLowerCase()}${text.slice(1)}`;
  return {
    weights,
    statistics: found.statistics,
    details: found.details.map(({ label, value }) => ({ label: `${label} (${WHOSE})`, value })),
    exhibits: found.exhibits.map((exhibit) => ({ ...exhibit, title: `${exhibit.title} (${WHOSE})` })),
    warnings: found.warnings.map(attribute),
    adjustments: found.adjustments.map(attribute),
  };
}
