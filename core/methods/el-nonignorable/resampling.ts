import type { Backend } from '../../compute/backend';
import { plainBackend } from '../../compute/plain-backend';
import { dot } from '../../compute/vector';
import { defineCountedBootstrap } from '../../models/bootstrap';
import { equationOf, solveLeastSquares } from './estimators';
import { kernelTilt } from './kernel-tilt';
import { logisticTilt } from './logistic-tilt';
import type { Model } from './study';
import { estimateGamma, type TiltModel } from './tilt';
import type { Doubt } from './variance';

export function tiltModelOf(backend: Backend, { rows, kernel }: Model): TiltModel {
  return kernel ? kernelTilt(rows, kernel) : logisticTilt(backend, rows);
}

export interface Assumption {
  gamma: number;
  doubt: Doubt;
}

interface Shared extends Model {
  assumptions: Assumption[];
  contrasts: Float64Array[];
}

/** Each contrast under each assumption in turn. A gamma that is in doubt is estimated, or drawn, anew. */
export const resampleTask = defineCountedBootstrap('el-nonignorable', (shared: Shared) => {
  const { rows, estimator, assumptions, contrasts } = shared;
  const tiltAt = tiltModelOf(plainBackend, shared);
  return (counts, random) =>
    Float64Array.from(
      assumptions.flatMap(({ gamma, doubt }) => {
        const drawn =
          doubt === 'recontacted' ? estimateGamma(rows, tiltAt, counts, gamma) : gamma + doubt * random.normal();
        const coefficients = solveLeastSquares(
          plainBackend,
          equationOf(rows, tiltAt(drawn, counts), estimator),
          counts,
        );
        return contrasts.map((contrast) => dot(contrast, coefficients));
      }),
    );
});
