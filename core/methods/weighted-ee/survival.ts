import { quotedList } from '../../common/words';
import type { Backend } from '../../compute/backend';
import { sum } from '../../compute/vector';
import type { Comparison, Estimate, Findings } from '../../models/findings';
import { completeCaseComparison } from '../../models/regression/ordinary-fit';
import type { ModelSample } from '../../models/regression/sample';

/** The columns with a slope on which two fits differ by more than the first's standard error. */
export function columnsThatDiffer(first: readonly Estimate[], second: readonly Estimate[]): string[] {
  const differing = first.filter(({ term, column, estimate, se = Infinity }) =>
    second.some((other) => other.term === term && other.column === column && Math.abs(other.estimate - estimate) > se),
  );
  return [...new Set(differing.flatMap(({ column }) => column ?? []))];
}

const NOT_COX =
  'This is an exponential survival model, not a Cox model: it takes each patient’s hazard to be constant over follow-up.';

/** What must be said of an exponential model. A Cox fit to the same `completeCases` shows what a constant hazard costs. */
export function survivalFindings(
  backend: Backend,
  sample: ModelSample,
  completeCases: Estimate[],
): Pick<Findings, 'statistics' | 'warnings' | 'notes'> & { fits: Comparison[] } {
  if (sample.family !== 'cox') return { statistics: {}, warnings: [], notes: [], fits: [] };
  const cox = { ...completeCaseComparison(backend, sample), label: 'Complete cases, Cox model' };
  const differing = columnsThatDiffer(cox.estimates, completeCases);
  const doubt =
    ` That is doubtful here: on the complete rows the two models differ by over one standard error for ` +
    `${quotedList(differing)}. Multiple imputation (MICE) fits a Cox model.`;
  return {
    statistics: { events: sum(sample.outcome.values) },
    warnings: [NOT_COX + (differing.length > 0 ? doubt : '')],
    notes: [
      'The complete-case fit is of the same exponential model. The intercept is the log hazard, and a prediction the ' +
        'hazard, per unit of time. Censoring must be unrelated to the event and to the incomplete predictor, given the others.',
    ],
    fits: [cox],
  };
}
