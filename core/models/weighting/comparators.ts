import { Refusal } from '../../common/refusal';
import type { FitsExhibit } from '../exhibit';
import type { Comparison, Estimate, ModelDescription } from '../findings';

const NO_SOLUTION = 'Its equations have no solution for these data.';

/** A simpler estimator beside a method's own. One that refuses, or gives nothing or no finite answer, is `unavailable`. */
export function comparisonOf(label: string, rowsUsed: number, fit: () => Estimate[] | undefined): Comparison {
  const unavailable = (reason: string): Comparison => ({ label, rowsUsed, estimates: [], unavailable: reason });
  try {
    const estimates = fit();
    return estimates?.every(isFinite) ? { label, rowsUsed, estimates } : unavailable(NO_SOLUTION);
  } catch (error) {
    if (error instanceof Refusal) return unavailable(error.message);
    throw error;
  }
}

function isFinite(estimate: Estimate): boolean {
  return Object.values(estimate).every((value) => typeof value !== 'number' || Number.isFinite(value));
}

/** The slopes of several fits side by side, the first being the method's own. An unavailable fit is left out. */
export function fitsExhibit(
  words: Pick<FitsExhibit, 'title' | 'caption'>,
  model: ModelDescription,
  fits: readonly Pick<Comparison, 'label' | 'estimates'>[],
): FitsExhibit {
  const terms = fits[0].estimates
    .filter(({ column }) => column !== undefined)
    .map(({ term, column, label }) => ({
      label,
      fits: fits.flatMap((fit, index) =>
        fit.estimates
          .filter((other) => other.term === term && other.column === column)
          .map((estimate) => ({ label: fit.label, main: index === 0, estimate })),
      ),
    }));
  return { kind: 'fits', ...words, model, terms };
}
