import { countOf, formatCount, listOf, quotedList } from '../../common/words';
import type { Backend } from '../../compute/backend';
import { describeResamples } from '../../models/bootstrap';
import { inColumnOrder } from '../../models/estimates';
import type { Comparison, Findings, ModelDescription } from '../../models/findings';
import type { ModelSample } from '../../models/regression/sample';
import { NODE_TOLERANCE } from '../../models/weighting/augmented/solve';
import { comparisonOf, fitsExhibit } from '../../models/weighting/comparators';
import { weightColumn } from '../../models/weighting/used-rows';
import { describeWeights } from '../../models/weighting/weight-findings';
import type { Column } from '../../table/column';
import type { Analysis } from './analyse';
import { covariateTable, propensityTable } from './exhibits';
import type { Options } from './options';
import { predictionFindings } from './predict';
import { describeCovariateFit } from './residuals';
import { fitPlainly } from './response';
import { columnsThatDiffer, survivalFindings } from './survival';

interface Setting {
  backend: Backend;
  sample: ModelSample;
  model: ModelDescription;
  /** In the analyst's order. */
  predictors: Column[];
  options: Options;
}

const LABELS = { weighted: 'Weighted equations', likelihood: 'Maximum likelihood' };
const FEW_RECORDED_ROWS = 500;

export function describePlainFit({ backend, sample, model, predictors }: Setting): Findings {
  const rowsUsed = sample.outcome.values.length;
  const estimates = inColumnOrder(fitPlainly(backend, sample), predictors);
  const { statistics, warnings } = survivalFindings(backend, sample, estimates);
  const { fitted, rowOutputs } = predictionFindings(backend, sample, estimates);
  return {
    rowsUsed,
    exclusions: [],
    account: `${model.name} was fitted to all ${countOf(rowsUsed, 'row')}, which had no missing value.`,
    model,
    estimates,
    comparisons: [{ label: 'Complete cases', rowsUsed, estimates }],
    statistics: { ...statistics, effectiveSampleSize: rowsUsed, largestWeight: 1 },
    exhibits: [],
    details: [{ label: 'Intervals', value: '95%, from model-based standard errors' }],
    warnings,
    adjustments: ['Nothing is missing, so this is an ordinary fit without weights.'],
    notes: [],
    fitted,
    rowOutputs: [...rowOutputs, weightColumn(new Float64Array(rowsUsed).fill(1))],
  };
}

export function describeAnalysis(
  analysis: Analysis,
  { backend, sample, model, predictors, options }: Setting,
): Findings {
  const { study, main, propensity, weights, resampled } = analysis;
  const { z, seen } = study;
  const { estimator } = options;
  const rowsUsed = seen.length;
  const estimates = inColumnOrder(analysis.estimates, predictors);
  const other = estimator === 'weighted' ? 'likelihood' : 'weighted';
  const comparisons: Comparison[] = [
    { label: 'Complete cases', rowsUsed: rowsUsed - z.missingCount, estimates: analysis.completeCases },
    ...(options.otherFits ? [comparisonOf(LABELS[other], rowsUsed, () => analysis[other]?.estimates)] : []),
  ].map((comparison) => ({ ...comparison, estimates: inColumnOrder(comparison.estimates, predictors) }));
  const positivity = { least: 0.05, among: 'seen' } as const;
  const weighting = describeWeights({ recorded: `"${z.name}" recorded`, seen, weights, ...propensity, positivity });
  const survival = survivalFindings(backend, sample, analysis.completeCases);
  const covariateFit = describeCovariateFit(analysis);
  const resamples = resampled && describeResamples(resampled);
  const errors = resamples ? `the bootstrap (${resamples.text})` : 'a sandwich estimate';
  const { fitted, rowOutputs } = predictionFindings(backend, sample, estimates, analysis);
  const againstCox = {
    title: 'Exponential and Cox models',
    caption: 'The same complete rows under both models. A large difference suggests that the hazard is not constant.',
  };
  const exponential = { ...comparisons[0], label: 'Complete cases, exponential' };

  return {
    rowsUsed,
    exclusions: [],
    account: accountOf(analysis, model, options, errors),
    model,
    estimates,
    comparisons,
    statistics: { ...survival.statistics, ...weighting.statistics, iterations: main.root.steps },
    exhibits: [
      ...weighting.exhibits,
      ...propensityTable(analysis),
      ...covariateTable(analysis),
      ...covariateFit.exhibits,
      ...survival.fits.map((cox) => fitsExhibit(againstCox, model, [exponential, cox])),
    ],
    details: [
      { label: 'Estimator', value: LABELS[estimator] },
      ...weighting.details,
      { label: 'Convergence', value: `Reached in ${countOf(main.root.steps, 'step')}` },
      { label: 'Intervals', value: `95% Wald, from ${errors}` },
    ],
    warnings: [
      ...survival.warnings,
      ...weighting.warnings,
      ...covariateFit.warnings,
      ...warningsOf(analysis, options),
      ...(resamples?.warnings ?? []),
    ],
    adjustments: [...weighting.adjustments, ...adjustmentsOf(analysis, options)],
    notes: [ASSUMPTIONS[estimator], ...survival.notes, ...(options.stepwise ? [STEPWISE_NOTE] : []), BEYOND_THE_PAPER],
    fitted,
    rowOutputs: [...rowOutputs, ...(estimator === 'weighted' ? [weightColumn(weights)] : [])],
  };
}

