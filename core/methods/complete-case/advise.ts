import { countOf } from '../../common/words';
import type { Facts, Suitability } from '../facts';

/** The share of rows that may be dropped without much loss. Under MAR the loss can bias too, so it is smaller. */
const SLIGHT_LOSS = { mcar: 0.05, mar: 0.02, mnar: 0 };

export function adviseCompleteCase(facts: Facts): Suitability {
  const { rows, incompleteRows, rowsWithoutOutcome, auxiliaryCount, mechanism } = facts;
  if (incompleteRows === 0)
    return { grade: 'ideal', because: 'An ordinary fit uses every row and needs no assumption about gaps.' };
  // Little (1992): rows without an outcome say nothing about its regression, unless something else predicts it.
  if (incompleteRows === rowsWithoutOutcome && auxiliaryCount === 0 && mechanism !== 'mnar') {
    const because =
      'Every row with an outcome is complete, so without auxiliary columns an ordinary fit to those rows is valid ' +
      'and imputation would only add noise.';
    return { grade: 'ideal', because };
  }
  if (incompleteRows <= SLIGHT_LOSS[mechanism] * rows && auxiliaryCount === 0) {
    return {
      grade: 'ideal',
      because: 'Leaving out so few rows seldom changes the answer, and is the simplest to report.',
    };
  }
  return { grade: 'poor', because: `It discards ${countOf(incompleteRows, 'row')}, which costs precision.` };
}
