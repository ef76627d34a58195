import { countOf, formatSignificant, listOf, quotedList } from '../../common/words';
import { largestMagnitude } from '../../compute/vector';
import { inColumnOrder, inNameOrder, toEstimates } from '../../models/estimates';
import type { Findings, ModelDescription } from '../../models/findings';
import { describeLostLevels } from '../../models/regression/checks';
import { completeCaseComparison } from '../../models/regression/ordinary-fit';
import { scoringFindings } from '../../models/regression/scoring';
import { lastMoves, richardsonExhibits } from './exhibits';
import type { RichardsonFit } from './fit';
import { masksAreDependent } from './missingness';
import { FORM_TITLES, IMPUTER_TITLES, type Options } from './options';
import { describeLinkedUnits } from './route';
import type { RichardsonInputs } from './sample';

/** In standard errors. */
const LARGE_MOVE = 1;
const LARGE_SGD_DISTANCE = 0.5;

export function describeFit(fit: RichardsonFit, inputs: RichardsonInputs, model: ModelDescription): Findings {
  const { correction, byOrder, sgd } = fit;
  const { sample, design } = correction.inputs;
  const { outcome, predictors } = inputs.columns;
  const root = byOrder[byOrder.length - 1];
  const order = byOrder.length - 1;
  const coefficients = sgd ? correction.inOriginalUnits(sgd.coefficients) : root;
  // The sandwich describes the root, so an SGD iterate gets no intervals.
  const estimates = toEstimates(design.terms, coefficients, sgd ? undefined : fit.standardErrors);
  const placed = estimates.map((estimate, position) => ({ ...estimate, position }));
  const sgdDistance = largestMagnitude(root.map((value, k) => (coefficients[k] - value) / fit.standardErrors[k]));

  const rowsUsed = design.x.rows;
  const comparisons = [completeCaseComparison(correction.problem.backend, sample)];
  if (order > 0) {
    const plain = toEstimates(design.terms, byOrder[0], fit.plainErrors);
    comparisons.push({ label: 'Filled, uncorrected', rowsUsed, estimates: plain });
  }

  return {
    rowsUsed,
    exclusions: outcome.missingCount > 0 ? [{ reason: 'outcome missing', rows: outcome.missingCount }] : [],
    account: account(fit, inputs.options, model),
    model,
    estimates: inColumnOrder(estimates, predictors),
    comparisons: comparisons.map((other) => ({ ...other, estimates: inColumnOrder(other.estimates, predictors) })),
    statistics: { order, largestLastMove: largestMagnitude(lastMoves(fit)), ...(sgd && { sgdDistance }) },
    exhibits: richardsonExhibits(fit, inColumnOrder(placed, predictors)),
    details: details(fit, inputs.options, sgdDistance),
    warnings: [...fit.warnings, ...doubts(fit, inputs, sgdDistance)],
    adjustments: [
      ...(order === 0 ? ['No predictor has a gap in the rows used, so there was nothing to correct.'] : []),
      ...fit.adjustments,
      ...describeLostLevels(inNameOrder(predictors), sample.predictors),
    ],
    notes: [
      'The confidence intervals, the limit and polished forms and donor thinning go beyond the published method.',
      'The correction does not cover MNAR, nor gaps that depend on a column which itself has gaps. The intervals do ' +
        'not allow for whatever bias is left after the last order.',
    ],
    ...scoringFindings(correction.problem.backend, sample, estimates, predictors),
  };
}

