import { countOf, listOf } from '../../common/words';
import { columnLabel, type Column } from '../../table/column';
import type { Findings } from '../findings';
import type { Sample } from './sample';

/** Charts show the strongest so many variables, and tables so many beyond those selected. */
export const CHART_ROWS = 20;
export const MOST_UNSELECTED_ROWS = 30;

export const present = (sentences: (string | false)[]): string[] => sentences.filter((sentence) => sentence !== false);

export function labelsOf(variables: readonly { column: Column }[]): string {
  return listOf(variables.map(({ column }) => `“${columnLabel(column)}”`));
}

export function selectionHeadline(
  among: number,
  { rows }: Sample,
  outcome: string,
  selected: readonly { column: Column }[],
): string {
  const lead = `Of ${countOf(among, 'variable')} in ${countOf(rows.length, 'row')}`;
  const related = `selected as related to “${outcome}”`;
  if (selected.length === 0) return `${lead}, none was ${related}. That does not show that none is.`;
  return `${lead}, ${selected.length} ${selected.length === 1 ? 'was' : 'were'} ${related}: ${labelsOf(selected)}.`;
}

export function rowAccount({ rows }: Sample, { missingCount }: Column): Pick<Findings, 'rowsUsed' | 'exclusions'> {
  return {
    rowsUsed: rows.length,
    exclusions: missingCount > 0 ? [{ reason: 'outcome missing', rows: missingCount }] : [],
  };
}

/** A rate that the analyst set, with all its digits. */
export const formatRate = (rate: number): string => `${Number((100 * rate).toPrecision(6))}%`;
