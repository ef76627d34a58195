import { countOf, formatCount, formatPercent } from '../common/words';
import type { Profile } from '../profile/types';
import { columnLabel } from '../table/column';
import { relatedColumns, speaksAgainstMcar } from './evidence';
import { countAndShare, emptiestColumns, missingOf, notApplicableCells, rowsOf, shareMissing } from './gaps';
import { pValuePhrase } from './numbers';
import { sentences } from './phrases';

/** For a paper's methods section: how much was missing. */
export function amountParagraph(profile: Profile): string {
  const { rows, columns, completeRows, mcarTest } = profile;
  const size = `The data had ${countOf(rows, 'row')} and ${countOf(columns.length, 'variable')}.`;
  const repeated = profile.predictors?.repeatedIdentifier;
  const shared = repeated && `Rows share values of “${columnLabel(repeated)}”, so a patient may have several.`;
  const incomplete = emptiestColumns(profile);
  const inapplicable = notApplicableCells(profile);
  const apart =
    inapplicable > 0 && `Cells that were not applicable (${formatCount(inapplicable)}) were not counted as missing.`;
  const related = relatedColumns(profile).length;
  if (incomplete.length === 0) return sentences(size, shared, 'No value was missing.', apart);
  return sentences(
    size,
    shared,
    `In all, ${formatPercent(shareMissing(profile), 1)} of values were missing,`,
    `in ${countOf(incomplete.length, 'variable')} (at most ${formatPercent(missingOf(incomplete[0]) / rowsOf(incomplete[0], profile))},`,
    `for “${columnLabel(incomplete[0])}”), and`,
    completeRows === 0
      ? 'no row was complete.'
      : `${countAndShare(completeRows, rows)} of the rows ${completeRows === 1 ? 'was' : 'were'} complete.`,
    apart,
    mcarTest &&
      `Little’s test gave ${speaksAgainstMcar(mcarTest) ? '' : 'no '}evidence against values being missing ` +
        `completely at random (${pValuePhrase(mcarTest.pValue)}).`,
    related > 0 && `Being missing was associated with recorded values for ${countOf(related, 'variable')}.`,
  );
}
