import { partOf } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { plainBackend } from '../../compute/plain-backend';
import { bootstrap, defineCountedBootstrap, describeResamples } from '../../models/bootstrap';
import { originalCoefficients, originalStandardErrors } from '../../models/estimates';
import { chanceEstimator } from '../../models/weighting/chance-model';
import type { RunContext } from '../method';
import { fitNull, WHOLE_MODEL, type NullFit } from './null-fit';
import type { Options } from './options';
import type { Problem } from './problem';
import { coefficientCovariance } from './statistic';
import type { Analysis } from './tests';

export interface Intervals {
  /** In the file's own units. */
  standardErrors: Float64Array;
  text: string;
  warnings: string[];
}

const resampledFit = defineCountedBootstrap<{ problem: Problem; start: Float64Array }>(
  'score-tests',
  ({ problem, start }) => {
    const chancesFor = chanceEstimator(plainBackend, problem, chanceEstimator(plainBackend, problem)().propensity);
    return (counts) => {
      const { coefficients } = fitNull(plainBackend, problem, chancesFor(counts).weights, WHOLE_MODEL, {
        counts,
        start,
      });
      return originalCoefficients(problem.design.terms, problem.scaling, coefficients);
    };
  },
);

export async function findIntervals(
  { problem, weighting }: Analysis,
  whole: NullFit,
  { intervals, resamples }: Options,
  context: RunContext,
): Promise<Intervals> {
  if (intervals === 'sandwich') {
    const covariance = coefficientCovariance(context.backend, whole, weighting);
    if (!covariance) throw new Refusal('The sandwich has no value for these weights. Choose bootstrap intervals.');
    const standardErrors = originalStandardErrors(problem.design.terms, problem.scaling, covariance);
    return { standardErrors, text: '95% Wald, from sandwich standard errors', warnings: [] };
  }
  const progress = partOf(context.progress, 0.3, 1);
  const resampled = await bootstrap(
    resampledFit,
    { problem, start: whole.coefficients },
    {
      rowCount: problem.y.length,
      draws: resamples,
      random: context.random,
      threads: context.threads,
      onProgress: (fraction) => progress(fraction, 'Resampling'),
    },
  );
  const { text, warnings } = describeResamples(resampled);
  return { standardErrors: resampled.standardErrors, text: `95% Wald, from a bootstrap of ${text}`, warnings };
}
