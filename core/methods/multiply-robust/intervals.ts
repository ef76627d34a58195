import { partOf } from '../../common/progress';
import { plainBackend } from '../../compute/plain-backend';
import { bootstrap, defineCountedBootstrap, describeResamples } from '../../models/bootstrap';
import { originalCoefficients, originalStandardErrors } from '../../models/estimates';
import type { RunContext } from '../method';
import { fitComparators } from './comparators';
import { fitMultiplyRobust, type Fit, type Start } from './estimator';
import type { Options } from './options';
import { resampled, type Problem } from './problem';
import { theoremTwoCovariance } from './sandwich';

export interface Intervals {
  /** In the file's units: the method's own, then those of each comparator, as far as there are any. */
  standardErrors: (Float64Array | undefined)[];
  /** To follow "with". */
  text: string;
  statistics: Record<string, number>;
  warnings: string[];
}

const PREVIEW =
  'Sandwich intervals are a preview. They need the first model for being recorded to be right, and even then are ' +
  'too narrow in small samples. Use the bootstrap for a result to report.';

/** A comparator that fails on more of the resamples than this gets no interval. */
const MOST_FAILURES = 0.1;

/** The coefficients of the method, then of each comparator, with NaN for one that failed. */
const REFIT = defineCountedBootstrap<{ problem: Problem; start: Start }>(
  'multiply-robust',
  ({ problem, start }) =>
    (counts) => {
      const resample = resampled(plainBackend, problem, counts);
      if (resample.y.length <= problem.terms.length) return undefined;
      const fit = fitMultiplyRobust(plainBackend, resample, start);
      const fits = [fit, ...fitComparators(plainBackend, resample, fit)];
      return Float64Array.from(
        fits.flatMap(({ coefficients }) =>
          coefficients
            ? [...originalCoefficients(problem.terms, problem.scaling, coefficients)]
            : problem.terms.map(() => NaN),
        ),
      );
    },
);

export async function findIntervals(
  problem: Problem,
  fit: Fit,
  { intervals, resamples }: Options,
  { backend, random, threads, progress }: RunContext,
): Promise<Intervals> {
  if (intervals === 'none') return { standardErrors: [], text: 'no intervals', statistics: {}, warnings: [] };
  if (intervals === 'sandwich') {
    const covariance = theoremTwoCovariance(backend, problem, fit);
    const standardErrors = [originalStandardErrors(problem.terms, problem.scaling, covariance)];
    return { standardErrors, text: '95% Wald intervals from a sandwich variance', statistics: {}, warnings: [PREVIEW] };
  }

  const start: Start = {
    propensities: fit.propensities.map(({ coefficients, separatedBy }) => ({ coefficients, separatedBy })),
    outcomes: fit.outcomes.map(({ coefficients, separated }) => ({ coefficients, separated })),
    coefficients: fit.coefficients,
  };
  const report = partOf(progress, 0.05, 1);
  const onProgress = (fraction: number): void => report(fraction, 'Resampling patients');
  const settings = { rowCount: problem.x.rows, draws: resamples, random, threads, onProgress };
  const result = await bootstrap(REFIT, { problem, start }, settings);

  const size = problem.terms.length;
  const standardErrors = Array.from({ length: result.standardErrors.length / size }, (_, index) => {
    const failures = result.replicates.filter((replicate) => Number.isNaN(replicate[index * size])).length;
    if (result.failures + failures > MOST_FAILURES * resamples) return undefined;
    return result.standardErrors.slice(index * size, (index + 1) * size);
  });
  const { text, warnings } = describeResamples(result);
  return {
    standardErrors,
    text: `95% Wald intervals from a bootstrap of patients (${text})`,
    statistics: { failedResamples: result.failures },
    warnings,
  };
}
