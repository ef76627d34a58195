import { unlessRefused } from '../../common/refusal';
import { plainBackend } from '../../compute/plain-backend';
import { defineBootstrap } from '../../models/bootstrap';
import { originalCoefficients } from '../../models/estimates';
import { inverseWeights } from '../../models/weighting/propensity';
import { chanceModelAt, fitChances, type ChanceModel } from './chances';
import { estimate } from './estimate';
import { rowsAt, type Rows, type Units } from './rows';
import type { Settings } from './single-index';
import { fitAugmented, fitWeighted } from './weighted';

interface Shared {
  rows: Rows;
  units: Units;
  settings: Settings;
  isLongitudinal: boolean;
  /** Absent where there are no weighted comparators. */
  chances?: ChanceModel;
}

/**
 * Full refits: the method's coefficients, then the weighted and the augmented ones, in the file's units. A comparator
 * that fails is NaN, and costs the method no resample.
 */
export const REFIT = defineBootstrap<Shared>('single-index-gee', (shared, drawn) => {
  const { units, settings, isLongitudinal, chances } = shared;
  const rows = rowsAt(shared.rows, drawn);
  const own = estimate(plainBackend, rows, settings);
  const propensity = chances && unlessRefused(() => fitChances(plainBackend, chanceModelAt(chances, drawn), rows.seen));
  const weights = propensity && inverseWeights(rows.seen, propensity.probabilities);
  const fits = [
    own,
    weights && unlessRefused(() => fitWeighted(plainBackend, rows, weights)),
    weights && unlessRefused(() => fitAugmented(plainBackend, rows, weights, settings, own, isLongitudinal)),
  ];
  return Float64Array.from(
    fits.flatMap((fit) =>
      fit ? [...originalCoefficients(units.terms, units.outcome, fit.coefficients)] : units.terms.map(() => NaN),
    ),
  );
});
