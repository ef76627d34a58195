import { partOf } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { dot, sum } from '../../compute/vector';
import { bootstrap, type Bootstrap } from '../../models/bootstrap';
import { waldInference } from '../../models/estimates';
import type { Estimate } from '../../models/findings';
import { effectiveSampleSize } from '../../models/weighting/weight-findings';
import type { RunContext } from '../method';
import { gammaGrid, spanningEstimates, type Point } from './curve';
import { contrastsOf, likelihoodIntervals, waldEstimates } from './inference';
import { MANY_ROWS, type Options } from './options';
import { resampleTask, tiltModelOf, type Assumption } from './resampling';
import { solveAt, type Solution } from './solution';
import type { Study } from './study';
import { estimateGamma, type Tilt } from './tilt';
import { gammaInfluence } from './variance';

export type Intervals = Exclude<Options['intervals'], 'auto'>;

export interface Fit extends Assumption {
  /** 0 where gamma is assumed. */
  gammaSe: number;
  tilt: Tilt;
  /** The weights at the gamma of the fit or, where that is left open, at the ends of the range. */
  shownWeights: Pick<Tilt, 'gamma' | 'weights'>[];
  solution: Solution;
  estimates: Estimate[];
  missingMean: number;
  /** Empty where no other gamma was tried. */
  curve: Point[];
  intervals: Intervals;
  /** The intervals that were wanted, where Wald's had to stand in for some or all. */
  failed?: Intervals;
  resampled?: Bootstrap;
}

export async function fitStudy(
  backend: Backend,
  study: Study,
  options: Options,
  context: Omit<RunContext, 'backend'>,
): Promise<Fit> {
  const { rows, source, estimator } = study;
  const tiltAt = tiltModelOf(backend, study);
  const doubt = source === 'recontacted' ? source : options.logOddsRatioSe;
  context.progress(0, 'Weighting the rows');
  const gamma = doubt === 'recontacted' ? estimateGamma(rows, tiltAt) : Math.log(options.oddsRatio ?? 1);
  const tilt = tiltAt(gamma);
  const solution = solveAt(backend, rows, tilt, estimator, doubt);

  const intervals = chooseIntervals(study, options);
  let failed: Intervals | undefined;
  function pointOf(at: Tilt, solved: Solution): Point {
    const limits = intervals === 'likelihood' ? likelihoodIntervals(backend, study, solved) : [];
    if (limits.includes(undefined)) failed = intervals;
    const estimates = waldEstimates(study, solved).map((estimate, term) => {
      const [lower, upper] = limits[term] ?? [estimate.lower, estimate.upper];
      return { ...estimate, lower, upper };
    });
    return {
      gamma: at.gamma,
      estimates,
      missingMean: missingMeanOf(study, at),
      effectiveSampleSize: effectiveSampleSize(at.weights),
    };
  }

  const main = pointOf(tilt, solution);
  const sweeps = rows.seen.includes(0) && (options.sensitivity || source === 'range');
  const share = intervals === 'bootstrap' ? 0.1 : 1;
  const ends: Fit['shownWeights'] = [];
  const curve = (sweeps ? gammaGrid(Math.log(options.largestOddsRatio), gamma) : []).map((other, index, grid) => {
    context.progress((share * index) / grid.length, 'Trying other odds ratios');
    if (other === gamma && doubt === 0) return main;
    const at = tiltAt(other);
    if (index % (grid.length - 1) === 0) ends.push({ gamma: other, weights: at.weights });
    return pointOf(at, solveAt(backend, rows, at, estimator, 0));
  });

  let resampled: Bootstrap | undefined;
  if (intervals === 'bootstrap') {
    const progress = partOf(context.progress, share, 1);
    resampled = await resample(study, [...new Set([main, ...curve])], doubt, options, { ...context, progress });
    if (!resampled) failed = intervals;
  }
  const influence = doubt === 'recontacted' ? gammaInfluence(rows, tilt) : Float64Array.of(doubt);
  return {
    gamma,
    doubt,
    gammaSe: Math.sqrt(dot(influence, influence)),
    tilt,
    shownWeights: source === 'range' && sweeps ? ends : [tilt],
    solution,
    estimates: source === 'range' && sweeps ? spanningEstimates(curve, main.estimates) : main.estimates,
    missingMean: main.missingMean,
    curve,
    intervals: failed === 'bootstrap' ? 'wald' : intervals,
    failed,
    resampled,
  };
}

function chooseIntervals({ rows, kernel }: Study, { intervals }: Options): Intervals {
  if (intervals !== 'auto') return intervals;
  return rows.x.rows > MANY_ROWS ? 'wald' : kernel ? 'likelihood' : 'bootstrap';
}

function missingMeanOf({ rows: { seen }, scaling }: Study, { means }: Tilt): number {
  const unseen = seen.map((isSeen) => 1 - isSeen);
  return scaling.centre + (scaling.scale * dot(unseen, means)) / Math.max(sum(unseen), 1);
}

/** Gives `points`, of which the first is the main fit, bootstrap standard errors. Undefined if Wald's must stay. */
async function resample(
  study: Study,
  points: Point[],
  doubt: Assumption['doubt'],
  options: Options,
  { random, threads, progress }: Omit<RunContext, 'backend'>,
): Promise<Bootstrap | undefined> {
  const { rows, kernel, estimator, terms } = study;
  const assumptions = points.map(({ gamma }, index) => ({ gamma, doubt: index === 0 ? doubt : 0 }));
  try {
    const resampled = await bootstrap(
      resampleTask,
      { rows, kernel, estimator, assumptions, contrasts: contrastsOf(study) },
      {
        rowCount: rows.x.rows,
        draws: options.resamples,
        random,
        threads,
        onProgress: (fraction) => progress(fraction, 'Resampling'),
      },
    );
    points.forEach((point, index) => {
      point.estimates = point.estimates.map((estimate, term) => ({
        ...estimate,
        ...waldInference(estimate.estimate, resampled.standardErrors[index * terms.length + term]),
      }));
    });
    return resampled;
  } catch (error) {
    if (error instanceof Refusal && options.intervals === 'auto') return undefined;
    throw error;
  }
}