function accountOf({ study }: Analysis, model: ModelDescription, { estimator }: Options, errors: string): string {
  const { z, seen, covariate } = study;
  const kind = {
    normal: 'a normal',
    logNormal: 'a log-normal',
    exponential: 'an exponential',
    categorical: covariate.terms.length > 1 ? 'a multinomial' : 'a logistic',
  }[covariate.distribution];
  const forZ = `${kind} model for "${z.name}" (missing in ${formatCount(z.missingCount)}) given the other predictors`;
  const how =
    estimator === 'weighted'
      ? `doubly robust weighted estimating equations, with ${forZ} and a logistic model for its being recorded`
      : `maximum likelihood, with ${forZ}`;
  return `${model.name} was fitted to all ${countOf(seen.length, 'row')} by ${how}. Standard errors come from ${errors}.`;
}

function warningsOf({ study, main, weighted, likelihood }: Analysis, { estimator }: Options): string[] {
  const { z, seen } = study;
  const differing = weighted && likelihood ? columnsThatDiffer(weighted.estimates, likelihood.estimates) : [];
  const recorded = seen.length - z.missingCount;
  return [
    differing.length > 0 &&
      `The weighted equations and maximum likelihood differ by over one standard error for ${quotedList(differing)}. ` +
        `That casts doubt on the model for "${z.name}", on which maximum likelihood depends, or on the outcome model.`,
    estimator === 'weighted' &&
      recorded < FEW_RECORDED_ROWS &&
      `With "${z.name}" recorded in only ${countOf(recorded, 'row')}, these intervals may be too narrow: in small ` +
        'simulated studies, 95% intervals covered about 90%, or 92% by the bootstrap. Compare with maximum likelihood.',
    main.root.nodeError >= 10 * NODE_TOLERANCE &&
      `The average over the possible values of "${z.name}" did not settle, so the estimates are approximate. ` +
        'Try another distribution for it.',
  ].filter((text) => text !== false);
}

function adjustmentsOf({ study, main }: Analysis, { stepwise }: Options): string[] {
  const { z, propensityModel, covariateModel } = study;
  const interactions = [propensityModel, covariateModel].map(({ features }) => {
    const pairs = features.filter(({ columns }) => columns.length > 1).map(({ columns }) => quotedList(columns, '×'));
    return listOf([...new Set(pairs)]) || 'none';
  });
  return [
    stepwise &&
      `Interactions after the stepwise search: for being recorded, ${interactions[0]}; for "${z.name}", ${interactions[1]}.`,
    Boolean(main.root.ridge) &&
      `The other predictors rule out a level of "${z.name}" in some recorded rows (separation), so its model was slightly penalised.`,
  ].filter((text) => text !== false);
}

const ASSUMPTIONS = {
  weighted:
    'The estimates hold if the outcome model is right and so is either of two others: that for being recorded, or that ' +
    'for the incomplete predictor. The weights alone do not reproduce them, since rows with a gap count too.',
  likelihood:
    'Maximum likelihood needs both the outcome model and that for the incomplete predictor to be right. It uses no ' +
    'weights; those shown belong to the weighted equations.',
};

const STEPWISE_NOTE = 'The intervals treat the chosen interactions as fixed in advance.';

const BEYOND_THE_PAPER =
  'Quadrature in place of random draws, the estimated SDs of normal models, and the bootstrap go beyond the paper.';
