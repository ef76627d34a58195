import { countOf, formatCount } from '../common/words';
import type { Mechanism } from '../methods/vocabulary';
import type { McarTest, NamedColumn, PredictedColumn, Profile } from '../profile/types';
import { columnLabel } from '../table/column';
import { emptiestColumns, gapsAndShare } from './gaps';
import { contrastPhrase, formatDifference, LARGEST_WRITTEN } from './missingness/contrasts';
import { quoted, quotedColumns } from './missingness/words';
import { pValuePhrase } from './numbers';
import { sentences } from './phrases';

export function speaksAgainstMcar({ pValue }: McarTest): boolean {
  return pValue < 0.05;
}

/** The columns whose gaps something predicts, those with most gaps first. */
export function relatedColumns({ predictors }: Profile): PredictedColumn[] {
  return predictors?.columns.filter(({ related }) => related > 0) ?? [];
}

/** How many columns' gaps can be predicted, with the emptiest as an example. */
export function predictorSentence(profile: Profile): string | undefined {
  const related = relatedColumns(profile);
  if (related.length === 0) return undefined;
  const [{ column, strongest }] = related;
  const example =
    `that lack ${quoted(column)} have ${contrastPhrase(strongest[0])} (standardised difference ` +
    `${formatDifference(strongest[0].difference)}).`;
  return related.length === 1
    ? `Rows ${example}`
    : `Recorded values predict the gaps in ${countOf(related.length, 'column')}: for example, rows ${example}`;
}

/** The columns that are most often the strongest predictor. One that only marks the gaps could not help to fill them. */
function leadingPredictors(profile: Profile): string {
  const leaders = new Map<string, { column: NamedColumn; times: number }>();
  for (const { strongest } of relatedColumns(profile)) {
    const { column } = strongest.find(({ difference }) => Math.abs(difference) <= LARGEST_WRITTEN) ?? {};
    if (!column) continue;
    leaders.set(column.name, { column, times: (leaders.get(column.name)?.times ?? 0) + 1 });
  }
  const ranked = [...leaders.values()].sort((first, second) => second.times - first.times);
  return quotedColumns(ranked.slice(0, 3).map(({ column }) => column));
}

/** What this data set says about each assumption. */
export function mechanismEvidence(profile: Profile): Record<Mechanism, string> {
  const [worst] = emptiestColumns(profile);
  if (!worst) {
    const text = 'Nothing is missing from this data set, so the assumption makes no difference.';
    return { mcar: text, mar: text, mnar: text };
  }

  const test = profile.mcarTest;
  const rejected = test !== undefined && speaksAgainstMcar(test);
  const tested = test && `over ${formatCount(test.columns.length)} columns, ${pValuePhrase(test.pValue)}`;
  const predicted = predictorSentence(profile);
  const searched = profile.predictors?.columns.some(({ compared }) => compared > 0);
  const mcar = rejected
    ? sentences(
        `These data speak against MCAR: rows with different gaps differ in what was recorded (Little’s test ${tested}).`,
        predicted,
      )
    : predicted
      ? sentences('These data speak against MCAR.', predicted, test && `Little’s test does not show it (${tested}).`)
      : test
        ? `Little’s test finds no evidence against MCAR (${tested}). That does not prove it: the test can miss a real dependence.`
        : searched
          ? sentences('No single column clearly predicts the gaps. That does not prove MCAR.', profile.mcarTestAbsent)
          : sentences('Little’s test was not run, so nothing here speaks for or against MCAR.', profile.mcarTestAbsent);
  const leaders = leadingPredictors(profile);
  return {
    mcar,
    mar: sentences(
      rejected || predicted
        ? 'In these data the gaps seem related to recorded values, which MAR allows.'
        : 'MAR asks less than MCAR, so it is the safer of the two.',
      leaders && `It is more plausible if the analysis includes what predicts them, above all ${leaders}.`,
      'The data cannot tell MAR from MNAR: that rests on knowing how they were collected.',
    ),
    mnar:
      'The data can neither show MNAR nor rule it out, since the values that would tell are the missing ones. ' +
      `The column with most gaps is “${columnLabel(worst)}”, missing in ${gapsAndShare(worst, profile)}.`,
  };
}
