import { partOf } from '../../common/progress';
import { Refusal } from '../../common/refusal';
import { countOf, formatSignificant } from '../../common/words';
import { bootstrap } from '../../models/bootstrap';
import { separationRefusal } from '../../models/regression/separation';
import type { RunContext } from '../method';
import { checkProbabilities } from './check';
import { Correction, type Solution } from './correction';
import { extrapolationCurve, type CurvePoint } from './curve';
import { buildIncompleteDesign } from './incomplete-design';
import { richardsonBootstrap, sandwichErrors } from './intervals';
import { fitMissingness } from './missingness';
import type { Options } from './options';
import { chooseRoute } from './route';
import type { RichardsonSample } from './sample';
import { runSgd, type SgdRun } from './sgd';

/** Coefficients and standard errors are in the file's own units. */
export interface RichardsonFit {
  correction: Correction;
  /** The root at each order, from the plain imputed fit (0) up to the order reached. */
  byOrder: Float64Array[];
  plainErrors: Float64Array;
  /** Of the last root. */
  standardErrors: Float64Array;
  curve: CurvePoint[];
  /** On the standardised scale; only for the published form. */
  sgd?: SgdRun;
  warnings: string[];
  adjustments: string[];
}

export async function fitRichardson(
  sample: RichardsonSample,
  options: Options,
  { backend, random, threads, progress }: RunContext,
): Promise<RichardsonFit> {
  progress(0, 'Modelling the gaps');
  const design = buildIncompleteDesign(sample.predictors);
  const missingness = fitMissingness(backend, design, sample.causes);
  const problems = checkProbabilities(design, missingness);
  const refused = problems.find((problem) => problem.severity === 'refusal');
  if (refused) throw new Refusal(refused.message, refused.columns);
  const warnings = problems.map((problem) => problem.message);

  const { route, adjustments } = chooseRoute(design, missingness, options);
  const correction = new Correction(backend, { sample, design, missingness, route }, random.fork());
  const isSgd = options.form === 'sgd';
  const isBootstrapped = options.intervals === 'bootstrap' && !isSgd;
  const solved = isSgd || isBootstrapped ? 0.2 : 0.9;
  const solutions = solveEachOrder(correction, partOf(progress, 0.05, solved));
  const last = solutions[solutions.length - 1];
  if (last.order < route.order) {
    warnings.push(
      `The correction has no stable solution at order ${last.order + 1}, so order ${last.order} is reported. ` +
        'More bias may remain than the intervals allow for.',
    );
  }

  progress(solved, 'Computing intervals');
  const fit: RichardsonFit = {
    correction,
    byOrder: solutions.map((solution) => correction.inOriginalUnits(solution.coefficients)),
    plainErrors: sandwichErrors(correction, solutions[0]),
    standardErrors: sandwichErrors(correction, last),
    curve: extrapolationCurve(correction, solutions[0].coefficients),
    warnings,
    adjustments,
  };

  const rest = (stage: string) => (fraction: number) => partOf(progress, solved, 1)(fraction, stage);
  if (isSgd) {
    fit.sgd = runSgd(
      correction.problem,
      correction.thinning(last.order),
      options,
      random.fork(),
      rest('Running the SGD'),
    );
    if (fit.sgd.halvings > 0)
      adjustments.push(`The SGD diverged, so its step was cut to ${formatSignificant(fit.sgd.step)}.`);
  }
  if (isBootstrapped) {
    const { standardErrors, failures } = await bootstrap(
      richardsonBootstrap,
      { sample, route: { ...route, order: last.order }, start: last.coefficients },
      { rowCount: design.x.rows, draws: options.resamples, random, threads, onProgress: rest('Bootstrapping') },
    );
    fit.standardErrors = standardErrors;
    if (failures > 0) {
      warnings.push(`${countOf(failures, 'bootstrap sample')} had no stable fit, so the intervals may be too narrow.`);
    }
  }
  return fit;
}

/** Each order starts from the one below, and the climb stops at the first without a stable root. */
function solveEachOrder(correction: Correction, progress: RunContext['progress']): Solution[] {
  const { route, design } = correction.inputs;
  const start = correction.start();
  const solutions: Solution[] = [];
  for (let order = 0; order <= route.order; order++) {
    const share = partOf(progress, (order / (route.order + 1)) ** 2, ((order + 1) / (route.order + 1)) ** 2);
    const solution = correction.solve(order, solutions.at(-1)?.coefficients ?? start.coefficients, share);
    if (!solution) break;
    solutions.push(solution);
  }
  if (solutions.length === 0) throw separationRefusal(design.terms, { ...start, lastStep: start.coefficients });
  if (solutions.length === 1 && route.order > 0) {
    const worst = design.units.reduce((most, unit) => (unit.missingCount > most.missingCount ? unit : most));
    throw new Refusal(
      'The correction has no stable solution: there are too many gaps for this many predictors and rows, or some ' +
        `predictors are nearly collinear. Use fewer predictors; "${worst.names[0]}" has the most gaps.`,
      worst.names,
    );
  }
  return solutions;
}
