import type { Backend } from '../../compute/backend';
import { inColumnOrder, originalCoefficients, toEstimates } from '../../models/estimates';
import type { Findings } from '../../models/findings';
import { completeCaseComparison } from '../../models/regression/ordinary-fit';
import { scoringFindings } from '../../models/regression/scoring';
import { weightColumn } from '../../models/weighting/used-rows';
import { describeWeights } from '../../models/weighting/weight-findings';
import type { Column } from '../../table/column';
import { evidencePlot, fitTable, nullTable, residualPlot, termTable } from './exhibits';
import type { Intervals } from './intervals';
import type { Study } from './study';
import type { Analysis, Tests } from './tests';
import { accountOf, adjustmentsOf, chanceSource, headlineOf, misfitWarnings, NOTES } from './words';

const LEAST_CHANCE = 0.02;
const ONLY_THE_TEST =
  'The test needs only the model without the tested predictors, but with them there is nothing to show.';

/** `predictors` are the analyst's, in their order and over all rows of the file. */
export function describeTests(
  backend: Backend,
  study: Study,
  predictors: Column[],
  { analysis, intervals, tests: found }: { analysis: Analysis; intervals?: Intervals; tests: Tests },
): Findings {
  const { used, block, seen, recorded, options } = study;
  const { problem, weighting, whyNoWhole } = analysis;
  const tests = inAnalystsOrder(found, predictors);
  const weights = describeWeights({ ...weighting, recorded, seen, positivity: { least: LEAST_CHANCE, among: 'all' } });
  const regression = describeRegression(backend, study, predictors, analysis, intervals);
  const isChosen = Boolean(options.tested?.length);

  return {
    rowsUsed: seen.length,
    exclusions: used.exclusions,
    headline: headlineOf(study, tests),
    account: accountOf(study, problem, tests),
    ...regression,
    statistics: { ...weights.statistics, ...statisticsOf(tests, isChosen) },
    exhibits: [
      termTable(study, tests.terms),
      ...fitTable(study, tests),
      ...(isChosen ? [nullTable(problem, tests.terms)] : []),
      ...residualPlot(study, analysis, tests),
      ...evidencePlot(tests),
      ...weights.exhibits,
    ],
    details: [
      ...(block.length > 0 ? [{ label: 'Chance of being complete', value: chanceSource(study, problem) }] : []),
      ...weights.details,
      ...(intervals ? [{ label: 'Intervals', value: intervals.text }] : []),
    ],
    warnings: [
      ...(whyNoWhole ? [`${ONLY_THE_TEST} ${whyNoWhole.message}`] : []),
      ...misfitWarnings(study, tests),
      ...weights.warnings,
      ...(intervals?.warnings ?? []),
    ],
    adjustments: adjustmentsOf(study, tests),
    notes: NOTES,
    rowOutputs: [weightColumn(weighting.weights, used), ...regression.rowOutputs],
  };
}

function describeRegression(
  backend: Backend,
  { sample, model, block }: Study,
  predictors: Column[],
  { problem: { design, scaling }, whole }: Analysis,
  intervals?: Intervals,
): Pick<Findings, 'model' | 'estimates' | 'comparisons' | 'fitted' | 'rowOutputs'> {
  if (!whole) return { estimates: [], comparisons: [], rowOutputs: [] };
  const coefficients = originalCoefficients(design.terms, scaling, whole.coefficients);
  const estimates = inColumnOrder(toEstimates(design.terms, coefficients, intervals?.standardErrors), predictors);
  const completeCases = block.length > 0 ? [completeCaseComparison(backend, sample)] : [];
  return {
    model,
    estimates,
    comparisons: completeCases.map((fit) => ({ ...fit, estimates: inColumnOrder(fit.estimates, predictors) })),
    ...scoringFindings(backend, sample, estimates, predictors),
  };
}

function inAnalystsOrder(tests: Tests, predictors: Column[]): Tests {
  const place = (column?: Column): number =>
    column ? predictors.findIndex(({ name }) => name === column.name) : predictors.length;
  return {
    ...tests,
    terms: tests.terms.toSorted((first, second) => place(first.columns[0]) - place(second.columns[0])),
    fit: tests.fit.toSorted((first, second) => place(first.column) - place(second.column)),
  };
}

/** Named `TEST.FIGURE`, or `TEST.FIGURE:COLUMN` where there is a test for each column. */
function statisticsOf({ terms, fit }: Tests, isChosen: boolean): Record<string, number> {
  const entries = (test: string, figures: Record<string, number | undefined>, column?: Column): [string, number][] =>
    Object.entries(figures).flatMap(([figure, value]) =>
      value === undefined ? [] : [[`${test}.${figure}${column ? `:${column.name}` : ''}`, value]],
    );
  return Object.fromEntries([
    ...terms.flatMap(({ columns, statistic, df, pValue, completeCases }) =>
      entries(
        'terms',
        { statistic, df, pValue, completeCasePValue: completeCases?.pValue },
        isChosen ? undefined : columns[0],
      ),
    ),
    ...fit.flatMap(({ column, statistic, df, pValue, dataDriven, adjusted }) =>
      entries(
        column ? 'curvature' : 'general',
        { statistic, df, pValue, dataDrivenPValue: dataDriven, adjustedPValue: adjusted },
        column,
      ),
    ),
  ]);
}
