import { sortedQuantile } from '../../compute/order-statistics';
import { columnLabel, isFactor, levelCounts, levelLabel, type Column } from '../../table/column';
import type { Imputation } from '../../table/filled-gaps';
import { observedLevels } from '../design-matrix';
import type { Exhibit, PlotExhibit, Series, TableExhibit } from '../exhibit';

/** Observed against imputed values. Only summaries: nothing here has a mark per patient. */

const PERCENTILES = [5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95];
/** Further imputations would not move a percentile visibly. */
const ENOUGH_VALUES = 20_000;

function imputedValues({ name, missingCount }: Column, imputations: readonly Imputation[]): Float64Array {
  const used = imputations.slice(0, Math.ceil(ENOUGH_VALUES / missingCount));
  const values = new Float64Array(used.length * missingCount);
  used.forEach((imputation, index) =>
    values.set(imputation.find((filled) => filled.name === name)?.fills ?? [], index * missingCount),
  );
  return values;
}

export function observedAgainstImputed(columns: readonly Column[], imputations: readonly Imputation[]): Exhibit[] {
  const incomplete = columns.filter(({ missingCount }) => missingCount > 0);
  const numbers = incomplete.filter((column) => !isFactor(column));
  const factors = incomplete.filter(isFactor);
  return [
    ...(numbers.length > 0 ? [percentilePlot(numbers, imputations)] : []),
    ...(factors.length > 0 ? [levelTable(factors, imputations)] : []),
  ];
}

/** Two columns may share a label, but must not share a panel. */
export function panelName(column: Column, columns: readonly Column[]): string {
  const isShared = columns.some((other) => other !== column && columnLabel(other) === columnLabel(column));
  return isShared ? column.name : columnLabel(column);
}

function percentilePlot(columns: readonly Column[], imputations: readonly Imputation[]): PlotExhibit {
  const curves = (valuesOf: (column: Column) => Float64Array): Series['points'] =>
    columns.flatMap((column) => {
      const sorted = valuesOf(column).sort();
      return PERCENTILES.map((x) => ({ x, y: sortedQuantile(sorted, x / 100), panel: panelName(column, columns) }));
    });
  return {
    kind: 'plot',
    title: 'Observed and imputed values',
    caption:
      'Percentiles of each column, in its own units. The curves may differ where patients with gaps differ from the ' +
      'others; check that the imputed values are clinically plausible.',
    x: { title: 'Percentile', domain: [0, 100] },
    y: { title: 'Value' },
    series: [
      {
        name: 'Observed',
        mark: 'line',
        points: curves(({ values }) => values.filter((value) => !Number.isNaN(value))),
      },
      { name: 'Imputed', mark: 'dashed line', points: curves((column) => imputedValues(column, imputations)) },
    ],
  };
}

function levelTable(columns: readonly Column[], imputations: readonly Imputation[]): TableExhibit {
  return {
    kind: 'table',
    title: 'Observed and imputed levels',
    caption: 'The share of each level among the observed values of a column, and among those imputed.',
    columns: [
      { heading: 'Column', format: 'text' },
      { heading: 'Level', format: 'text' },
      { heading: 'Observed', format: 'percent' },
      { heading: 'Imputed', format: 'percent' },
    ],
    rows: columns.flatMap((column) => {
      const values = imputedValues(column, imputations);
      const [observed, imputed] = [levelCounts(column), levelCounts({ ...column, values })];
      return observedLevels(column).map((level, index) => [
        index === 0 ? columnLabel(column) : '',
        levelLabel(column, level),
        observed[level] / (column.values.length - column.missingCount),
        imputed[level] / values.length,
      ]);
    }),
  };
}
