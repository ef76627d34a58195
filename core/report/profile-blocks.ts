import { countOf, formatCount, formatPercent, formatSignificant } from '../common/words';
import type { Profile } from '../profile/types';
import { missingPerColumn, missingPerRow } from './charts/amounts';
import { missingnessMatrix } from './charts/matrix';
import { patternPlot } from './charts/upset';
import { notices, type Block } from './document';
import { speaksAgainstMcar } from './evidence';
import { incompleteColumns } from './gaps';
import { pValuePhrase } from './numbers';
import { sentences } from './phrases';

/** The Missingness step, and the same section of a report. */
export function profileBlocks(profile: Profile): Block[] {
  const opening = [headlineFigures(profile), ...notices('warning', 'Worth a look', profile.warnings)];
  if (profile.missingCells === 0) {
    const text =
      'No value is missing, so there are no patterns to show or test. ' +
      'If the file marks gaps with a code such as 999, declare it as a missing code.';
    return [...opening, { kind: 'paragraph', style: 'lead', text }];
  }
  return [
    ...opening,
    missingPerColumn(profile),
    missingPerRow(profile),
    ...(profile.matrix.length > 0 ? [missingnessMatrix(profile)] : []),
    patternPlot(profile),
    { kind: 'heading', text: 'Are values missing completely at random?' },
    ...littleBlocks(profile),
  ];
}

function headlineFigures(profile: Profile): Block {
  const { rows, columns, completeRows, missingCells, patternCount } = profile;
  const incomplete = incompleteColumns(profile).length;
  return {
    kind: 'figures',
    items: [
      { value: formatCount(rows), label: rows === 1 ? 'row' : 'rows' },
      { value: formatPercent(completeRows / rows), label: 'of rows complete' },
      { value: formatPercent(missingCells / (rows * columns.length), 1), label: 'of values missing' },
      { value: `${formatCount(incomplete)} of ${formatCount(columns.length)}`, label: 'columns with gaps' },
      { value: formatCount(patternCount), label: patternCount === 1 ? 'pattern' : 'patterns' },
    ],
  };
}

function littleBlocks({ mcarTest: test, mcarTestAbsent }: Profile): Block[] {
  const limit = 'No test can tell missing at random (MAR) from missing not at random (MNAR).';
  if (!test) return [{ kind: 'paragraph', text: sentences(mcarTestAbsent ?? 'Little’s test was not run.', limit) }];

  const verdict = speaksAgainstMcar(test)
    ? 'Probably not. Rows with different gaps also differ in their recorded values, which speaks against missing ' +
      'completely at random (MCAR).'
    : 'They may be. Rows with different gaps do not differ clearly in their recorded values, though a test can only ' +
      'speak against missing completely at random (MCAR) and never prove it.';
  const figures =
    `Little’s (1988) test on ${countOf(test.columns.length, 'column')} and ${countOf(test.rowsUsed, 'row')}: ` +
    `χ² = ${formatSignificant(test.statistic, 4)} on ${countOf(test.df, 'degree')} of freedom, ${pValuePhrase(test.pValue)}.`;
  return [
    { kind: 'paragraph', text: sentences(verdict, limit) },
    { kind: 'paragraph', style: 'quiet', text: sentences(figures, ...test.notes) },
  ];
}
