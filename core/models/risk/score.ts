import type { Backend } from '../../compute/backend';
import { normalCdf, normalQuantile, sigmoid } from '../../compute/distributions';
import { countGaps, predictRows, type Mixture, type Predictor } from '../joint-model/predict';
import { withLogarithms } from '../joint-model/study';
import { outputColumn } from '../row-outputs';
import type { Column } from '../../table/column';
import { logisticOutcome } from '../joint-model/logistic-outcome';

export interface RiskModel extends Predictor {
  logged: string[];
  /** A risk above this is flagged. */
  threshold: number;
}

const unused = new Float64Array(4);
const Z = normalQuantile(0.975);

/** P(y = 1 | what is observed): the mean of sig over the gaps, which is not sig of the mean. */
export function riskOf({ a, shares, from, to, s }: Mixture): number {
  let risk = 0;
  for (let copy = from; copy < to; copy++) {
    risk += shares[copy] * Math.exp(logisticOutcome.integrate(1, a[copy], s, 0, unused));
  }
  return Math.min(risk, 1);
}

/** The 2.5% (`side` -1) or 97.5% (`side` 1) point of the linear predictor. */
function limitOf({ a, shares, from, to, s }: Mixture, side: number): number {
  let low = Infinity;
  let high = -Infinity;
  for (let copy = from; copy < to; copy++) {
    low = Math.min(low, a[copy] + side * Z * s);
    high = Math.max(high, a[copy] + side * Z * s);
  }
  for (let halvings = 0; high > low && halvings < 32; halvings++) {
    const middle = (low + high) / 2;
    let below = 0;
    for (let copy = from; copy < to; copy++) {
      below += shares[copy] * (s > 0 ? normalCdf((middle - a[copy]) / s) : Number(a[copy] <= middle));
    }
    if (below < 0.5 + 0.475 * side) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/**
 * `.prediction` is the risk. `.lower` and `.upper` hold 95% of the risks that the row could have were its gaps measured;
 * they leave out the uncertainty of the coefficients. `.filled` counts the gaps.
 */
export function scoreRisks(model: RiskModel, columns: Column[], { backend }: { backend: Backend }): Column[] {
  const gaps = countGaps(columns);
  const [risks, lower, upper] = [0, 1, 2].map(() => new Float64Array(gaps.length));
  predictRows(backend, logisticOutcome, model, withLogarithms(columns, model.logged), (mixture) => {
    risks[mixture.row] = riskOf(mixture);
    lower[mixture.row] = sigmoid(limitOf(mixture, -1));
    upper[mixture.row] = sigmoid(limitOf(mixture, 1));
  });
  const flags = risks.map((risk) => Number(risk > model.threshold));
  return [
    outputColumn('.prediction', risks),
    outputColumn('.lower', lower),
    outputColumn('.upper', upper),
    outputColumn('.flagged', flags, ['no', 'yes']),
    outputColumn('.filled', gaps),
  ];
}
