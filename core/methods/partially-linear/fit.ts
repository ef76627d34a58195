import { Refusal } from '../../common/refusal';
import { sum } from '../../compute/vector';
import { bootstrap, type Bootstrap } from '../../models/bootstrap';
import { refuseExactFit } from '../../models/regression/ordinary-fit';
import { chanceEstimator, refuseSeparation, type Chances } from '../../models/weighting/chance-model';
import type { RunContext } from '../method';
import { placesToDraw } from './curve';
import { absorbedPredictors, unexplainedShare } from './diagnose';
import { solveSlopes } from './equation';
import { smoothsOf, type Setting } from './estimators';
import { ESTIMATORS, isResampled, type Estimator, type Options } from './options';
import { resampleFit } from './resample';
import { OTHER_METHOD, type Sample } from './sample';
import { fitOnce, type SingleFit } from './single-fit';
import { layOut, standardise, type Standardised } from './standardise';

export interface PartiallyLinearFit extends Chances {
  data: Standardised;
  own: SingleFit;
  /** Complete cases first. One without a `fit` had no solution. */
  comparators: { label: string; rowsUsed: number; fit?: SingleFit }[];
  /** The slopes at half and at twice the bandwidth. */
  otherBandwidths: (Float64Array | undefined)[];
  /** The predictors that the curve's column all but determines. */
  absorbed: string[];
  places: ReturnType<typeof placesToDraw>;
  resampled?: Bootstrap;
}

export async function fitModel(sample: Sample, options: Options, context: RunContext): Promise<PartiallyLinearFit> {
  const { backend, progress, random, threads } = context;
  const { seen, patients } = sample;
  const { estimator } = options;
  progress(0, 'Fitting the curve');
  const data = standardise(backend, sample, options);
  const counts = new Float64Array(seen.length).fill(1);
  const chances = chanceEstimator(backend, data)();
  refuseSeparation(chances, sample.recorded, `use ${OTHER_METHOD}`);
  const { propensity, weights } = chances;
  const setting: Setting = { backend, data, layouts: layOut(data), weights, counts };

  const unweighted = { ...setting, weights: seen };
  const smooths = smoothsOf('weighted', unweighted);
  const ownSmooths = smoothsOf(estimator, { ...setting, unweighted: smooths });
  const absorbed = absorbedPredictors(sample, data, [smooths, ownSmooths]);
  const complete = fitOnce('weighted', unweighted, { patients }, smooths);
  if (!complete) {
    throw new Refusal(`Once "${sample.curve.name}" is allowed for, the other predictors are collinear. Use fewer.`);
  }
  refuseExactFit({ family: 'linear', ...sample }, unexplainedShare(data, smooths, complete.coefficients));
  const own = fitOnce(estimator, setting, { patients, propensity }, ownSmooths);
  if (!own) throw new Refusal(indefinite(estimator));

  progress(0.1, 'Fitting the comparisons');
  const others = options.otherFits && seen.includes(0) ? COMPARED.filter((other) => other !== estimator) : [];
  const comparators = [
    { label: 'Complete cases', rowsUsed: sum(seen), fit: complete },
    ...others.map((other) => ({
      label: ESTIMATORS[other],
      rowsUsed: other === 'weighted' ? sum(seen) : seen.length,
      fit: fitOnce(other, setting, { patients, propensity }),
    })),
  ];
  const otherBandwidths = (options.otherFits ? [0.5, 2] : []).map((factor) => {
    const smoothed = smoothsOf(estimator, { ...setting, layouts: layOut(data, factor * data.bandwidth) });
    return solveSlopes(data, smoothed, weights, counts)?.coefficients;
  });

  const places = placesToDraw(data);
  const fit = { ...chances, data, own, comparators, otherBandwidths, absorbed, places };
  if (!isResampled(options, seen.length)) return fit;
  const start = propensity && { coefficients: propensity.coefficients, separatedBy: [] };
  const onProgress = (fraction: number): void => progress(0.2 + 0.8 * fraction, 'Bootstrap');
  const settings = { rowCount: seen.length, patients, draws: options.resamples, random, threads, onProgress };
  return {
    ...fit,
    resampled: await bootstrap(resampleFit, { data, estimator, places: places.steps, start }, settings),
  };
}

const COMPARED: Estimator[] = ['weighted', 'augmented'];

function indefinite(estimator: Estimator): string {
  return (
    `The weights are so uneven that the ${estimator} estimator has no sound solution. ` +
    (estimator === 'weighted'
      ? `Use ${OTHER_METHOD}.`
      : `Choose the weighted one (under Advanced; option "estimator"), or use ${OTHER_METHOD}.`)
  );
}
