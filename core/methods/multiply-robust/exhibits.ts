import { formatCount, listOf } from '../../common/words';
import { sum } from '../../compute/vector';
import { observedLevels } from '../../models/design-matrix';
import type { Exhibit, TableExhibit } from '../../models/exhibit';
import type { Comparison, Estimate } from '../../models/findings';
import { fitsExhibit } from '../../models/weighting/comparators';
import { FLEXIBILITIES } from '../../models/weighting/working-model';
import { columnLabel, isFactor, levelLabel } from '../../table/column';
import type { Fit } from './estimator';
import type { Problem } from './problem';
import type { Study } from './study';

export function workingModelTable({ workingModels }: Study, problem: Problem, { constraints }: Fit): TableExhibit {
  const built = [...problem.propensityModels, ...problem.outcomeModels];
  return {
    kind: 'table',
    title: 'Working models',
    caption:
      'The estimates hold if any one of these is right. Each sets constraints that the weights must meet; those that ' +
      'add nothing are dropped.',
    columns: ['Model', 'Columns', 'Terms', 'Constraints kept'].map((heading) => ({ heading, format: 'text' })),
    rows: workingModels.map(({ kind, label, columns, flexibility }, index) => [
      label,
      listOf(columns.map(columnLabel), 'and', Infinity),
      `${FLEXIBILITIES[flexibility]} (${formatCount(built[index].features.length - 1)})`,
      `${constraints.kept[index]} of ${kind === 'propensity' ? 1 : problem.terms.length}`,
    ]),
  };
}

/** `fits` starts with the method's own. Five intervals for every term would fill pages, so one predictor is drawn. */
export function comparatorExhibits({ model, sample }: Study, fits: Omit<Comparison, 'rowsUsed'>[]): Exhibit[] {
  const slopes = fits[0].estimates.slice(1);
  const failed = fits.filter(({ unavailable }) => unavailable).map(({ label }) => `“${label}”`);
  const shown = ({ estimate }: Estimate): number => (model.effect === 'difference' ? estimate : Math.exp(estimate));
  const table: TableExhibit = {
    kind: 'table',
    title: 'Simpler estimators',
    caption:
      `Each ${model.effect} from the first working model of each kind. Inverse weighting needs that for being ` +
      'recorded to be right, outcome regression that for the outcome, and a doubly robust fit either one.' +
      (failed.length > 0 ? ` No solution was found for ${listOf(failed)}.` : ''),
    columns: [
      { heading: 'Term', format: 'text' },
      ...fits.map(({ label }) => ({ heading: label, format: 'number' as const })),
    ],
    rows: slopes.map(({ label }, index) => [
      label,
      ...fits
        .map(({ estimates }) => (estimates.length > 0 ? shown(estimates[index + 1]) : NaN))
        .map((value) => (Number.isFinite(value) ? value : null)),
    ]),
  };
  const plot = fitsExhibit(
    {
      title: 'The first predictor by each estimator',
      caption: 'Wide disagreement suggests that a working model is wrong.',
    },
    model,
    fits.map(({ label, estimates }) => ({
      label,
      estimates: estimates.filter(({ column }) => column === sample.predictors[0].name),
    })),
  );
  return [table, plot];
}

/** Means and shares among all rows, the recorded rows, and the recorded rows once weighted. */
export function balanceTables({ sample, auxiliary, seen, recorded }: Study, weights: Float64Array): TableExhibit[] {
  const weightings = [new Float64Array(seen.length).fill(1), seen, weights];
  const averages = (values: Float64Array, level?: number): number[] =>
    weightings.map((weighting) => {
      let total = 0;
      for (let row = 0; row < values.length; row++) {
        total += weighting[row] * (level === undefined ? values[row] : Number(values[row] === level));
      }
      return total / sum(weighting);
    });
  const table = (what: string, format: 'number' | 'percent', rows: TableExhibit['rows']): TableExhibit => ({
    kind: 'table',
    title: `Balance of ${what}`,
    caption: `Weighting should bring the rows with ${recorded} close to all rows, though not exactly.`,
    columns: [
      { heading: 'Column', format: 'text' },
      ...['All rows', 'Recorded', 'Recorded, weighted'].map((heading) => ({ heading, format })),
    ],
    rows,
  });

  const columns = [...sample.predictors, ...auxiliary];
  const means = columns
    .filter((column) => !isFactor(column))
    .map((column) => [columnLabel(column), ...averages(column.values)]);
  const shares = columns.filter(isFactor).flatMap((column) =>
    observedLevels(column)
      .slice(1)
      .map((level) => [`${columnLabel(column)}: ${levelLabel(column, level)}`, ...averages(column.values, level)]),
  );
  return [table('means', 'number', means), table('categories', 'percent', shares)].filter(
    ({ rows }) => rows.length > 0,
  );
}
