import { plainBackend } from '../../compute/plain-backend';
import { defineCountedBootstrap } from '../../models/bootstrap';
import { localLinear } from '../../models/smoothing/local-linear';
import { chanceEstimator } from '../../models/weighting/chance-model';
import type { Propensity } from '../../models/weighting/propensity';
import { readAt, type Place } from './curve';
import { curveAtRows, solveSlopes } from './equation';
import { smoothsOf } from './estimators';
import type { Estimator } from './options';
import { layOut, type Layouts, type Standardised } from './standardise';

interface Shared {
  data: Standardised;
  estimator: Estimator;
  places: Place[];
  start?: Pick<Propensity, 'coefficients' | 'separatedBy'>;
}

/** Section 3.3: refits pi and every smooth at the same bandwidth. Gives the slopes, then the curve at `places`. */
export const resampleFit = defineCountedBootstrap<Shared>('partially-linear', ({ data, estimator, places, start }) => {
  // Binning moves a slope by far less than resampling does.
  const layouts = layOut(data, data.bandwidth, 'binned');
  const chancesFor = chanceEstimator(plainBackend, data, start);
  return (counts) => {
    const { weights } = chancesFor(counts);
    const smooths = smoothsOf(estimator, { backend: plainBackend, data, layouts, weights, counts });
    const slopes = solveSlopes(data, smooths, weights, counts)?.coefficients;
    const replicate =
      slopes &&
      Float64Array.of(...slopes, ...readAt(places, withoutBias(layouts, counts, curveAtRows(smooths, slopes))));
    return replicate?.every(Number.isFinite) ? replicate : undefined;
  };
});

/**
 * Smoothing flattens a bend, and a band around the flattened curve misses the true one. Smoothing again flattens it by
 * about as much, which is added back (Tukey's twicing).
 */
function withoutBias({ line }: Layouts, counts: Float64Array, curve: Float64Array): Float64Array {
  const [again] = localLinear(line, counts, [curve]).fits;
  return curve.map((height, row) => 2 * height - again[row]);
}
