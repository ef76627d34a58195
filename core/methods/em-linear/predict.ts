import type { Backend } from '../../compute/backend';
import { normalQuantile } from '../../compute/distributions';
import type { Scaling } from '../../models/estimates';
import { countGaps, predictRows, type Predictor } from '../../models/joint-model/predict';
import { withLogarithms } from '../../models/joint-model/study';
import { outputColumn } from '../../models/row-outputs';
import type { Column } from '../../table/column';
import { normalOutcome } from '../../models/joint-model/normal-outcome';

export interface LinearModel extends Predictor {
  logged: string[];
  scaling: Scaling;
}

const Z = normalQuantile(0.975);

/**
 * `.prediction` and `.sd` are the outcome's mean and SD given what the row has observed; `.lower` and `.upper` lie 1.96 SD
 * either side. They leave out the uncertainty of the coefficients. `.filled` counts the gaps.
 */
export function predictOutcomes(model: LinearModel, columns: Column[], { backend }: { backend: Backend }): Column[] {
  const { centre, scale } = model.scaling;
  const residualVariance = model.parameters[model.layout.at.variance];
  const gaps = countGaps(columns);
  const [means, spreads, lower, upper] = [0, 1, 2, 3].map(() => new Float64Array(gaps.length));
  predictRows(
    backend,
    normalOutcome,
    model,
    withLogarithms(columns, model.logged),
    ({ row, a, shares, from, to, s }) => {
      let mean = 0;
      for (let copy = from; copy < to; copy++) mean += shares[copy] * a[copy];
      let variance = residualVariance + s * s;
      for (let copy = from; copy < to; copy++) variance += shares[copy] * (a[copy] - mean) ** 2;
      means[row] = centre + scale * mean;
      spreads[row] = scale * Math.sqrt(variance);
      lower[row] = means[row] - Z * spreads[row];
      upper[row] = means[row] + Z * spreads[row];
    },
  );
  return [
    outputColumn('.prediction', means),
    outputColumn('.sd', spreads),
    outputColumn('.lower', lower),
    outputColumn('.upper', upper),
    outputColumn('.filled', gaps),
  ];
}
