import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import type { Estimate } from '../../models/findings';
import { sandwichCovariance } from '../../models/sandwich';
import type { RunContext } from '../method';
import { inverseCrossProduct, scoresOf, solveLeastSquares, type Estimator } from './estimators';
import type { Fit } from './fit';
import { contrastsOf, inOwnUnits, likelihoodIntervals, waldEstimates } from './inference';
import { kernelTilt } from './kernel-tilt';
import { jointCriticalValue } from './likelihood';
import { ESTIMATORS, MANY_ROWS } from './options';
import { naiveCovariance, regionLimits, solveAt, type Limits, type Solution } from './solution';
import type { Study } from './study';
import { estimateGamma } from './tilt';

/** The same odds ratio, analysed in other ways. */
export interface Alternatives {
  /** `estimates` have Wald limits. The main estimator is first, and complete cases last. */
  estimators: { label: string; estimates: Estimate[]; likelihood?: (Limits | undefined)[] }[];
  /** The extent of the main estimator's joint 95% region. */
  joint?: (Limits | undefined)[];
  /** Half, once and twice the bandwidth. A fit that fails has no estimates. */
  bandwidths: { bandwidth: number; estimates?: Estimate[] }[];
}

export function fitAlternatives(
  backend: Backend,
  study: Study,
  { tilt, doubt, solution, intervals }: Fit,
  { random, progress }: Pick<RunContext, 'random' | 'progress'>,
): Alternatives {
  const { rows, kernel, estimator } = study;
  const profiles = intervals === 'likelihood' || rows.x.rows <= MANY_ROWS;
  const others = kernel ? (Object.keys(ESTIMATORS) as Estimator[]).filter((other) => other !== estimator) : [];
  const solvers: [string, () => Solution][] = [
    [ESTIMATORS[estimator], (): Solution => solution],
    ...others.map((other): [string, () => Solution] => [
      ESTIMATORS[other],
      (): Solution => solveAt(backend, rows, tilt, other, doubt),
    ]),
    ['Complete cases', (): Solution => solveCompleteCases(backend, study)],
  ];
  const estimators = solvers.map(([label, solve], index) => {
    progress(index / (solvers.length + 1), 'Fitting the other estimators');
    const solved = solve();
    return {
      label,
      estimates: waldEstimates(study, solved),
      ...(profiles && { likelihood: likelihoodIntervals(backend, study, solved) }),
    };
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

  progress(solvers.length / (solvers.length + 1), 'Trying other bandwidths');
  const bandwidths = [0.5, 1, 2].map((factor) => {
    const bandwidth = factor * kernel.bandwidth;
    if (factor === 1) return { bandwidth, estimates: estimators[0].estimates };
    try {
      const tiltAt = kernelTilt(rows, { ...kernel, bandwidth });
      const gamma = doubt === 'recontacted' ? estimateGamma(rows, tiltAt, undefined, tilt.gamma) : tilt.gamma;
      return { bandwidth, estimates: waldEstimates(study, solveAt(backend, rows, tiltAt(gamma), estimator, doubt)) };
    } catch (error) {
      if (error instanceof Refusal) return { bandwidth };
      throw error;
    }
  });
  return { estimators, joint, bandwidths };
}

function solveCompleteCases(backend: Backend, { rows: { x, y, seen, recontacted } }: Study): Solution {
  const equation = { x, targets: y, weights: seen.map((isSeen, row) => isSeen + recontacted[row]) };
  const coefficients = solveLeastSquares(backend, equation);
  const inverse = inverseCrossProduct(backend, x, equation.weights);
  return {
    equation,
    coefficients,
    covariance: sandwichCovariance(backend, inverse, scoresOf(equation, coefficients)),
    isPivotal: true,
  };
}
