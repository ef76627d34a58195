import type { Backend } from '../../compute/backend';
import { multiplyVector } from '../../compute/dense';
import { submatrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { dot, range, valuesAt } from '../../compute/vector';
import type { ZeroFilled } from './gradient';
import { debiasedMoments, RidgePath, type Moments } from './root';

const FOLDS = 5;
/** 0, then 0.0001 to 10 in steps of a quarter of a decade. */
const RIDGES = [0, ...Array.from({ length: 21 }, (_, index) => 10 ** (index / 4 - 4))];

/** Minimises beta' H beta / 2 - c' beta on held-out moments: an incomplete row has no ordinary prediction error. */
export function crossValidateRidge(backend: Backend, { x, observed, y }: ZeroFilled, random: Random): number {
  const order = random.shuffle(range(x.rows));
  const terms = range(x.columns);
  const momentsAt = (rows: Int32Array): Moments =>
    debiasedMoments(backend, {
      x: submatrix(x, rows, terms),
      observed: submatrix(observed, rows, terms),
      y: valuesAt(y, rows),
    });

  const losses = RIDGES.map(() => 0);
  for (let fold = 0; fold < FOLDS; fold++) {
    const path = new RidgePath(momentsAt(order.filter((_, place) => place % FOLDS !== fold)));
    const { h, c } = momentsAt(order.filter((_, place) => place % FOLDS === fold));
    RIDGES.forEach((ridge, index) => {
      const beta = path.root(ridge);
      losses[index] += dot(beta, multiplyVector(h, beta)) / 2 - dot(c, beta);
    });
  }
  return RIDGES[losses.indexOf(Math.min(...losses))];
}
