import { countOf, formatCount, formatSignificant, quotedList } from '../../common/words';
import type { Backend } from '../../compute/backend';
import { largestMagnitude } from '../../compute/vector';
import { inColumnOrder, inNameOrder, toEstimates } from '../../models/estimates';
import type { Findings } from '../../models/findings';
import { pairOverlaps } from '../../models/pair-overlaps';
import { describeLostLevels } from '../../models/regression/checks';
import { completeCaseComparison } from '../../models/regression/ordinary-fit';
import type { RegressionSample } from '../../models/regression/sample';
import { scoringFindings } from '../../models/regression/scoring';
import { testMcar } from '../../profile/mcar-test';
import { columnLabel, isFactor, type Column } from '../../table/column';
import { debiasedExhibits } from './exhibits';
import type { DebiasedFit } from './fit';
import type { Options } from './options';

/** In standard errors. */
const LARGE_DISTANCE = 0.5;

export function describeFit(
  backend: Backend,
  fit: DebiasedFit,
  sample: RegressionSample,
  {
    columns: { outcome, predictors },
    options,
  }: { columns: { outcome: Column; predictors: Column[] }; options: Options },
): Findings {
  const { terms, root, pass, standardErrors, ridge, smallestEigenvalue } = fit;
  const isSgd = options.form === 'sgd';
  const estimates = isSgd ? toEstimates(terms, pass.coefficients) : toEstimates(terms, root, standardErrors);
  const sgdDistance =
    standardErrors && largestMagnitude(root.map((value, k) => (pass.coefficients[k] - value) / standardErrors[k]));
  const rowsUsed = sample.outcome.values.length;
  const [rarest] = pairOverlaps(sample.predictors).sort((first, second) => first.rows - second.rows);
  const comparisons = [
    completeCaseComparison(backend, sample),
    { label: 'Filled with means', rowsUsed, estimates: toEstimates(terms, fit.meanFilled) },
  ];
  const hasIntervals = !isSgd && standardErrors !== undefined;
  const unconverged =
    sgdDistance !== undefined && sgdDistance > LARGE_DISTANCE
      ? [
          `One pass of SGD ended ${formatSignificant(sgdDistance, 2)} standard errors from the exact root: it has not converged.`,
        ]
      : [];

  return {
    rowsUsed,
    exclusions: outcome.missingCount > 0 ? [{ reason: 'outcome missing', rows: outcome.missingCount }] : [],
    account:
      `Linear regression was fitted to all ${countOf(rowsUsed, 'row')} with an outcome, by ` +
      `${isSgd ? 'one averaged pass of stochastic descent on' : 'the exact root of'} a gradient rescaled for missing predictors` +
      `${ridge > 0 ? ', with a ridge penalty' : ''}.${hasIntervals ? ' The 95% intervals come from sandwich standard errors.' : ''}`,
    model: { name: 'Linear regression', effect: 'difference', outcome: columnLabel(outcome) },
    estimates: inColumnOrder(estimates, predictors),
    comparisons: comparisons.map((other) => ({ ...other, estimates: inColumnOrder(other.estimates, predictors) })),
    statistics: { ridge, smallestEigenvalue, step: pass.step, ...(sgdDistance !== undefined && { sgdDistance }) },
    exhibits: debiasedExhibits(fit, sample, predictors),
    details: [
      { label: 'Estimate', value: isSgd ? 'One pass of averaged SGD' : 'Exact root of the debiased gradient' },
      { label: 'Intervals', value: hasIntervals ? '95% Wald, from sandwich standard errors' : 'None' },
      ...(rarest
        ? [{ label: 'Smallest overlap', value: `${formatCount(rarest.rows)} rows have ${quotedList(rarest.names)}` }]
        : []),
      { label: 'Smallest eigenvalue', value: `${formatSignificant(smallestEigenvalue)}, of the pairwise correlations` },
      {
        label: 'Ridge penalty',
        value: `${formatSignificant(ridge)}${options.tuneRidge ? ', by cross-validation' : ''}`,
      },
      { label: 'SGD step', value: formatSignificant(pass.step) },
    ],
    warnings: [
      ...evidenceAgainstMcar(sample),
      ...(fit.isIndefinite ? [INDEFINITE] : []),
      ...(isSgd ? unconverged : []),
      ...(isSgd && options.gradient === 'independent' ? [INDEPENDENT] : []),
    ],
    adjustments: describeLostLevels(inNameOrder(predictors), sample.predictors),
    notes: [
      'This method is valid only under MCAR. Gaps that depend on anything about the patient bias it.',
      'The exact root and its intervals go beyond the published method, which is the one pass.',
      ...(isSgd ? [] : unconverged.map((sentence) => `${sentence} The estimates above are the root.`)),
    ],
    ...scoringFindings(backend, sample, estimates, predictors),
  };
}

const INDEFINITE =
  'The correlations, each taken on different rows, contradict one another. They were adjusted to give an estimate, ' +
  'which is unreliable and has no intervals. Use fewer predictors, or another method.';

const INDEPENDENT = 'The published gradient is biased if columns go missing together. The exact root below is not.';

function evidenceAgainstMcar({ outcome, predictors }: RegressionSample): string[] {
  const numeric = [outcome, ...predictors].filter((column) => !isFactor(column));
  if (numeric.every(({ missingCount }) => missingCount === 0)) return [];
  const { mcarTest } = testMcar(numeric);
  if (!mcarTest || mcarTest.pValue >= 0.05) return [];
  return [
    "Little's test on these columns speaks against MCAR (p < 0.05), the only assumption under which this method is valid. " +
      'Use Richardson-SGD under MAR instead.',
  ];
}
