import { it } from 'vitest';
import { crossProduct } from '../../core/compute/dense';
import { fromRows } from '../../core/compute/matrix';
import { medianInPlace } from '../../core/compute/order-statistics';
import { Random } from '../../core/compute/random';
import { singleThread } from '../../core/compute/threads';
import { dot, mean } from '../../core/compute/vector';
import { fitPpca } from '../../core/methods/mnar-ppca/fit';
import { assignRoles } from '../../core/methods/mnar-ppca/roles';
import { imputeFromScores, scoreRows } from '../../core/methods/mnar-ppca/scores';
import { summarise } from '../../core/methods/mnar-ppca/summaries';
import { LOADINGS, ppcaOptions, simulatePpca, splitRoles } from '../support/ppca-design';
import { checkFigure } from './figure';

const check = (what, obtained, atLeast, atMost?) =>
  checkFigure({ method: 'mnar-ppca', against: 'simulation with known truth', what, obtained, atLeast, atMost });
const ESTIMATORS = ['pooled', 'algebraic', 'graphical'];

function imputationError({ components, columns }, full) {
  let [errors, squares] = [0, 0];
  imputeFromScores(components, columns, scoreRows(components, columns)).forEach(({ rows, fills }, j) =>
    rows.forEach((row, place) => {
      errors += (fills[place] - full[j][row]) ** 2;
      squares += full[j][row] ** 2;
    }),
  );
  return errors / squares;
}

it.each(ESTIMATORS)('recovers design (a): %s', (estimator) => {
  const truth = crossProduct(fromRows(LOADINGS)).data;
  const runs = Array.from({ length: 100 }, (_, seed) => {
    const { full, columns } = simulatePpca({ seed: seed + 1 });
    const options = ppcaOptions({ estimator, noiseVariance: 0.01, imputeFrom: 'pivots' });
    const fit = fitPpca(splitRoles(columns), options, new Random(1));
    const found = crossProduct(fit.components.loadings).data;
    const rv = dot(found, truth) / Math.sqrt(dot(found, found) * dot(truth, truth));
    return [fit.mean[0], fit.covariance.data[0], rv, imputationError(fit, full)];
  });
  const [means, variances, rvs, errors] = [0, 1, 2, 3].map((k) => Float64Array.from(runs, (run) => run[k]));
  check(`${estimator}, average mean of the MNAR column, truly 0`, mean(means), -0.02, 0.02);
  check(`${estimator}, its average variance, truly 1.26`, mean(variances), 1.22, 1.3);
  check(`${estimator}, median RV coefficient of the loadings`, medianInPlace(rvs), 0.99);
  check(`${estimator}, median imputation error`, medianInPlace(errors), 0, 0.02);
});

it('needs no correction for noise', () => {
  const { columns } = simulatePpca({ seed: 1, rows: 400_000, noise: 0.7 });
  for (const estimator of ESTIMATORS) {
    const fit = fitPpca(splitRoles(columns), ppcaOptions({ estimator, noiseVariance: 0.49 }), new Random(1));
    check(`${estimator}, its variance at noise 0.7, truly 1.74`, fit.covariance.data[0], 1.66, 1.82);
  }
});

it('has intervals that cover', async () => {
  const options = ppcaOptions({ mnarColumns: ['y01'] });
  const covered = [[], []];
  for (let seed = 1; seed <= 200; seed++) {
    const { columns } = simulatePpca({ seed, noise: 0.7 });
    const roles = assignRoles([columns[0], ...columns.slice(7)], options);
    const random = new Random(1000 + seed);
    const { summaries } = await summarise(roles, fitPpca(roles, options, random), options, {
      random,
      threads: singleThread,
    });
    const [{ means, variances }] = summaries;
    covered[0].push(Number(means[2].lower <= 0 && 0 <= means[2].upper));
    covered[1].push(Number(variances[2].lower <= 1.74 && 1.74 <= variances[2].upper));
  }
  // Three Monte Carlo errors below 95%.
  check('coverage of the mean', mean(covered[0]), 0.904);
  check('coverage of the variance', mean(covered[1]), 0.904);
});
