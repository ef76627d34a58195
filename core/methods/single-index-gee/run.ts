import { partOf } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { sum } from '../../compute/vector';
import { bootstrap, type Bootstrap } from '../../models/bootstrap';
import type { Comparison, Estimate } from '../../models/findings';
import { refuseExactFit } from '../../models/regression/ordinary-fit';
import type { Propensity } from '../../models/weighting/propensity';
import type { RunContext } from '../method';
import { chanceModel, fitChances, type ChanceModel } from './chances';
import { bootstrapErrors, estimatesOf, unweightedComparisons, weightedComparisons, type Analysis } from './comparators';
import { equationSolver, partialResiduals } from './equation';
import { estimate, type IndexFit } from './estimate';
import type { Options } from './options';
import { REFIT } from './resampling';
import { standardise } from './rows';
import type { Settings } from './single-index';
import type { Study } from './study';
import { covarianceOf } from './variance';

export interface Outcome extends Analysis {
  fit: IndexFit;
  estimates: Estimate[];
  comparisons: Comparison[];
  /** Of the weighted comparators. */
  propensity?: Propensity;
  resampled?: Bootstrap;
}

/** The factors are those of the simulations in Sun (2018), sections 3.6 and 4.5. */
export function settingsOf({ patients }: Study, { index, variance, bandwidthFactor }: Options): Settings {
  return { index, variance, bandwidthFactor: bandwidthFactor ?? (patients ? 0.7 : 1) };
}

export async function runStudy(study: Study, options: Options, context: RunContext): Promise<Outcome> {
  const { backend, random, threads, progress } = context;
  const { patients, incomplete, seen } = study;
  const { rows, units } = standardise(study);
  const settings = settingsOf(study, options);
  const analysis = { backend, study, rows, units, settings };
  progress(0, 'Fitting');
  const fit = backend.holding([rows.q], () => {
    requireError(analysis);
    return estimate(backend, rows, settings);
  });
  const chances = incomplete && chanceModel(backend, study, rows, units.terms);
  const propensity = chances && chancesOrRefusal(analysis, chances);

  progress(0.1, 'Finding the intervals');
  const resampled =
    options.intervals === 'bootstrap'
      ? await bootstrap(
          REFIT,
          { rows, units, settings, chances, isLongitudinal: patients !== undefined },
          {
            rowCount: seen.length,
            patients,
            draws: options.resamples,
            random,
            threads,
            onProgress: (fraction) => partOf(progress, 0.1, 0.9)(fraction, 'Resampling'),
          },
        )
      : undefined;
  const intervals = resampled ?? (options.intervals === 'none' ? 'none' : 'sandwich');
  const errors =
    intervals === 'sandwich'
      ? covarianceOf(backend, rows, fit, settings, patients)
      : resampled && bootstrapErrors(resampled, 0, units.terms.length);

  progress(0.9, 'Fitting the comparisons');
  const weighted = chances && propensity ? weightedComparisons(analysis, fit, chances, propensity, intervals) : [];
  return {
    ...analysis,
    fit,
    estimates: estimatesOf(units, fit.coefficients, errors),
    comparisons: [...unweightedComparisons(analysis), ...weighted],
    propensity: propensity instanceof Refusal ? undefined : propensity,
    resampled,
  };
}

function requireError({ backend, study, rows }: Analysis): void {
  const { x, at, seen } = rows;
  const { coefficients } = equationSolver(backend, rows, { own: seen })();
  const squares = partialResiduals(rows, coefficients).map(
    (residual, row) => seen[row] * (residual - coefficients[at] * x[row]) ** 2,
  );
  refuseExactFit(study.sample, sum(squares) / sum(seen));
}

function chancesOrRefusal({ backend, rows }: Analysis, model: ChanceModel): Propensity | Refusal {
  try {
    return fitChances(backend, model, rows.seen);
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
