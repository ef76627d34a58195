import type { Progress } from '../../common/progress';
import { countOf, formatCount, formatPercent, formatSignificant, quotedList } from '../../common/words';
import type { Backend } from '../../compute/backend';
import type { Random } from '../../compute/random';
import { completeRows } from '../../table/column';
import { renumberRows, type Imputation } from '../../table/filled-gaps';
import type { Findings } from '../findings';
import { fitPooled } from '../pooling/pooled-fit';
import { precisionTable, precisionWarnings } from '../pooling/precision';
import { completeCaseComparison } from '../regression/ordinary-fit';
import { distinctValues } from '../regression/response';
import { describeHazardsTests } from '../survival/hazards-findings';
import { testProportionalHazards, type HazardsTest } from '../survival/proportional-hazards';
import { observedAgainstImputed } from './exhibits';
import type { ImputationProblem } from './problem';

/** What an imputer has to say for itself. Its `account` tells how the imputations were made. */
export type ImputerFindings = Pick<Findings, 'account'> &
  Partial<Pick<Findings, 'backend' | 'statistics' | 'exhibits' | 'details' | 'warnings' | 'adjustments' | 'notes'>>;

/** The backend is asked for only if there is a model to fit. */
interface Context {
  readonly backend: Backend;
  random: Random;
  progress: Progress;
}

const LARGE_DISPERSION = 1.5;
/** The share of the progress bar that is left to the imputer. */
export const IMPUTING_SHARE = 0.75;

/** From any method's imputations of `problem.columns` to its findings: the pooled fit, its precision, and the checks. */
export function imputationFindings(
  problem: ImputationProblem,
  imputations: readonly Imputation[],
  imputer: ImputerFindings,
  context: Context,
): Findings {
  const { columns, rows, rowCount, analysis } = problem;
  const incomplete = columns.filter(({ missingCount }) => missingCount > 0);
  for (const { name, missingCount } of incomplete) {
    const fills = imputations.map((imputation) => imputation.find((filled) => filled.name === name)?.fills);
    if (fills.every((values) => values?.length === missingCount && !values.includes(NaN))) continue;
    throw new Error(`"${name}" was left unimputed`);
  }

  const m = imputations.length;
  const rowsUsed = columns[0].values.length;
  const cells = incomplete.reduce((total, { missingCount }) => total + missingCount, 0);
  const own = analysis ? pooledFindings(analysis, imputations, context) : fillingFindings(problem, cells, m);
  const exported = inFileCoding(problem, imputations, context.random);
  const joined = <Key extends 'exhibits' | 'details' | 'warnings' | 'adjustments' | 'notes'>(
    key: Key,
    between: Findings[Key] = [],
  ): Findings[Key] => [...(own[key] ?? []), ...between, ...(imputer[key] ?? [])] as Findings[Key];
  const incompleteRows = rowsUsed - completeRows(columns).length;

  return {
    estimates: [],
    comparisons: [],
    ...own,
    ...(imputer.backend && { backend: imputer.backend }),
    rowsUsed,
    exclusions: rowsUsed < rowCount ? [{ reason: 'time or event missing', rows: rowCount - rowsUsed }] : [],
    account: `${imputer.account} ${own.account}`.trim(),
    statistics: { imputations: m, imputedCells: cells, ...own.statistics, ...imputer.statistics },
    exhibits: joined('exhibits', observedAgainstImputed(columns, imputations)),
    details: joined('details', [
      { label: 'Imputations', value: formatCount(m) },
      {
        label: 'Rows with an imputed value',
        value: `${formatCount(incompleteRows)} (${formatPercent(incompleteRows / rowsUsed)})`,
      },
    ]),
    warnings: joined('warnings'),
    adjustments: joined('adjustments', exported.adjustments),
    notes: joined('notes'),
    rowOutputs: [],
    ...(cells > 0 && { imputations: rows ? renumberRows(exported.imputations, rows) : exported.imputations }),
  };
}

type Part = Partial<Findings> & Pick<Findings, 'account'>;

