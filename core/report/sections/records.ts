import { compareRecords, type RecordComparison } from '../../profile/complete-cases';
import type { Side } from '../../profile/types';
import { costBlocks, recordBlocks } from '../missingness/complete-cases';
import { predictorBlocks } from '../missingness/mechanism';
import { REPORT_ROWS } from '../profile-blocks';
import type { Threshold } from '../small-counts/threshold';
import type { Analysis, Context } from './context';
import { addressing, fixedText, heading, type Draft } from './draft';
import { namesOf } from './question';

export function recordSectionBlocks(context: Context): Draft[] {
  const { analyses, columns, profile, threshold } = context;
  if (profile.missingCells === 0) return [];
  const models = new Map<string, Analysis[]>();
  for (const analysis of analyses.filter(({ cost }) => cost)) {
    // Models with the same incomplete columns have the same complete rows.
    const key = JSON.stringify([analysis.cost!.complete, analysis.cost!.columns.map(({ column }) => column.name)]);
    models.set(key, [...(models.get(key) ?? []), analysis]);
  }
  const comparisons = [...models.values()].flatMap((sharing) => {
    const cost = sharing[0].cost!;
    const [loss] = costBlocks(cost, REPORT_ROWS);
    return [...(models.size > 1 ? [heading(namesOf(sharing))] : []), loss, ...sideBySide(cost, threshold)];
  });
  const predictors = predictorBlocks(profile, REPORT_ROWS).filter((block) => block.kind !== 'paragraph' || block.text);
  const isSearched = profile.predictors?.columns.some(({ compared }) => compared > 0);
  return [
    ...(models.size > 0 ? comparisons : sideBySide(compareRecords(columns), threshold)),
    ...(predictors[0]?.kind === 'paragraph' ? [heading('What predicts being missing')] : []),
    ...(isSearched ? addressing('predictors', predictors) : predictors),
  ];
}

function sideBySide(comparison: RecordComparison, threshold: Threshold): Draft[] {
  const isFew = ({ count, mean }: Side, isLevel: boolean): boolean =>
    threshold.isSmall(count) || (isLevel && threshold.hidesPart(Math.round(mean * count), count));
  const contrasts = comparison.contrasts.filter(
    ({ level, lacking, others }) => ![lacking, others].some((side) => isFew(side, level !== undefined)),
  );
  const note =
    contrasts.length < comparison.contrasts.length
      ? [fixedText('Variables whose figures would give a small count are left out of this comparison.', 'quiet')]
      : [];
  if (contrasts.length === 0 && note.length > 0) return note;

  const blocks = recordBlocks({ ...comparison, contrasts }, REPORT_ROWS).map((block): Draft => {
    if (block.kind !== 'table') return block;
    // Taken from the size of its group, a number of values is a number of gaps.
    const isKept = (_: unknown, column: number): boolean =>
      !threshold.active || block.columns[column].heading !== 'Values';
    const rows = block.rows.map((row) => row.filter(isKept));
    return { ...block, columns: block.columns.filter(isKept), rows, cleared: true, addresses: ['records'] };
  });
  return [...blocks, ...note];
}
