import { countOf, formatCount } from '../../common/words';
import { FEWEST_VALUES } from '../../profile/contrast';
import type { Split } from '../../profile/split';
import type { Contrast, NamedColumn } from '../../profile/types';
import { inParts } from '../charts/chart';
import { splitChart } from '../charts/split';
import type { Block } from '../document';
import { sentences } from '../phrases';
import { contrastTable } from './contrasts';
import { paragraph, quoted, quotedColumns } from './words';

const PANELS_PER_CHART = 8;

/** `chosen` is empty where the columns were picked for differing most. */
export function splitBlocks(split: Split, by: NamedColumn, chosen: readonly NamedColumn[]): Block[] {
  const { lackingRows, otherRows, compared, distributions } = split;
  const contrasts = distributions.map(({ contrast }) => contrast);
  const sizes = `${quoted(by)} is missing in ${countOf(lackingRows, 'row')} and recorded in ${formatCount(otherRows)}.`;
  const rule = `a column needs ${FEWEST_VALUES} recorded values in each of the two sets of rows`;
  if (contrasts.length === 0) return [paragraph(sizes, `There is too little to compare: ${rule}.`)];

  const omitted = chosen.filter(({ name }) => !contrasts.some(({ column }) => column.name === name));
  const caption = sentences(
    sizes,
    'Were its gaps completely random, the orange and grey bars would be much alike.',
    compared > contrasts.length &&
      `These are the ${contrasts.length} of ${formatCount(compared)} columns that differ most.`,
    distributions.some(({ bins }) => 'width' in bins) && 'The outermost bars include any values beyond them.',
  );
  return [
    ...(omitted.length > 0 ? [paragraph(`Left out: ${quotedColumns(omitted)}, since ${rule}.`)] : []),
    ...inParts(`Recorded values, by whether ${quoted(by)} is missing`, distributions, PANELS_PER_CHART).map(
      ({ title, items }) => splitChart(title, caption, items, by),
    ),
    contrastTable(contrasts, {
      title: 'The same in figures',
      caption: `By whether ${quoted(by)} is recorded or missing.`,
      others: 'Recorded',
      lacking: 'Missing',
      most: Infinity,
    }),
  ];
}

/** The columns that differ most by whether `by` is missing, whether or not they pass a test. */
export function differenceBlocks(contrasts: readonly Contrast[], by: NamedColumn, most: number): Block[] {
  if (contrasts.length === 0) return [];
  const title = `Rows with and without ${quoted(by)}`;
  const caption = 'The largest differences, whether or not they could be due to chance.';
  return [contrastTable(contrasts, { title, caption, others: 'Recorded', lacking: 'Missing', most })];
}
