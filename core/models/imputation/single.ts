import { countOf } from '../../common/words';
import type { Column } from '../../table/column';
import { completedColumn, type Imputation } from '../../table/filled-gaps';
import type { Findings } from '../findings';
import { observedAgainstImputed } from './exhibits';
import type { ImputerFindings } from './findings';

const SINGLE_NOTE =
  'One completed table treats imputed values as known, so intervals from it are too narrow and its columns vary too ' +
  'little. For estimates with intervals, use multiple imputation.';

/** From one imputation of every gap in `columns` to the findings. The filled columns are what an export writes. */
export function singleImputationFindings(
  columns: readonly Column[],
  imputation: Imputation,
  imputer: ImputerFindings & Partial<Pick<Findings, 'headline' | 'rowOutputs' | 'fitted'>>,
): Findings {
  const incomplete = columns.filter(({ missingCount }) => missingCount > 0);
  const filled = incomplete.map((column) => completedColumn(column, imputation));
  const unfilled = filled.find(({ missingCount }) => missingCount > 0);
  if (unfilled) throw new Error(`"${unfilled.name}" was left unimputed`);

  const cells = incomplete.reduce((total, { missingCount }) => total + missingCount, 0);
  return {
    headline:
      `${countOf(cells, 'missing value')} in ${countOf(filled.length, 'column')} ` +
      `${cells === 1 ? 'was' : 'were'} filled in, once.`,
    details: [],
    warnings: [],
    adjustments: [],
    ...imputer,
    rowsUsed: columns[0].values.length,
    exclusions: [],
    estimates: [],
    comparisons: [],
    statistics: { imputedCells: cells, ...imputer.statistics },
    exhibits: [...(imputer.exhibits ?? []), ...observedAgainstImputed(columns, [imputation])],
    notes: [SINGLE_NOTE, ...(imputer.notes ?? [])],
    rowOutputs: [...filled, ...(imputer.rowOutputs ?? [])],
  };
}
