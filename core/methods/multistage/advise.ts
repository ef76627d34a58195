import type { Facts, Suitability } from '../facts';
import { defaultDraws } from './estimator';
import { drawsInResample } from './fit';

const ROWS_PER_TERM = 10;

export function adviseMultistage({ question, mechanism, rows, incompleteRows, terms, incomplete }: Facts): Suitability {
  if (question === 'mean' || question === 'effect') {
    const what = question === 'mean' ? 'whose outcome was recorded' : 'who was treated';
    return { grade: 'good', because: `It adjusts for ${what}, and keeps the patients whose predictors have gaps.` };
  }
  if (incomplete.length === 0)
    return { grade: 'poor', because: 'With no gap in the predictors it is an ordinary fit.' };
  if (rows - incompleteRows < ROWS_PER_TERM * terms) {
    return { grade: 'poor', because: 'It learns what is missing from the complete rows alone, and they are few.' };
  }
  return {
    grade: 'usable',
    because:
      mechanism === 'mnar'
        ? 'It takes missing values to be like those of similar complete patients, and shows how the answer moves if they are higher or lower.'
        : 'It uses every row, but learns what is missing from the complete rows alone.',
  };
}

/** Each resample fits the completed rows seven times. */
export function isSlow({ rows, incompleteRows, terms }: Facts): boolean {
  const completed = rows + incompleteRows * drawsInResample(defaultDraws(incompleteRows), incompleteRows);
  return completed * (terms ** 2 + 100) > 1e5;
}
