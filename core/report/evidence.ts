import { formatCount } from '../common/words';
import type { Mechanism } from '../methods/vocabulary';
import type { McarTest, Profile } from '../profile/types';
import { columnLabel } from '../table/column';
import { incompleteColumns, rowsAndShare } from './gaps';
import { pValuePhrase } from './numbers';
import { sentences } from './phrases';

export function speaksAgainstMcar({ pValue }: McarTest): boolean {
  return pValue < 0.05;
}

/** What this data set says about each assumption. */
export function mechanismEvidence(profile: Profile): Record<Mechanism, string> {
  const [worst] = incompleteColumns(profile).map((position) => profile.columns[position]);
  if (!worst) {
    const text = 'Nothing is missing from this data set, so the assumption makes no difference.';
    return { mcar: text, mar: text, mnar: text };
  }

  const test = profile.mcarTest;
  const rejected = test !== undefined && speaksAgainstMcar(test);
  const tested = test && `over ${formatCount(test.columns.length)} columns, ${pValuePhrase(test.pValue)}`;
  const mcar = !test
    ? sentences('Little’s test was not run, so nothing here speaks for or against MCAR.', profile.mcarTestAbsent)
    : rejected
      ? `These data speak against MCAR: rows with different gaps differ in what was recorded (Little’s test ${tested}).`
      : `Little’s test finds no evidence against MCAR (${tested}). That does not prove it: the test can miss a real dependence.`;
  return {
    mcar,
    mar: sentences(
      rejected
        ? 'In these data the gaps seem related to recorded values, which MAR allows.'
        : 'MAR asks less than MCAR, so it is the safer of the two.',
      'The data cannot tell MAR from MNAR: that rests on knowing how they were collected.',
    ),
    mnar:
      'The data can neither show MNAR nor rule it out, since the values that would tell are the missing ones. ' +
      `The column with most gaps is “${columnLabel(worst)}”, missing in ${rowsAndShare(worst.missing, profile.rows)}.`,
  };
}