function doubts(fit: RichardsonFit, { options, mechanism }: RichardsonInputs, sgdDistance: number): string[] {
  const { design, missingness, route } = fit.correction.inputs;
  const warnings: string[] = [];
  const moves = lastMoves(fit);
  const unsettled = design.terms.filter((_, position) => moves[position] > LARGE_MOVE).map((term) => term.label);
  if (unsettled.length > 0) {
    warnings.push(
      `The last order of the correction still moved ${quotedList(unsettled)} by more than one standard error, so ` +
        'some bias may remain. A higher order (under Advanced) shows whether the estimates settle.',
    );
  }
  if (route.thinning === 'donor' && mechanism === 'mar') {
    warnings.push(
      'Some columns go missing together, so gaps were copied between patients with similar chances of having them. ' +
        'That is exact under MCAR but only approximate under MAR.',
    );
  }
  if (route.thinning !== 'donor' && masksAreDependent(missingness)) {
    warnings.push(
      `Columns were taken to go missing independently, but they do not (${describeLinkedUnits(design, missingness)}). ` +
        'The estimates may be badly biased. Let Lacuna decide this from the data.',
    );
  }
  if (sgdDistance > LARGE_SGD_DISTANCE) {
    warnings.push(
      `The SGD ended ${formatSignificant(sgdDistance, 2)} standard errors from the exact root: it has not converged. ` +
        'Use more epochs and no ridge penalty, or the polished form.',
    );
  }
  if (fit.sgd && options.intervals === 'bootstrap') {
    warnings.push('The published SGD has no intervals, so no bootstrap was run. The polished form has them.');
  }
  return warnings;
}

function intervalSource(fit: RichardsonFit, options: Options): string | undefined {
  if (fit.sgd) return undefined;
  return options.intervals === 'bootstrap' ? `${options.resamples} bootstrap samples` : 'sandwich standard errors';
}

function account(fit: RichardsonFit, options: Options, model: ModelDescription): string {
  const { design, route, sample } = fit.correction.inputs;
  const fitted = `${model.name} was fitted to all ${countOf(design.x.rows, 'row')} with an outcome`;
  const source = intervalSource(fit, options);
  const intervals = source ? ` The 95% intervals come from ${source}.` : '';
  if (route.order === 0) return `${fitted}; none had a missing predictor.${intervals}`;

  const causes = sample.causes.length > 0 ? ' The chance of a gap was modelled on the fully observed variables.' : '';
  const variant =
    route.thinning === 'donor' ? 'donor thinning' : fit.sgd ? 'stochastic gradient descent' : `${options.form} form`;
  return (
    `${fitted}. Missing predictors were filled (imputer: ${IMPUTER_TITLES[route.imputer]}), and the bias that ` +
    `this causes was reduced by Richardson extrapolation of order ${fit.byOrder.length - 1} (${variant}).${causes}${intervals}`
  );
}

function details(fit: RichardsonFit, options: Options, sgdDistance: number): Findings['details'] {
  const { design, missingness, route, sample } = fit.correction.inputs;
  const scales = (): string =>
    fit.correction
      .scales()
      .map((scale) => formatSignificant(scale))
      .join(', ');
  const thinning = {
    limit: () => 'Every way of hiding values, with exact weights',
    scale: () => `Random, at scales ${scales()}; imputed ${route.linked ? 'once (linked)' : 'afresh at each'}`,
    donor: () => "Other rows' gaps (donor thinning)",
  }[route.thinning];
  const isCorrected = route.order > 0;
  const causes = sample.causes.map((column) => column.name);
  const source = intervalSource(fit, options);

  const entries: [string, string | false | undefined][] = [
    ['Form', route.thinning === 'donor' && !fit.sgd ? 'Exact root over frozen draws' : FORM_TITLES[options.form]],
    ['Order', isCorrected && String(fit.byOrder.length - 1)],
    ['Values hidden', isCorrected && thinning()],
    ['Draws per row', route.thinning !== 'limit' && !fit.sgd && String(route.draws)],
    ['Imputer', isCorrected && IMPUTER_TITLES[route.imputer]],
    [
      'Gaps depend on',
      isCorrected && (causes.length > 0 ? listOf(causes, 'and', 30) : 'Nothing (one rate per column)'),
    ],
    ['Most closely linked gaps', describeLinkedUnits(design, missingness)],
    ['Intervals', source ? `95% Wald, from ${source}` : 'None: an SGD iterate has no standard error'],
    [
      'SGD',
      fit.sgd &&
        `${options.epochs} epochs, batches of ${options.batchSize}, step ${formatSignificant(fit.sgd.step)}, ` +
          `ridge ${options.ridge}; ended ${formatSignificant(sgdDistance, 2)} standard errors from the exact root`,
    ],
  ];
  return entries.flatMap(([label, value]) => (value ? [{ label, value }] : []));
}
