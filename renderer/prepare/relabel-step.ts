import { levelLabel } from '../../core/table/column';
import type { Step } from '../../core/table/steps';
import type { ColumnSummary } from '../../core/table/summary';

/** As a form holds them. */
interface Labels {
  label: string;
  /** One for each level. */
  levelLabels: string[];
}

export function labelsOf(column: ColumnSummary): Labels {
  return { label: column.label ?? '', levelLabels: column.levelLabels ?? column.levels };
}

/** Holds only what differs from the column's present labels. */
export function relabelStep(column: ColumnSummary, typed: Labels): Step {
  const levelLabels = column.levels
    .map((level, position) => ({ level, label: typed.levelLabels[position] }))
    .filter(({ label }, position) => label !== levelLabel(column, position));
  return {
    do: 'relabel',
    column: column.name,
    ...(typed.label !== (column.label ?? '') && { label: typed.label }),
    ...(levelLabels.length > 0 && { levelLabels }),
  };
}
