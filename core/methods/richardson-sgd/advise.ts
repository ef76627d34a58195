import { formatCount, quotedList } from '../../common/words';
import type { Facts, Suitability } from '../facts';

/** The bias that is left after extrapolation grows with the square of the missing share. */
const LARGEST_SHARE = 0.4;

export function adviseRichardson({ incomplete, long, wide, rows }: Facts): Suitability {
  const sparse = incomplete.filter(({ missingShare }) => missingShare > LARGEST_SHARE).map(({ name }) => name);
  if (incomplete.length === 0)
    return { grade: 'poor', because: 'It corrects for gaps in the predictors, and there are none.' };
  if (sparse.length > 0) {
    return { grade: 'poor', because: `So much of ${quotedList(sparse)} is missing that some bias may remain.` };
  }
  if (wide) return { grade: 'poor', because: 'With so few rows to a term, its correction is noisy.' };
  if (long) {
    const because = `At ${formatCount(rows)} rows it removes most of the bias of filling the gaps, without the cost of many imputations.`;
    return { grade: 'good', because };
  }
  return {
    grade: 'usable',
    because: 'It uses every row with an outcome, and corrects most of the bias of filling the gaps.',
  };
}
