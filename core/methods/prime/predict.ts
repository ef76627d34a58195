import { multiplyVector } from '../../compute/dense';
import { rowOf } from '../../compute/matrix';
import { dot, range } from '../../compute/vector';
import { buildDesign, type Term } from '../../models/design-matrix';
import type { Findings } from '../../models/findings';
import { modelInput, outputColumn } from '../../models/row-outputs';
import { completeRows, isFactor, takeRows, type Column } from '../../table/column';
import type { DonorPool } from './donors';
import type { PrimeFit } from './fit';
import { completeDesigns } from './impute';

export interface Predictor {
  pool: DonorPool;
  termsByColumn: Term[][];
  bandwidth: number;
  coefficients: Float64Array;
}

/** `.prediction`, after imputing each row from the fit's own donors, and `.filled`, how many predictors it lacked. */
export function predictRows({ pool, termsByColumn, bandwidth, coefficients }: Predictor, columns: Column[]): Column[] {
  const [z] = completeDesigns(pool, columns, buildDesign(columns, termsByColumn).x, [bandwidth]);
  return [outputColumn('.prediction', multiplyVector(z, coefficients)), gapCounts(columns)];
}

function gapCounts(columns: Column[]): Column {
  const count = (row: number): number =>
    columns.reduce((gaps, { values }) => gaps + Number(Number.isNaN(values[row])), 0);
  return outputColumn('.filled', Float64Array.from(range(columns[0].values.length), count));
}

/** `used` are the `predictors` at the rows with an outcome. Another row gets no prediction at a level that they lack. */
export function predictionFindings(
  fit: PrimeFit,
  used: Column[],
  outcome: Column,
  predictors: Column[],
): Pick<Findings, 'fitted' | 'rowOutputs'> {
  const { pool, bandwidth, coefficients, terms, z } = fit;
  const termsByColumn = pool.positions.map((positions) => positions.map((position) => terms[position]));
  const parameters: Predictor = { pool, termsByColumn, bandwidth, coefficients };
  const inputs = used.map(modelInput);

  const predictions = new Float64Array(outcome.values.length).fill(NaN);
  completeRows([outcome]).forEach((row, place) => (predictions[row] = dot(rowOf(z, place), coefficients)));
  const isKnown = (row: number): boolean =>
    predictors.every(
      ({ values }, j) =>
        !isFactor(inputs[j]) || Number.isNaN(values[row]) || inputs[j].knownLevels.includes(values[row]),
    );
  const others = range(predictions.length).filter((row) => Number.isNaN(outcome.values[row]) && isKnown(row));
  const [{ values }] = predictRows(
    parameters,
    predictors.map((column) => takeRows(column, others)),
  );
  others.forEach((row, place) => (predictions[row] = values[place]));
  return {
    fitted: { inputs, parameters },
    rowOutputs: [outputColumn('.prediction', predictions), gapCounts(predictors)],
  };
}
