import type { Backend } from '../../compute/backend';
import { sigmoid } from '../../compute/distributions';
import { rowOf } from '../../compute/matrix';
import { Random } from '../../compute/random';
import { sum } from '../../compute/vector';
import { withLogarithms } from '../../models/joint-model/study';
import { scoreRisks, type RiskModel } from '../../models/risk/score';
import { outputColumn } from '../../models/row-outputs';
import type { Column } from '../../table/column';
import { RowLikelihood } from './likelihood';
import { gapsOf, tableOf, type Model } from './model';
import { drawGaps, stratifiedNoise, type Encoder } from './proposal';

/** What is kept of a network's fit. Plain data. */
export interface Variational {
  model: Model;
  parameters: Float64Array;
  encoder: Encoder;
}

export interface Fitted {
  exact: RiskModel;
  variational?: Variational;
}

const PREDICTION_DRAWS = 200;

/** Equation 12: T_1 / (T_0 + T_1), where T_c is the mean weight of the completions that the encoder makes for y = c. */
export function riskScorer(
  { model, parameters, encoder }: Variational,
  draws = PREDICTION_DRAWS,
): (v: Float64Array) => number {
  const { layout } = model;
  const likelihood = new RowLikelihood(model, parameters);
  // The same for every row, so that a risk depends on neither the row's place nor the seed.
  const noise = stratifiedNoise(2 * layout.numbers, draws / 2, new Random(1));
  return (v) => {
    const gaps = gapsOf(layout, v);
    const [without, withEvent] = [0, 1].map((y) => {
      const row = v.with(-1, y);
      return likelihood.evaluate(row, gaps, drawGaps({ encoder, layout, likelihood }, row, gaps, noise));
    });
    return sigmoid(withEvent - without);
  };
}

/** A row that lacks a column which was complete in the fit has no place in the network's model, and gets the exact risk. */
export function scorePatients(
  { exact, variational }: Fitted,
  columns: Column[],
  context: { backend: Backend },
): Column[] {
  const outputs = scoreRisks(exact, columns, context);
  if (!variational) return outputs;
  const [ignorable, , , flagged, filled] = outputs;
  const { layout, equations } = variational.model;
  const table = tableOf(layout, withLogarithms(columns, exact.logged), ignorable.values);
  const riskOf = riskScorer(variational);
  const risks = ignorable.values.map((fallback, row) => {
    const v = rowOf(table, row);
    return Number.isNaN(sum(v.subarray(0, layout.known))) ? fallback : riskOf(v);
  });
  return [
    outputColumn('.prediction', risks),
    ...(equations.length > 1 ? [{ ...ignorable, name: '.prediction_mar' }] : []),
    { ...flagged, values: risks.map((risk) => Number(risk > exact.threshold)) },
    filled,
  ];
}
