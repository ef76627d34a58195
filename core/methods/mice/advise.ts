import { countOf } from '../../common/words';
import type { Facts, Suitability } from '../facts';

export const MNAR_CONDITION =
  'Multiple imputation assumes MAR. Under MNAR, take it as the starting point and follow it with a tipping point.';

const MANY_FACTORS = 3;

export function adviseMice(facts: Facts): Suitability {
  const { question, mechanism, incomplete, auxiliaryCount, wide, long, terms } = facts;
  const factors = incomplete.filter(({ factor }) => factor).length;
  const good = (because: string): Suitability => ({ grade: 'good', because });
  if (facts.incompleteRows === 0) return { grade: 'poor', because: 'The chosen columns have no gap for it to fill.' };
  if (mechanism === 'mnar') {
    return good(
      question === 'imputation'
        ? 'Multiple imputation assumes MAR, so treat its values as a starting point and find the tipping point of any model fitted to them.'
        : 'The data cannot show how the missing values differ, so run multiple imputation and then a tipping ' +
            'point, which finds how far from MAR the conclusion holds.',
    );
  }
  if (auxiliaryCount > 0) {
    return good(
      `Multiple imputation can draw on your ${countOf(auxiliaryCount, 'auxiliary column')} to fill the gaps, ` +
        'which makes MAR more plausible.',
    );
  }
  if (factors >= MANY_FACTORS)
    return good(`Multiple imputation gives each of the ${factors} categorical columns with gaps a model of its own.`);
  if (wide)
    return good(
      `With few rows for ${countOf(terms, 'term')}, multiple imputation keeps them all and drops from its own ` +
        'models what they cannot support.',
    );
  if (long)
    return {
      grade: 'usable',
      because: 'Multiple imputation uses the incomplete rows, though with so many it takes a while.',
    };
  if (question === 'imputation')
    return good('Multiple imputation fills each gap several times from similar patients, so the uncertainty is kept.');
  return incomplete.length === 0
    ? {
        grade: 'usable',
        because: 'Without auxiliary columns, imputing only the outcome adds little to a complete-case fit.',
      }
    : good(
        'Multiple imputation keeps what those rows do record, allows for the gaps in its intervals, and is the method reviewers know.',
      );
}
