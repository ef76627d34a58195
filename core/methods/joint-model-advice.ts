import { countOf, quotedList } from '../common/words';
import type { Facts, Suitability } from './facts';

/** Each row is copied for every way of filling its categories, so the work grows exponentially in their number. */
const MOST_INCOMPLETE_FACTORS = 3;

/** Holds for both joint models. */
export function adviseJointModel({ incomplete, auxiliaryCount, wide, terms, question }: Facts): Suitability {
  const factors = incomplete.filter(({ factor }) => factor).length;
  const skewed = incomplete.filter((column) => column.skewed).map(({ name }) => name);
  if (wide) return { grade: 'poor', because: `There are few rows for a joint model of ${countOf(terms, 'term')}.` };
  if (factors > MOST_INCOMPLETE_FACTORS) {
    return {
      grade: 'poor',
      because: `With gaps in ${factors} categorical predictors, its model of them is large and slow.`,
    };
  }
  if (auxiliaryCount > 0) return { grade: 'usable', because: 'It uses every row, but not your auxiliary columns.' };
  if (skewed.length > 0) {
    return { grade: 'usable', because: `It uses every row, but takes the skewed ${quotedList(skewed)} to be normal.` };
  }
  return {
    grade: 'good',
    because:
      question === 'selection'
        ? 'Maximum likelihood uses the incomplete rows too, and chooses among the predictors by BIC.'
        : 'Maximum likelihood uses the incomplete rows too, in one fit, and no predictor with gaps is strongly skewed.',
  };
}

export function jointModelIsSlow({ rows, terms, incomplete }: Facts): boolean {
  const copies = 2 ** Math.min(6, incomplete.filter(({ factor }) => factor).length);
  return rows * copies * terms * incomplete.length > 2e8;
}
