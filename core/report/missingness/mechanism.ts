import { countOf, formatCount, formatPercent, formatSignificant } from '../../common/words';
import { FEWEST_VALUES } from '../../profile/contrast';
import type { Predictors, Profile } from '../../profile/types';
import { columnLabel } from '../../table/column';
import type { Block } from '../document';
import { predictorSentence, relatedColumns, speaksAgainstMcar } from '../evidence';
import { incompleteColumns, missingOf } from '../gaps';
import { pValuePhrase } from '../numbers';
import { capitalise, sentences } from '../phrases';
import { contrastPhrase, formatDifference } from './contrasts';
import { togetherSentence } from './structure';
import { paragraph, quietParagraph, quoted, quotedColumns, sampleNote } from './words';

const LIMIT = 'No test can tell missing at random (MAR) from missing not at random (MNAR).';

/** The part of the summary that needs the costlier findings. */
export function findingSummary(profile: Profile): Block {
  const predicted = predictorSentence(profile);
  const rejected = profile.mcarTest !== undefined && speaksAgainstMcar(profile.mcarTest);
  const searched = profile.predictors?.columns.some(({ compared }) => compared > 0);
  const mechanism = predicted
    ? `The gaps do not look completely random. ${predicted}`
    : rejected
      ? 'Taken together, the gaps do not look completely random, though no single column clearly predicts them.'
      : searched || profile.mcarTest
        ? 'Nothing recorded clearly predicts the gaps, though that cannot prove them random.'
        : 'There is too little to compare to say what predicts the gaps.';
  const text = sentences(
    togetherSentence(profile),
    profile.monotone && incompleteColumns(profile).length > 1 && 'The pattern is monotone, as after drop-out.',
    mechanism,
  );
  return { kind: 'paragraph', style: 'lead', text };
}

export function mcarBlocks(profile: Profile): Block[] {
  const { mcarTest: test, mcarTestAbsent = 'Little’s test was not run.', predictors } = profile;
  const predicted = relatedColumns(profile).length > 0;
  const rejected = test !== undefined && speaksAgainstMcar(test);
  const verdict = rejected
    ? 'Probably not. Rows with different gaps also differ in their recorded values, which speaks against missing ' +
      'completely at random (MCAR).'
    : predicted
      ? sentences(
          'Probably not. Recorded values predict some of the gaps, which speaks against missing completely at random (MCAR).',
          test && 'Little’s test does not show it, but it looks only at numeric columns, and at all of them at once.',
        )
      : test &&
        'They may be. Rows with different gaps do not differ clearly in their recorded values, though a test can only ' +
          'speak against missing completely at random (MCAR) and never prove it.';
  const figures =
    test &&
    `Little’s (1988) test on ${countOf(test.columns.length, 'column')} and ${countOf(test.rowsUsed, 'row')}: ` +
      `χ² = ${formatSignificant(test.statistic, 4)} on ${countOf(test.df, 'degree')} of freedom, ${pValuePhrase(test.pValue)}.`;
  const repeated = predictors?.repeatedIdentifier;
  const dependence =
    repeated &&
    `Rows share values of ${quoted(repeated)}, but the tests take each row for a different patient, so they may overstate the evidence.`;
  return [
    { kind: 'heading', text: 'Are values missing completely at random?' },
    paragraph(verdict, !test && mcarTestAbsent, LIMIT, dependence),
    ...(test ? [quietParagraph(figures, ...test.notes)] : []),
  ];
}

/** For up to `most` columns, or for those `chosen`. */
export function predictorBlocks(profile: Profile, most: number, chosen?: readonly string[]): Block[] {
  const { predictors, rows } = profile;
  if (!predictors) return [];
  const asked = predictors.columns.filter(({ column }) => !chosen || chosen.includes(column.name));
  const related = asked.filter(({ related }) => related > 0);
  const unrelated = asked.filter(({ related, compared }) => related === 0 && compared > 0).map(({ column }) => column);
  const untested = asked.filter(({ compared }) => compared === 0).map(({ column }) => column);
  const unsearched = (chosen?.length ?? incompleteColumns(profile).length) - asked.length;
  const rest = [
    unrelated.length > 0 && `Nothing clearly predicts the gaps in ${quotedColumns(unrelated, 6)}.`,
    untested.length > 0 &&
      `There is too little to compare for ${quotedColumns(untested, 6)}: it takes ${FEWEST_VALUES} rows with the ` +
        `value and ${FEWEST_VALUES} without.`,
    unsearched > 0 && `The search left out ${countOf(unsearched, 'column')} with fewer gaps.`,
  ];
  const method = methodNote(predictors, rows);
  if (related.length === 0) return [paragraph(...rest), ...(method ? [quietParagraph(method)] : [])];

  const shareOf = (name: string): number => missingOf(profile.columns.find((column) => column.name === name)!) / rows;
  const table: Block = {
    kind: 'table',
    title: 'What predicts being missing',
    caption:
      'How the rows that lack a column differ from those that have it, with standardised differences in brackets. ' +
      'Each predictor is taken by itself, so one may stand in for another. They are candidates for auxiliary columns.',
    columns: [
      { heading: 'Column', align: 'left' },
      { heading: 'Missing', align: 'right' },
      { heading: 'Rows that lack it have', align: 'left' },
      { heading: 'Predictors', align: 'right' },
    ],
    rows: related
      .slice(0, most)
      .map(({ column, strongest, related: count }) => [
        columnLabel(column),
        formatPercent(shareOf(column.name)),
        capitalise(
          strongest
            .map((contrast) => `${contrastPhrase(contrast)}\u00a0(${formatDifference(contrast.difference)})`)
            .join('; '),
        ),
        formatCount(count),
      ]),
    footnote: sentences(
      related.length > most &&
        `The ${most} with most gaps, of ${formatCount(related.length)} columns with a predictor.`,
      method,
    ),
  };
  return [table, ...(rest.some(Boolean) ? [paragraph(...rest)] : [])];
}

function methodNote({ comparisons, rowsUsed }: Predictors, rows: number): string {
  if (comparisons === 0) return '';
  return sentences(
    'A predictor counts if a rank-sum or Fisher’s test gives p < 0.05 after Bonferroni’s correction for ' +
      `${countOf(comparisons, 'comparison')}.`,
    sampleNote(rowsUsed, rows),
  );
}
