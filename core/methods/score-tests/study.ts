import { inNameOrder } from '../../models/estimates';
import type { ModelDescription } from '../../models/findings';
import { isConstant } from '../../models/regression/collinearity';
import { prepareResponse } from '../../models/regression/response';
import type { RegressionSample } from '../../models/regression/sample';
import { seenIndicator } from '../../models/weighting/complete-rows';
import { rowsWith, type UsedRows } from '../../models/weighting/used-rows';
import { takeRows, type Column } from '../../table/column';
import type { ChosenInputs, Options } from './options';

/** The rows that have an outcome, and the part that each column plays. */
export interface Study {
  sample: RegressionSample;
  model: ModelDescription;
  used: UsedRows;
  /** x: the predictors with gaps. A row is seen if it has them all. */
  block: Column[];
  seen: Float64Array;
  /** What a seen row has, to follow "rows with". */
  recorded: string;
  /** What the chance of being seen is estimated from, the outcome first if it is among them. */
  explainers: Column[];
  probability?: Column;
  options: Options;
}

export function prepareStudy({ columns, options }: ChosenInputs): Study {
  const { family, column, model } = prepareResponse(columns.outcome, options);
  const used = rowsWith(column.values.length, { 'outcome missing': [column] });
  const take = (one: Column): Column => (used.exclusions.length > 0 ? takeRows(one, used.rows) : one);
  const outcome = take(column);
  const predictors = inNameOrder(columns.predictors).map(take);
  const auxiliary = inNameOrder(columns.auxiliary).map(take);
  const block = predictors.filter(({ missingCount }) => missingCount > 0);
  const chosen = options.propensityColumns;
  const explainers = [outcome, ...predictors, ...auxiliary].filter((one) =>
    chosen ? chosen.includes(one.name) : !block.includes(one),
  );
  return {
    sample: { family, outcome, predictors },
    model,
    used,
    block,
    seen: seenIndicator(block, used.rows.length),
    recorded: block.length === 1 ? `"${block[0].name}" recorded` : 'every predictor recorded',
    explainers: explainers.filter((one) => one.missingCount > 0 || !isConstant(one)),
    probability: columns.probability && take(columns.probability),
    options,
  };
}

/** The explainers that are matched exactly, and those that would be smoothed over, when chances are shares. */
export function splitExplainers({ explainers, sample }: Study): { categories: Column[]; numbers: Column[] } {
  const isCategory = (column: Column): boolean =>
    column.levels.length > 0 || (column === sample.outcome && sample.family === 'logistic');
  return { categories: explainers.filter(isCategory), numbers: explainers.filter((column) => !isCategory(column)) };
}
