import { partOf, type Progress } from '../../common/progress';
import type { Backend } from '../../compute/backend';
import { cholesky, logDeterminant } from '../../compute/cholesky';
import { submatrix, type Matrix } from '../../compute/matrix';
import { plainBackend } from '../../compute/plain-backend';
import type { Random } from '../../compute/random';
import { range, sum } from '../../compute/vector';
import { originalCoefficients, originalStandardErrors, toEstimates, type Scaling } from '../estimates';
import type { Estimate } from '../findings';
import { standardiseResponse } from '../regression/response';
import type { JointModel } from './conditionals';
import { countCombinations, expandRows, MOST_COPIES, rowsOf, type Rows } from './copies';
import { fitByEm, pointAt, type EmFit, type Point } from './em';
import { expectationsAt } from './expectations';
import { observedInformation, slopeCovariances } from './information';
import { layoutOf, type Layout } from './layout';
import type { OutcomeModel } from './outcome';
import type { Predictor } from './predict';
import { fitBySaem, type SaemFit } from './saem';
import { selectByBic, type Selection } from './selection';
import type { Study } from './study';

export interface FitSettings {
  outcome: OutcomeModel;
  algorithm?: 'exact' | 'saem';
  /** `published` takes the predictors' model as known. */
  standardErrors?: 'full' | 'published';
  selection: 'auto' | 'always' | 'never';
  /** On the standardised slopes of a logistic outcome. */
  ridge?: number;
  /** Fewer rows, weighted, with the same likelihood. Used where no factor has gaps. */
  compress?(rows: Rows): Rows;
}

export interface JointFit {
  model: JointModel;
  scaling: Scaling;
  /** The estimate: SAEM's where that ran, and otherwise that of `em`. */
  point: Point;
  em: EmFit;
  saem?: SaemFit;
  /** How many rows had too many combinations of missing levels to sum over. */
  sampledRows: number;
  estimates: Estimate[];
  predictor: Predictor;
  /** Of everything observed, in the file's units, and the BIC that goes with the maximum. */
  logLikelihood: number;
  bic: number;
  /** `estimates` are absent where BIC keeps every predictor or none. */
  selection?: Selection & { estimates?: Estimate[] };
}

/** Copies x terms^2 x predictors, past which a search by BIC takes more than some ten seconds. */
const MOST_SEARCH_WORK = 3e8;
/** Copies x terms^2, below which a native call costs more than the product that it makes. */
const LEAST_NATIVE_WORK = 5e4;

export function fitJointModel(
  study: Study,
  settings: FitSettings,
  { backend, random, progress }: { backend: Backend; random: Random; progress: Progress },
): JointFit {
  const { outcome, ridge } = settings;
  const layout = { ...layoutOf(study.predictors, outcome.family === 'linear'), ...(ridge && { ridge }) };
  const { y, scaling } = standardiseResponse(outcome.family, study.outcome.values);
  const rows = rowsOf(layout, study.predictors, y);
  const stage = (from: number, to: number, name: string): ((fraction: number) => void) => {
    progress(from, name);
    return (fraction) => partOf(progress, from, to)(fraction, name);
  };

  let sampledRows = 0;
  for (let row = 0; row < y.length; row++) if (countCombinations(layout, rows.levels, row) > MOST_COPIES) sampledRows++;
  const saem =
    settings.algorithm === 'saem' || sampledRows > 0
      ? fitBySaem({ backend, layout, outcome }, rows, random, stage(0, 0.4, 'Fitting by SAEM'))
      : undefined;
  const source = settings.compress && layout.factors.length === 0 ? settings.compress(rows) : rows;
  const copies = expandRows(layout, source, saem && { parameters: saem.parameters, seedOf: () => random.nextSeed() });
  const passWork = copies.x.rows * layout.terms.length ** 2;
  const model = { backend: passWork < LEAST_NATIVE_WORK ? plainBackend : backend, layout, outcome, copies };
  const em = fitByEm(model, {
    ...(saem && { starts: [saem.parameters] }),
    ...(sampledRows > 0 && { leastGain: 1e-4 }),
    onProgress: stage(saem ? 0.4 : 0, 0.5, 'Fitting by EM'),
  });
  const point = (saem && pointAt(model, saem.parameters)) ?? em;

  progress(0.5, 'Computing standard errors');
  const estimatesAt = (at: Point, active: readonly number[]): { estimates: Estimate[]; covariances: Matrix } => {
    const information = observedInformation(model, at);
    const others = settings.standardErrors === 'published' ? [] : range(layout.parameterCount).slice(layout.at.lambda);
    const covariances = slopeCovariances(model, information, [...active, ...others]);
    const slopes = range(layout.terms.length);
    const estimates = toEstimates(
      layout.terms,
      originalCoefficients(layout.terms, scaling, at.parameters.slice(0, slopes.length)),
      originalStandardErrors(layout.terms, scaling, submatrix(covariances, slopes, slopes)),
    );
    return { estimates: active.map((position) => estimates[position]), covariances };
  };
  const everyTerm = [...layout.terms.keys()];
  // Only at the maximum itself does a flat likelihood show as singular information.
  const { estimates: exact, covariances } = estimatesAt(em, everyTerm);
  const estimates = point === em ? exact : estimatesAt(point, everyTerm).estimates;

  let selection: JointFit['selection'];
  const work = passWork * study.predictors.length;
  if (settings.selection === 'always' || (settings.selection === 'auto' && work <= MOST_SEARCH_WORK)) {
    const onProgress = stage(0.6, 1, 'Choosing predictors by BIC');
    selection = model.backend.holding([copies.x], () => selectByBic(model, em, covariances, y.length, onProgress));
    const [{ active, parameters }] = selection.best;
    if (active.length > 1 && active.length < layout.terms.length) {
      const refit = fitByEm(model, { starts: [parameters], active, curvatures: em.curvatures, leastGain: 1e-8 });
      selection.estimates = estimatesAt(refit, active).estimates;
    }
  }

  const { moments } = expectationsAt(model, point.parameters, point.conditionals);
  const rest = remainingLogLikelihood(study, layout, moments, scaling);
  const complete = layout.given - 1;
  const parameterCount = layout.parameterCount + (complete * (complete + 3)) / 2;
  return {
    model,
    scaling,
    point,
    em,
    saem,
    sampledRows,
    estimates,
    predictor: { layout, parameters: point.parameters, moments },
    logLikelihood: point.conditionals.logLikelihood + rest,
    bic: -2 * (em.conditionals.logLikelihood + rest) + Math.log(y.length) * parameterCount,
    selection,
  };
}

/**
 * What turns the fit's log-likelihood into that of the whole table: the normal density of the complete terms, as other
 * programs count it, and the Jacobian of the standardisation. Neither depends on a fitted parameter.
 */
function remainingLogLikelihood(study: Study, layout: Layout, moments: Matrix, scaling: Scaling): number {
  const { given, termsByColumn, factors } = layout;
  const rows = study.rows.length;
  const lower = cholesky(submatrix(moments, range(given), range(given)));
  if (!lower) throw new Error('the complete columns are collinear');
  const logVolume = logDeterminant(lower) - given * Math.log(rows);
  const jacobians = study.predictors.map(({ missingCount }, index) =>
    factors.some(({ column }) => column === index)
      ? 0
      : (rows - missingCount) * sum(termsByColumn[index].map(({ scale }) => Math.log(scale))),
  );
  return (
    (-rows / 2) * ((given - 1) * (Math.log(2 * Math.PI) + 1) + logVolume) -
    sum(jacobians) -
    (rows - study.outcome.missingCount) * Math.log(scaling.scale)
  );
}
