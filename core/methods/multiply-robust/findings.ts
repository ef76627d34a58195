import { countOf, formatCount, listOf, quotedList } from '../../common/words';
import type { Backend } from '../../compute/backend';
import { originalCoefficients, toEstimates } from '../../models/estimates';
import type { Estimate, Findings } from '../../models/findings';
import { completeCaseComparison, fitOrdinary } from '../../models/regression/ordinary-fit';
import { scoringFindings } from '../../models/regression/scoring';
import { comparisonOf } from '../../models/weighting/comparators';
import { fitPropensity } from '../../models/weighting/propensity';
import { weightColumn } from '../../models/weighting/used-rows';
import { describeWeights } from '../../models/weighting/weight-findings';
import { fitComparators } from './comparators';
import type { Fit } from './estimator';
import { balanceTables, comparatorExhibits, workingModelTable } from './exhibits';
import type { Intervals } from './intervals';
import { responseIndicator, seenFirst, type Problem } from './problem';
import type { Study } from './study';

const ASSUMPTION =
  'Whether an outcome is missing is taken to depend only on the predictors and auxiliary columns (MAR). That is ' +
  'assumed, not tested, and no number of working models protects against its failure.';

const UNWEIGHTED =
  'The working models add nothing to the analysis model, so all weights are equal and this is the complete-case ' +
  'estimate. Add auxiliary columns, or a model for being recorded.';

export function describeFit(
  backend: Backend,
  study: Study,
  problem: Problem,
  fit: Fit,
  intervals: Intervals,
): Findings {
  const { sample, model, seen, recorded } = study;
  const { terms, scaling } = problem;
  const [n, m] = [seen.length, problem.y.length];
  const estimatesOf = (coefficients: Float64Array, index: number): Estimate[] =>
    toEstimates(terms, originalCoefficients(terms, scaling, coefficients), intervals.standardErrors[index]);
  const estimates = estimatesOf(fit.coefficients, 0);
  const comparators = fitComparators(backend, problem, fit).map(({ label, coefficients }, index) =>
    comparisonOf(label, n, () => coefficients && estimatesOf(coefficients, index + 1)),
  );

  const order = seenFirst(seen);
  const inFileOrder = (values: Float64Array): Float64Array => {
    const placed = new Float64Array(n);
    values.forEach((value, row) => (placed[order[row]] = value));
    return placed;
  };
  const weights = inFileOrder(fit.weights.map((weight) => n * weight));
  const weighting = describeWeights({
    recorded,
    seen,
    weights,
    probabilities: inFileOrder(leastFavourableChances(backend, problem, fit)),
    separatedBy: [...new Set(fit.propensities.flatMap(({ separatedBy }) => separatedBy))],
  });
  const constraints = fit.constraints.g.columns;
  const { fitted, rowOutputs } = scoringFindings(backend, sample, estimates, sample.predictors);

  return {
    rowsUsed: n,
    exclusions: [],
    account:
      `${model.name} was fitted by multiply robust weighting (Han 2014): the ${countOf(m, 'row')} with ${recorded} ` +
      `were weighted by empirical likelihood to stand for all ${formatCount(n)}, using ${listModels(problem)}, with ` +
      `${intervals.text}.`,
    model,
    estimates,
    comparisons: [completeCaseComparison(backend, sample)],
    statistics: { ...weighting.statistics, constraints, ...intervals.statistics },
    exhibits: [
      workingModelTable(study, problem, fit),
      ...weighting.exhibits,
      ...balanceTables(study, weights),
      ...comparatorExhibits(study, [{ label: 'Multiply robust', estimates }, ...comparators]),
    ],
    details: weighting.details,
    warnings: [
      ...(constraints === 0 ? [UNWEIGHTED] : []),
      ...weighting.warnings,
      ...weighting.adjustments,
      ...separationWarnings(study, fit),
      ...intervals.warnings,
    ],
    adjustments: [
      ...droppedColumns(study),
      ...droppedTerms(study, problem),
      ...droppedConstraints(study, problem, fit),
    ],
    notes: [ASSUMPTION],
    fitted,
    rowOutputs: [weightColumn(weights), ...rowOutputs],
  };
}

/** With no gap a propensity model has no fit, and every weight is 1. */
export function describeCompleteData(backend: Backend, study: Study): Findings {
  const { sample, model, seen, recorded } = study;
  const { estimates } = fitOrdinary(backend, sample);
  const { fitted, rowOutputs } = scoringFindings(backend, sample, estimates, sample.predictors);
  return {
    rowsUsed: seen.length,
    exclusions: [],
    account: `${model.name} was fitted to all ${countOf(seen.length, 'row')}, with 95% model-based intervals.`,
    model,
    estimates,
    comparisons: [],
    statistics: { ...describeWeights({ recorded, seen, weights: seen }).statistics, constraints: 0 },
    exhibits: [],
    details: [],
    warnings: [],
    adjustments: [
      'No outcome is missing, so no weights were needed: this is an ordinary fit.',
      ...droppedColumns(study),
    ],
    notes: [],
    fitted,
    rowOutputs: [weightColumn(seen), ...rowOutputs],
  };
}

/** Positivity is judged by the model that finds the smallest chance; with no such model, on the first outcome model's terms. */
function leastFavourableChances(backend: Backend, problem: Problem, { propensities }: Fit): Float64Array {
  if (propensities.length === 0) {
    return fitPropensity(backend, problem.outcomeModels[0], responseIndicator(problem)).probabilities;
  }
  const smallest = (chances: Float64Array): number => chances.reduce((least, chance) => Math.min(least, chance));
  return propensities
    .map(({ probabilities }) => probabilities)
    .reduce((worst, chances) => (smallest(chances) < smallest(worst) ? chances : worst));
}

function listModels({ propensityModels, outcomeModels }: Problem): string {
  return listOf([
    ...(propensityModels.length > 0
      ? [`${countOf(propensityModels.length, 'logistic model')} for being recorded`]
      : []),
    ...(outcomeModels.length > 0 ? [`${countOf(outcomeModels.length, 'model')} for the outcome`] : []),
  ]);
}

function separationWarnings({ workingModels }: Study, { outcomes }: Fit): string[] {
  return workingModels
    .filter(({ kind }) => kind === 'outcome')
    .filter((_, k) => outcomes[k].separated)
    .map(
      ({ label }) =>
        `The ${label.toLowerCase()} predicts some rows perfectly (separation), so it was slightly penalised. ` +
        'Give it fewer columns, or merge rare levels.',
    );
}

function droppedColumns({ constant }: Study): string[] {
  if (constant.length === 0) return [];
  return [`Left out for having the same value in every row: ${quotedList(constant.map(({ name }) => name))}.`];
}

function droppedTerms({ workingModels }: Study, { repeats }: Problem): string[] {
  return workingModels.flatMap(({ label }, index) =>
    repeats[index] > 0
      ? [
          `The ${label.toLowerCase()} lost ${countOf(repeats[index], 'term')} that its rows cannot tell from the others.`,
        ]
      : [],
  );
}

function droppedConstraints({ workingModels }: Study, { terms }: Problem, { constraints }: Fit): string[] {
  return workingModels.flatMap(({ kind, label }, index) => {
    const [name, kept] = [label.toLowerCase(), constraints.kept[index]];
    if (kept === 0) return [`The ${name} adds nothing to the other models, so it does not affect the weights.`];
    if (kind === 'propensity' || kept === terms.length) return [];
    return [
      `Of the ${terms.length} constraints from the ${name}, ${terms.length - kept} repeated others and had no effect.`,
    ];
  });
}
