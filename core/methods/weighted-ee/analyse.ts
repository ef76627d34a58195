import { Refusal } from '../../common/refusal';
import { bootstrap, type Bootstrap } from '../../models/bootstrap';
import type { Term } from '../../models/design-matrix';
import { waldInference } from '../../models/estimates';
import type { Estimate } from '../../models/findings';
import { completeSample, type ModelSample } from '../../models/regression/sample';
import type { RunContext } from '../method';
import { fitBoth, type Fits, type Solution } from './fit';
import type { Options } from './options';
import { resampleTask } from './resample';
import { fitPlainly } from './response';
import { withInteractions } from './stepwise';
import { prepareStudy, recordedColumns, type Study } from './study';

export interface Analysis extends Fits {
  study: Study;
  /** What the working models' features are made of. */
  recordedTerms: Term[];
  completeCases: Estimate[];
  /** That of the chosen estimator. */
  main: Solution;
  /** Its estimates, with the chosen intervals. */
  estimates: Estimate[];
  resampled?: Bootstrap;
}

/** For a sample with exactly one incomplete predictor. */
export async function analyse(sample: ModelSample, options: Options, context: RunContext): Promise<Analysis> {
  const { backend, progress, random, threads } = context;
  const share = options.intervals === 'bootstrap' ? 0.1 : 1;
  progress(0, 'Fitting the complete cases');
  // Refuses separation, naming its columns.
  const completeCases = fitPlainly(backend, completeSample(sample));
  const recorded = recordedColumns(sample);
  let study = prepareStudy(backend, sample, recorded, options);
  if (options.stepwise) {
    progress(0.1 * share, 'Choosing interactions');
    study = withInteractions(backend, study, recorded);
  }
  progress(0.3 * share, 'Solving the weighted equations');
  const fits = fitBoth(backend, study, undefined, {
    onHalfway: () => progress(0.7 * share, 'Maximising the likelihood'),
    weightedOnly: !options.otherFits && options.estimator === 'weighted',
  });
  const main = fits[options.estimator];
  if (!main) throw noSolution(study, fits);
  const analysis = { ...fits, study, recordedTerms: recorded.design.terms, completeCases, main };
  if (options.intervals === 'sandwich') return { ...analysis, estimates: main.estimates };

  const shared = { study, from: main.root, propensity: options.estimator === 'weighted' ? fits.propensity : undefined };
  const resampled = await bootstrap(resampleTask, shared, {
    rowCount: study.seen.length,
    draws: options.resamples,
    random,
    threads,
    onProgress: (fraction) => progress(share + (1 - share) * fraction, 'Refitting on bootstrap samples'),
  });
  const estimates = main.estimates.map((term, position) => ({
    ...term,
    ...waldInference(term.estimate, resampled.standardErrors[position]),
  }));
  return { ...analysis, estimates, resampled };
}

function noSolution({ z }: Study, { likelihood }: Fits): Refusal {
  return new Refusal(
    likelihood
      ? `The weighted equations could not be solved, as happens when a few rows with "${z.name}" recorded carry large ` +
          'weights. Choose maximum likelihood (option "estimator"), or use Multiple imputation (MICE).'
      : `The outcome model and the model for "${z.name}" could not be fitted together. Use fewer terms, merge rare ` +
          'levels, or use Multiple imputation (MICE).',
    [z.name],
  );
}
