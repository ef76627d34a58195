import { countOf, formatCount, listOf, quotedList } from '../../common/words';
import type { TableExhibit } from '../../models/exhibit';
import type { Chained, ChainedSettings, ColumnDiagnostics } from '../../models/imputation/chained';
import type { ImputerFindings } from '../../models/imputation/findings';
import { DONORS } from '../../models/imputation/matching';
import type { OmissionReason } from '../../models/imputation/predictors';
import type { ImputationProblem } from '../../models/imputation/problem';
import type { ColumnModel } from '../../models/imputation/working-table';
import { isConstant } from '../../models/regression/collinearity';
import { columnLabel } from '../../table/column';
import { convergenceWarnings, tracePlot } from './traces';

const MODELS: Record<ColumnModel, { name: string; phrase: string }> = {
  pmm: { name: 'Predictive mean matching', phrase: `predictive mean matching with ${DONORS} donors for numbers` },
  norm: { name: 'Bayesian normal regression', phrase: 'Bayesian normal regression for numbers' },
  logistic: { name: 'Logistic regression', phrase: 'logistic regression for binary variables' },
  multinomial: { name: 'Multinomial regression', phrase: 'multinomial regression for unordered categories' },
  'proportional odds': { name: 'Proportional odds', phrase: 'proportional-odds regression for ordered categories' },
  constant: { name: 'Its only observed value', phrase: 'the one observed value for constant variables' },
};

const REASONS: Record<OmissionReason, string> = {
  constant: 'there was next to no variation in the observed rows',
  collinear: 'other columns held the same information in the observed rows (collinearity)',
  'too few rows': 'the observed rows are too few for every predictor, so only the most closely related were kept',
  'too many levels': 'there are too many levels for every predictor, so only the most closely related were kept',
  circular: 'each all but fixes the other. This applies only to rows that lack both',
};

const NOTES = [
  'The imputations assume that values are missing at random, given the columns used. The data cannot confirm that.',
  'Each column is imputed from the main effects of the others. A square, product or ratio is treated as just another column.',
];

const POISSON_NOTE =
  'The imputation models only approximate a Poisson outcome. Strong rate ratios of incomplete predictors can be ' +
  'pulled a little towards 1, and their intervals can cover less than 95%.';

/** What mice says about its own work. */
export function describeChains(
  problem: ImputationProblem,
  { m, iterations }: ChainedSettings,
  { diagnostics }: Chained,
  choseCount: boolean,
): ImputerFindings {
  if (diagnostics.length === 0) {
    const adjustments = [
      'These columns have no gaps, so nothing was imputed and the estimates are those of an ordinary fit.',
    ];
    return { account: 'No value was missing, so every imputation was the observed data.', adjustments };
  }
  const auxiliary = problem.columns.filter(({ part }) => part === 'auxiliary').map(columnLabel);
  const used = Object.entries(MODELS).filter(([id]) => diagnostics.some(({ model }) => model === id));
  const omissions = describeOmissions(problem, diagnostics);
  const constant = diagnostics.filter(({ model }) => model === 'constant').map(({ column }) => column.name);
  return {
    backend: 'wasm',
    account:
      `Missing values were imputed ${m} times by chained equations (${countOf(iterations, 'iteration')}), using ` +
      `${listOf(used.map(([, { phrase }]) => phrase))}. The imputation models included ${included(problem, auxiliary)}.`,
    statistics: { iterations },
    exhibits: [modelTable(diagnostics, !problem.analysis), tracePlot(diagnostics)],
    details: [
      { label: 'Iterations', value: formatCount(iterations) },
      { label: 'Auxiliary columns', value: listOf(auxiliary, 'and', Infinity) || 'None' },
    ],
    warnings: [
      ...convergenceWarnings(diagnostics, iterations),
      ...omissions.warnings,
      ...(constant.length > 0
        ? [`Only one value was ever observed in ${quotedList(constant)}, so every gap there was given that value.`]
        : []),
    ],
    adjustments: [
      ...(choseCount
        ? [`${m} imputations were made: about the percentage of incomplete rows, kept between 20 and 100.`]
        : []),
      ...describeConstants(problem),
      ...omissions.adjustments,
    ],
    notes: problem.analysis?.sample.family === 'poisson' ? [...NOTES, POISSON_NOTE] : NOTES,
  };
}

function included({ analysis, columns }: ImputationProblem, auxiliary: string[]): string {
  const outcome =
    analysis?.sample.family === 'cox' ? ['the event indicator', 'the Nelson-Aalen cumulative hazard'] : ['the outcome'];
  return listOf([
    ...(analysis
      ? ['all predictors', ...outcome]
      : [`the ${countOf(columns.length - auxiliary.length, 'chosen variable')}`]),
    ...(auxiliary.length > 0 ? [`${countOf(auxiliary.length, 'auxiliary variable')} (${auxiliary.join('; ')})`] : []),
  ]);
}

function modelTable(diagnostics: readonly ColumnDiagnostics[], leading: boolean): TableExhibit {
  return {
    kind: 'table',
    title: 'Imputed columns',
    caption: 'Each column with gaps, and the model that drew its values from the other columns.',
    leading,
    columns: [
      { heading: 'Column', format: 'text' },
      { heading: 'Imputed by', format: 'text' },
      { heading: 'Missing', format: 'count' },
      { heading: 'Share', format: 'percent' },
    ],
    rows: diagnostics.map(({ column, model }) => [
      columnLabel(column),
      MODELS[model].name,
      column.missingCount,
      column.missingCount / column.values.length,
    ]),
  };
}

function describeConstants({ columns }: ImputationProblem): string[] {
  const names = columns.filter(isConstant).map(({ name }) => name);
  return names.length > 0 ? [`Constant, and so not used to impute other columns: ${quotedList(names)}.`] : [];
}

/** A sentence per reason. A link that is cut between two columns of the analysis model biases it, so that is a warning. */
function describeOmissions(
  { columns, analysis }: ImputationProblem,
  diagnostics: readonly ColumnDiagnostics[],
): { warnings: string[]; adjustments: string[] } {
  const inModel = new Set(analysis ? columns.filter(({ part }) => part !== 'auxiliary').map(({ name }) => name) : []);
  const links = diagnostics.flatMap(({ column: { name: target }, omitted }) =>
    [...omitted].map(([predictor, reason]) => ({
      target,
      predictor,
      reason,
      biases: reason !== 'circular' && inModel.has(target) && inModel.has(predictor),
    })),
  );
  const sentences = (biases: boolean): string[] =>
    Object.entries(REASONS).flatMap(([reason, why]) => {
      const found = links.filter((link) => link.reason === reason && link.biases === biases);
      if (found.length === 0) return [];
      const [targets, predictors] = (['target', 'predictor'] as const).map((side) =>
        quotedList([...new Set(found.map((link) => link[side]))], side === 'target' ? 'or' : 'and'),
      );
      const effect = biases ? ' That can pull their estimates towards no association.' : '';
      return [`In imputing ${targets}, some or all terms of ${predictors} were left out: ${why}.${effect}`];
    });
  return { warnings: sentences(true), adjustments: sentences(false) };
}
