import { Refusal } from '../../common/refusal';
import { plainBackend } from '../../compute/plain-backend';
import { observedMoments } from '../../compute/vector';
import { bootstrap, defineCountedBootstrap, percentileLimits, type Bootstrap } from '../../models/bootstrap';
import type { Estimate } from '../../models/findings';
import type { RunContext } from '../method';
import { prepareEstimator, type Effort, type Estimator, type Request, type Settings } from './estimator';
import type { Options } from './options';
import type { StageOne } from './stage-one';
import type { Solution } from './stage-three';
import type { Variant } from './stage-two';
import type { Subjects } from './subjects';
import { RESAMPLE_TOLERANCE } from './tolerance';

export interface Fit extends Request {
  solution?: Solution;
  /** For each estimate. Absent without a bootstrap, or where too many resamples failed. */
  intervals?: Required<Pick<Estimate, 'se' | 'lower' | 'upper'>>[];
  failedResamples?: number;
}

export interface MultistageFit {
  /** The estimator asked for or, if that has no root, regression adjustment. */
  main: Fit & { variant: Variant; solution: Solution };
  others: Fit[];
  /** The main estimator at each tilt of the sensitivity analysis. */
  curve: Fit[];
  estimator: Estimator;
  models: StageOne;
  effort: Effort;
  resampling?: Bootstrap;
}

const GRID = [-1, -0.5, 0, 0.5, 1];
const MOST_FAILURES = 0.1;

/** Mirrored draws leave little noise, and in a resample what is left can only widen the intervals. */
export function drawsInResample(draws: number, incompleteRows: number): number {
  return Math.min(draws, incompleteRows > 1000 ? 4 : 10);
}

/** The estimates of every fit in turn, NaN where one fails. A resample fails if the first does. */
const RESAMPLING = defineCountedBootstrap<{ subjects: Subjects; settings: Settings; fits: Fit[] }>(
  'multistage',
  ({ subjects, settings, fits }) => {
    const sample = new Float64Array(subjects.count).fill(1);
    const estimator = prepareEstimator(plainBackend, subjects, settings, sample);
    estimator.stageOne(sample);
    const draws = drawsInResample(settings.draws, subjects.count - subjects.complete.length);
    const size = fits[0].solution!.values.length;
    return (counts, random) => {
      const models = estimator.stageOne(counts);
      const effort = { draws, seed: random.nextSeed(), tolerance: RESAMPLE_TOLERANCE };
      const values = new Float64Array(fits.length * size).fill(NaN);
      for (const [index, fit] of fits.entries()) {
        const solution = estimator.solve(models, fit, { ...effort, from: fit.solution });
        if (solution) values.set(solution.values, index * size);
        else if (index === 0) return undefined;
      }
      return values;
    };
  },
);

/** A pull has no counterpart in the weights, and a regression's complete cases have an ordinary fit. */
function variantsOf({ target, patterns }: Subjects, { pull, imputation }: Settings): Request['variant'][] {
  if (patterns.length === 0) return target === 'mean' ? ['completeCases'] : [];
  return [
    ...(target === 'coefficients' ? [] : (['completeCases'] as const)),
    ...(pull ? [] : (['imputation', 'weighting', 'multiplyRobust'] as const)),
    ...(imputation === 'exponential' ? (['rates'] as const) : []),
  ];
}

export async function fitMultistage(
  subjects: Subjects,
  settings: Settings,
  options: Options,
  { backend, random, threads, progress }: RunContext,
): Promise<MultistageFit> {
  const share = options.intervals === 'none' ? 1 : 0.05;
  progress(0, 'Modelling each pattern of gaps');
  const sample = new Float64Array(subjects.count).fill(1);
  const estimator = prepareEstimator(backend, subjects, settings, sample);
  const models = estimator.stageOne(sample);
  const effort = { draws: settings.draws, seed: random.nextSeed() };

  const fits: Fit[] = [];
  function fitOf(variant: Request['variant'], tilt: number, from?: Solution): Fit {
    const known = fits.find((fit) => fit.variant === variant && fit.tilt === tilt);
    if (known) return known;
    progress((share * (fits.length + 1)) / (GRID.length + 6), 'Fitting the completed rows');
    fits.push({ variant, tilt, solution: estimator.solve(models, { variant, tilt }, { ...effort, from }) });
    return fits[fits.length - 1];
  }
  const imputed = fitOf('imputation', options.tilt);
  const asked = fitOf(options.estimator, options.tilt, imputed.solution);
  const main = (asked.solution ? asked : imputed) as MultistageFit['main'];
  if (!main.solution) {
    throw new Refusal(
      'The model has no finite estimates on the completed rows: the predictors may tell the groups apart perfectly. ' +
        'Use fewer predictors, or merge rare levels.',
    );
  }
  const others = variantsOf(subjects, settings)
    .filter((variant) => options.otherFits || variant === 'completeCases')
    .filter((variant) => variant !== main.variant && (variant !== 'rates' || options.tilt === 0))
    .map((variant) => fitOf(variant, options.tilt, main.solution));
  const hasCurve = options.tiltRange > 0 && settings.tiltedColumns.length > 0;
  const curve = hasCurve ? GRID.map((step) => fitOf(main.variant, step * options.tiltRange, main.solution)) : [];
  const result = { main, others, curve, estimator, models, effort };
  if (options.intervals === 'none') return result;

  const solved = [...new Set([main, ...others, ...curve])].filter(({ solution }) => solution);
  const sent = solved.map((fit) => ({ ...fit, solution: { ...fit.solution!, chances: undefined } }));
  const resampling = await bootstrap(
    RESAMPLING,
    { subjects, settings, fits: sent },
    {
      rowCount: subjects.count,
      draws: options.resamples,
      random,
      threads,
      onProgress: (fraction) => progress(share + (1 - share) * fraction, 'Resampling patients'),
    },
  );
  const size = main.solution.values.length;
  solved.forEach((fit, index) => {
    const replicates = resampling.replicates.filter((values) => !Number.isNaN(values[index * size]));
    fit.failedResamples = options.resamples - replicates.length;
    if (fit.failedResamples > MOST_FAILURES * options.resamples) return;
    fit.intervals = Array.from({ length: size }, (_, k) => ({
      se: observedMoments(replicates.map((values) => values[index * size + k])).standardDeviation,
      ...percentileLimits(replicates, index * size + k),
    }));
  });
  return { ...result, resampling };
}
