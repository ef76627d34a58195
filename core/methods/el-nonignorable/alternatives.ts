import { unlessRefused } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import type { Estimate } from '../../models/findings';
import { sandwichCovariance } from '../../models/sandwich';
import type { RunContext } from '../method';
import { inverseCrossProduct, scoresOf, solveLeastSquares, type Estimator } from './estimators';
import type { Fit } from './fit';
import { contrastsOf, inOwnUnits, likelihoodIntervals, waldEstimates } from './inference';
import { jointCriticalValue } from './likelihood';
import { ESTIMATORS, MANY_ROWS } from './options';
import { tiltModelOf } from './resampling';
import { naiveCovariance, regionLimits, solveAt, type Limits, type Solution } from './solution';
import type { Model, Study } from './study';
import { estimateGamma } from './tilt';

/** The same assumption, analysed in other ways. A fit that fails has no estimates. */
export interface Alternatives {
  /** `estimates` have Wald limits. The main estimator is first, and complete cases last. */
  estimators: { label: string; estimates?: Estimate[]; likelihood?: (Limits | undefined)[] }[];
  /** The extent of the main estimator's joint 95% region. */
  joint?: (Limits | undefined)[];
  /** Half, once and twice the bandwidth. */
  bandwidths: { bandwidth: number; estimates?: Estimate[] }[];
}

export function fitAlternatives(
  backend: Backend,
  study: Study,
  { tilt, doubt, solution, intervals }: Fit,
  { random, progress }: Pick<RunContext, 'random' | 'progress'>,
): Alternatives {
  const { rows, kernel, estimator } = study;
  function refit(model: Model): Solution {
    const tiltAt = tiltModelOf(backend, model);
    const gamma = doubt === 'recontacted' ? estimateGamma(rows, tiltAt, undefined, tilt.gamma) : tilt.gamma;
    return solveAt(backend, rows, tiltAt(gamma), model.estimator, doubt);
  }

  const solvers = new Map([[ESTIMATORS[estimator] as string, (): Solution => solution]]);
  if (kernel) {
    for (const other of Object.keys(ESTIMATORS) as Estimator[]) {
      if (other !== estimator) solvers.set(ESTIMATORS[other], () => solveAt(backend, rows, tilt, other, doubt));
    }
    solvers.set('Logistic model', () => refit({ rows, estimator: 'weighted' }));
  }
  solvers.set('Complete cases', () => solveCompleteCases(backend, study));

  const profiles = intervals === 'likelihood' || rows.x.rows <= MANY_ROWS;
  const estimators = [...solvers].map(([label, solve], index) => {
    progress(index / (solvers.size + 1), 'Fitting the other estimators');
    const solved = unlessRefused(solve);
    const likelihood = solved && profiles ? likelihoodIntervals(backend, study, solved) : undefined;
    return { label, estimates: solved && waldEstimates(study, solved), likelihood };
  });

  let joint: Alternatives['joint'];
  if (profiles) {
    const naive = naiveCovariance(backend, solution);
    const critical = jointCriticalValue(solution.isPivotal ? naive : solution.covariance, naive, random);
    joint = inOwnUnits(
      study,
      regionLimits(backend, solution, contrastsOf(study), () => critical),
    );
  }
  if (!kernel || kernel.axes.length === 0) return { estimators, joint, bandwidths: [] };

  progress(solvers.size / (solvers.size + 1), 'Trying other bandwidths');
  const bandwidths = [0.5, 1, 2].map((factor) => {
    const bandwidth = factor * kernel.bandwidth;
    const solved = factor === 1 ? solution : unlessRefused(() => refit({ ...study, kernel: { ...kernel, bandwidth } }));
    return { bandwidth, estimates: solved && waldEstimates(study, solved) };
  });
  return { estimators, joint, bandwidths };
}

function solveCompleteCases(backend: Backend, { rows: { x, y, seen, recontacted } }: Study): Solution {
  const equation = { x, targets: y, weights: seen.map((isSeen, row) => isSeen + recontacted[row]) };
  const coefficients = solveLeastSquares(backend, equation);
  const inverse = inverseCrossProduct(backend, x, equation.weights);
  const covariance = sandwichCovariance(backend, inverse, scoresOf(equation, coefficients));
  return { equation, coefficients, inverse, covariance, isPivotal: true };
}
