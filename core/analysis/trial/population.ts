import { Refusal } from '../../common/refusal';
import { countOf, listOf } from '../../common/words';
import type { Random } from '../../compute/random';
import type { AnyInputs, RunContext } from '../../methods/method';
import type { Mechanism } from '../../methods/vocabulary';
import { countTerms } from '../../models/design-matrix';
import type { Estimate, ModelDescription } from '../../models/findings';
import { columnsToImpute, DEFAULT_ITERATIONS, imputeChained } from '../../models/imputation/chained';
import { prepareModel, type ModelColumns, type ModelOptions } from '../../models/regression/prepare-model';
import { responseColumns, sampleAt, type ModelSample } from '../../models/regression/sample';
import { nelsonAalen } from '../../models/survival/risk-sets';
import { columnLabel, completeRows, takeRows, type Column } from '../../table/column';
import { completedColumn } from '../../table/filled-gaps';
import { MOST_ROWS, someRows, type Design } from './design';
import { gapsByRow, hideLikeTable, jointScores } from './hiding';
import { outcomeDrawer, type DrawnResponse } from './outcomes';

/** The analyst's patients with every gap filled once, from whom replicates with an outcome are drawn. */
export interface Population {
  sample: ModelSample;
  auxiliary: Column[];
  model: ModelDescription;
  /** For each row, the gaps that it really has, among the predictors and then the auxiliary columns. */
  gaps: number[][];
  /** The predictors that really have none. */
  whole: Set<string>;
  /** The part of a design that does not depend on what is scored. */
  shared: Pick<Design, 'tableRows' | 'replicateRows' | 'width' | 'options' | 'drivers' | 'exclusions' | 'adjustments'>;
}

const LARGEST_POPULATION = 10_000;

export const FILLING_LIMIT =
  'The real gaps were first filled by chained equations, so the filled cells follow its model. That favours multiple ' +
  'imputation, the more so the more is missing.';

/** The rows that have an outcome. Refuses where they have no gap to copy. */
export function rowsToCopy(
  inputs: AnyInputs,
): Pick<Population, 'sample' | 'auxiliary' | 'model'> & Pick<Design, 'exclusions'> {
  const columns = inputs.columns as ModelColumns & { auxiliary?: Column[] };
  // A method with no choice of model is linear for a number and logistic for a factor.
  const family = columns.outcome?.type === 'count' && !('event' in inputs.options) ? 'linear' : 'auto';
  const options = { family, event: null, eventLevel: null, ...inputs.options } as ModelOptions;
  const { sample: all, model } = prepareModel(columns, options);
  const rows = completeRows(responseColumns(all));
  const sample = sampleAt(all, rows);
  if (sample.predictors.every(({ missingCount }) => missingCount === 0)) {
    throw new Refusal(
      'No predictor has a gap, so there is no pattern to hide values with. Add a column that has gaps.',
    );
  }
  return {
    sample,
    model,
    auxiliary: (columns.auxiliary ?? []).map((column) => takeRows(column, rows)),
    exclusions: [{ reason: 'outcome missing', rows: all.outcome.values.length - rows.length }],
  };
}

export async function buildPopulation(inputs: AnyInputs, context: RunContext): Promise<Population> {
  const { model, exclusions, ...table } = rowsToCopy(inputs);
  const rowCount = table.sample.outcome.values.length;
  const rows = someRows(rowCount, LARGEST_POPULATION, context.random);
  const real = sampleAt(table.sample, rows);
  const auxiliary = table.auxiliary.map((column) => takeRows(column, rows));
  const settings = { m: 1, iterations: DEFAULT_ITERATIONS, continuous: 'pmm' } as const;
  const { imputations } = await imputeChained(columnsToImpute(real, auxiliary), settings, context);
  const filled = (column: Column): Column => completedColumn(column, imputations[0]);
  const whole = real.predictors.filter(({ missingCount }) => missingCount === 0);

  return {
    sample: { ...real, predictors: real.predictors.map(filled) },
    auxiliary: auxiliary.map(filled),
    model,
    gaps: gapsByRow([...real.predictors, ...auxiliary]),
    whole: new Set(whole.map(({ name }) => name)),
    shared: {
      tableRows: rows.length,
      replicateRows: Math.min(rows.length, MOST_ROWS),
      width: countTerms([...real.predictors, ...auxiliary]),
      options: { family: real.family === 'cox' ? null : real.family, event: null, eventLevel: null },
      drivers: listOf(['the outcome', ...whole.map(columnLabel)], 'and', 5),
      exclusions: [...exclusions, { reason: 'not sampled for the trial', rows: rowCount - rows.length }],
      adjustments: exclusions[0].rows
        ? [`${countOf(exclusions[0].rows, 'row')} with no outcome took no part, and no outcome was hidden.`]
        : [],
    },
  };
}

/** Draws replicates whose outcome follows `truth`, the coefficients of the `active` predictors. */
export function replicateDrawer(
  { sample, auxiliary, gaps, whole }: Population,
  { active, truth }: { active: Column[]; truth: readonly Estimate[] },
  mechanism: Mechanism,
): (random: Random) => { full: ModelSample; columns: Column[] } {
  const drawResponse = outcomeDrawer({ ...sample, predictors: active }, truth);
  return (random) => {
    const rows = someRows(gaps.length, MOST_ROWS, random);
    const response = drawResponse(rows, random);
    const full = { ...sampleAt(sample, rows), ...response };
    const recorded = full.predictors.filter(({ name }) => whole.has(name)).map(({ values }) => values);
    const driver = (): Float64Array =>
      jointScores([severity(response), ...(recorded.length > 0 ? [jointScores(recorded)] : [])]);
    const hidden = hideLikeTable(
      [...full.predictors, ...auxiliary.map((column) => takeRows(column, rows))],
      Array.from(rows, (row) => gaps[row]),
      { mechanism, driver },
      random,
    );
    return { full, columns: [...responseColumns(full), ...hidden] };
  };
}

/** The outcome as one number. For survival that is the martingale residual, which is highest for an early event. */
function severity({ outcome, time }: DrawnResponse): Float64Array {
  if (!time) return outcome.values;
  return nelsonAalen(time.values, outcome.values).map((hazard, row) => outcome.values[row] - hazard);
}
