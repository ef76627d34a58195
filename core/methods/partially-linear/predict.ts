import type { Backend } from '../../compute/backend';
import { firstAtLeast } from '../../compute/order-statistics';
import { valuesAt } from '../../compute/vector';
import { INTERCEPT } from '../../models/design-matrix';
import type { Estimate, Findings } from '../../models/findings';
import { scoreRows, scoringFindings, type Scorer } from '../../models/regression/scoring';
import { outputColumn } from '../../models/row-outputs';
import type { Column } from '../../table/column';
import type { PartiallyLinearFit } from './fit';
import type { Sample } from './sample';

export interface Predictor {
  /** X'b, less its mean. Z has a slope of 0 here, and helps to fill the gaps in X. */
  linear: Scorer;
  /** Which input is Z. */
  curveInput: number;
  /** Rising values of Z as recorded, and the curve at each, in the outcome's units. */
  knots: Float64Array;
  heights: Float64Array;
}

/** So close that a straight line between knots is as good as the curve. */
const KNOTS_PER_BANDWIDTH = 40;

/** `.prediction`, X'b + nu(Z), is empty where Z is missing or outside the fitted range. */
export function predictRows(predictor: Predictor, columns: Column[]): Column[] {
  return withCurve(predictor, columns[predictor.curveInput], scoreRows(predictor.linear, columns));
}

function withCurve({ knots, heights }: Predictor, { values }: Column, [linear, ...others]: Column[]): Column[] {
  const predictions = values.map((z, row) => {
    if (!(z >= knots[0] && z <= knots[knots.length - 1])) return NaN;
    const next = Math.max(firstAtLeast(knots, z), 1);
    const fraction = (z - knots[next - 1]) / (knots[next] - knots[next - 1]);
    return linear.values[row] + heights[next - 1] + fraction * (heights[next] - heights[next - 1]);
  });
  return [outputColumn(linear.name, predictions), ...others];
}

/** `predictors` span all rows of the file. */
export function predictionFindings(
  backend: Backend,
  sample: Sample,
  { data, own }: PartiallyLinearFit,
  slopes: readonly Estimate[],
  predictors: readonly Column[],
): Pick<Findings, 'fitted' | 'rowOutputs'> {
  const { name, values } = sample.curve;
  const { z, order, terms, outcomeScaling } = data;
  const [step, highest] = [Math.min(data.bandwidth, 1) / KNOTS_PER_BANDWIDTH, order[order.length - 1]];
  const rows = [order[0]];
  order.forEach((row, place) => {
    const [gone, ahead] = [z[row] - z[rows[rows.length - 1]], z[order[place + 1] ?? row] - z[row]];
    if (gone > 0 && (gone >= step || ahead >= step || row === highest)) rows.push(row);
  });

  const offset = terms.reduce((total, { centre }, j) => total - centre * slopes[j].estimate, 0);
  const estimates = [
    { term: INTERCEPT, label: '', estimate: offset },
    { term: name, label: '', column: name, estimate: 0 },
    ...slopes,
  ];
  const { fitted, rowOutputs } = scoringFindings(backend, { family: 'linear', ...sample }, estimates, predictors);
  const parameters: Predictor = {
    linear: fitted?.parameters as Scorer,
    curveInput: sample.predictors.indexOf(sample.curve),
    knots: valuesAt(values, rows),
    heights: Float64Array.from(rows, (row) => outcomeScaling.centre + outcomeScaling.scale * own.curve[row]),
  };
  const [curve] = predictors.filter((column) => column.name === name);
  return { fitted: fitted && { ...fitted, parameters }, rowOutputs: withCurve(parameters, curve, rowOutputs) };
}