function fillingFindings({ columns }: ImputationProblem, cells: number, m: number): Part {
  const filled = columns.filter(({ missingCount }) => missingCount > 0).length;
  return {
    headline:
      `${countOf(cells, 'missing value')} in ${countOf(filled, 'column')} ${cells === 1 ? 'was' : 'were'} imputed ` +
      `${countOf(m, 'time')}, each time by random draws.`,
    account: '',
    notes: [
      "Analyse each imputation and pool the results by Rubin's rules. One imputation alone, or their average, gives " +
        'intervals that are too narrow. Every column of that analysis, its outcome too, must be among those used here.',
    ],
  };
}

function pooledFindings(
  { sample, model }: NonNullable<ImputationProblem['analysis']>,
  imputations: readonly Imputation[],
  { backend, progress }: Context,
): Part {
  const report = (fraction: number): void =>
    progress(IMPUTING_SHARE + (1 - IMPUTING_SHARE) * fraction, 'Fitting the model to each imputation');
  const tests: (HazardsTest | undefined)[][] = [];
  const { estimates, meanStatistics } = fitPooled(backend, sample, imputations, report, (completed, own) => {
    if (completed.family === 'cox') tests.push(testProportionalHazards(backend, completed, own));
  });
  const { dispersion = 1, residualDf, events } = meanStatistics;
  const warnings = precisionWarnings(estimates, imputations.length);
  if (dispersion > LARGE_DISPERSION) {
    warnings.push(
      `The counts are overdispersed: their variance is ${formatSignificant(dispersion, 2)} times that of a Poisson ` +
        'model, so the pooled intervals are too narrow.',
    );
  }
  const isCox = sample.family === 'cox';
  const hazards = isCox ? describeHazardsTests(sample.predictors, tests) : { exhibits: [], warnings: [], notes: [] };
  return {
    model,
    estimates,
    comparisons: [completeCaseComparison(backend, sample)],
    account:
      `${model.name} was fitted to each completed data set of ${countOf(sample.outcome.values.length, 'row')}, and the ` +
      "estimates were pooled by Rubin's rules, with 95% intervals on Barnard-Rubin degrees of freedom.",
    statistics: {
      completeDataDf: residualDf,
      largestFmi: Math.max(...estimates.map(({ fmi }) => fmi)),
      ...(isCox && { events }),
    },
    exhibits: [...hazards.exhibits, precisionTable(estimates)],
    details: [
      ...(isCox ? [{ label: 'Events', value: formatCount(events) }] : []),
      { label: 'Intervals', value: "95% t, by Rubin's rules with Barnard-Rubin degrees of freedom" },
      { label: 'Models fitted with', value: backend.name === 'tensorflow' ? 'Native TensorFlow' : 'Plain JavaScript' },
    ],
    warnings: [...warnings, ...hazards.warnings],
    notes: hazards.notes,
  };
}

/** An outcome that was imputed as event or not goes back to the file's own values. */
function inFileCoding(
  { analysis }: ImputationProblem,
  imputations: readonly Imputation[],
  random: Random,
): { imputations: Imputation[]; adjustments: string[] } {
  const [coded, source] = [analysis?.sample.outcome, analysis?.source];
  if (!coded || !source || coded === source || source.missingCount === 0) {
    return { imputations: [...imputations], adjustments: [] };
  }
  const [others, events] = [0, 1].map((code) => source.values.filter((_, row) => coded.values[row] === code));
  // A linear model of a yes/no outcome can be imputed with any number.
  const decode = (value: number): number => (value >= 0.5 ? events[0] : others[random.integer(others.length)]);
  const message =
    `${quotedList([source.name])} was imputed as event or no event. In an export, an imputed "no event" takes one of ` +
    'the other values at random, as often as each was observed.';
  return {
    imputations: imputations.map((imputation) =>
      imputation.map((filled) =>
        filled.name === source.name ? { ...filled, fills: filled.fills.map(decode) } : filled,
      ),
    ),
    adjustments: distinctValues(others, 2).length > 1 ? [message] : [],
  };
}
