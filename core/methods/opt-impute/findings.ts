import { countOf, formatCount, quotedList } from '../../common/words';
import type { Findings } from '../../models/findings';
import type { RecoveryFindings } from '../../models/imputation/hide-and-recover';
import { singleImputationFindings } from '../../models/imputation/single';
import { isFactor, type Column } from '../../table/column';
import { describeModel, describeStart } from './candidates';
import { consensusOf, memberColumns } from './ensemble';
import { candidateTable, costTrace } from './exhibits';
import { MOST_NEIGHBOUR_ROWS } from './neighbours';
import { lowersCost } from './optimise';
import { choosesModel, type Settings } from './options';
import type { Run } from './runs';
import { MOST_VALIDATION_ROWS, type Choice } from './search';
import { MOST_TRAINING_ROWS } from './svm-dual';
import { holdsWholeNumbers, varies } from './table';

export interface Outcome {
  columns: readonly Column[];
  settings: Settings;
  choice: Choice;
  /** One, or the members of an ensemble. */
  runs: Run[];
  recovery: RecoveryFindings;
}

const ENSEMBLE_WARNING =
  "This is a prediction ensemble, not multiple imputation: do not pool its tables by Rubin's rules. Optimising removes " +
  'the noise that those rules need, and in simulations their 95% intervals fell well short of that coverage. Fit a ' +
  'model to each table and average its predictions. For estimates with intervals, use multiple imputation (MICE).';

const NOTES = [
  'The method has no model of why values are missing. Validation on cells hidden at random cannot reveal bias under MNAR.',
  'If the table will be used to assess a prediction model, leave the outcome out of the columns here.',
  'Departures from the paper: chained ridge regression replaces Bayesian PCA as a start, and trees are grown ' +
    "greedily. The paper's own figures for trees come from ridge regression.",
];

export function describeOutcome(outcome: Outcome): Findings {
  const { columns, settings, choice, runs, recovery } = outcome;
  const [{ model, start, score }] = choice.ranked;
  const isEnsemble = settings.variant === 'ensemble';
  const name = describeModel(model);
  const iterations = Math.max(...runs.map(({ costs }) => costs.length));
  const converged = runs.every((run) => run.converged);
  const cells = columns.reduce((total, { missingCount }) => total + missingCount, 0);
  const chosen =
    choice.by === 'nothing' ? '' : ` It had the lowest ${choice.by} of ${countOf(choice.ranked.length, 'candidate')}.`;
  const tables = countOf(runs.length, 'table');
  const [overall, ...byColumn] = recovery.exhibits;

  return singleImputationFindings(columns, consensusOf(columns, runs), {
    backend: 'wasm',
    headline:
      `${countOf(cells, 'missing value')} ${cells === 1 ? 'was' : 'were'} filled in ` +
      `${isEnsemble ? `by a prediction ensemble of ${tables}, which gives no valid intervals` : 'once, with a best guess'}. ` +
      `Model: ${name}.`,
    account:
      'Missing values were imputed by optimisation (Bertsimas, Pawlowski and Zhuo 2018), alternating between fitting a ' +
      `model and updating the gaps. The model was: ${name}.${chosen}` +
      (isEnsemble
        ? ` It was optimised from each of ${tables} drawn by chained equations, as a prediction ensemble.`
        : ''),
    statistics: {
      iterations,
      ...(!isEnsemble && { cost: runs[0].costs.at(-1) ?? 0 }),
      ...(choice.baseline !== undefined && { validationError: score, validationErrorOfMean: choice.baseline }),
      ...recovery.statistics,
    },
    exhibits: [
      ...(overall ? [overall] : []),
      ...candidateTable(choice, settings),
      ...byColumn,
      ...costTrace(model, runs),
    ],
    details: [
      { label: 'Model', value: name },
      { label: 'Start', value: isEnsemble ? `${tables} drawn by chained equations` : describeStart(start) },
      { label: 'Iterations', value: `${iterations} (${converged ? 'settled' : 'the limit'})` },
    ],
    warnings: [
      ...(isEnsemble ? [ENSEMBLE_WARNING] : []),
      ...(!converged && lowersCost(model)
        ? [
            `The cost was still falling after ${countOf(iterations, 'iteration')}. Raise the limit (option "iterations").`,
          ]
        : []),
      ...recovery.warnings,
    ],
    adjustments: adjustmentsOf(outcome),
    notes: [
      ...(isEnsemble
        ? [
            'An export fills each gap with the mean or commonest level of the tables, and adds each table as ' +
              '".member1.NAME", ".member2.NAME" and so on.',
          ]
        : []),
      ...(choice.by === 'nothing'
        ? []
        : [
            '"Hide and recover" hid a fresh tenth of the values and reran the chosen candidate without choosing ' +
              'again, which can flatter it slightly.',
          ]),
      ...NOTES,
    ],
    rowOutputs: isEnsemble ? memberColumns(columns, runs) : [],
  });
}

function adjustmentsOf({ columns, settings, choice }: Outcome): string[] {
  const rows = columns[0].values.length;
  const [{ model }] = choice.ranked;
  const filled = columns.filter((column) => column.missingCount > 0 && varies(column));
  const [constant, whole] = [columns.filter((column) => !varies(column)), filled.filter(holdsWholeNumbers)].map(
    (some) => quotedList(some.map(({ name }) => name)),
  );
  const isSampled =
    model.kind === 'radial' && !model.trainOnImputed
      ? filled.some(({ missingCount }) => rows - missingCount > MOST_TRAINING_ROWS)
      : (model.kind === 'radial' || model.kind === 'linear') && rows > MOST_TRAINING_ROWS;
  return [
    constant && `Only one value is observed in ${constant}: it filled any gaps there, and predicted nothing else.`,
    filled.some((column) => !isFactor(column)) && "Imputed numbers were kept within each column's observed range.",
    whole && `Imputed values of ${whole} were rounded, since all observed ones are whole numbers.`,
    model.kind === 'knn' &&
      model.k < (settings.k ?? (choosesModel(settings) ? 0 : 10)) &&
      `The number of neighbours was lowered to ${model.k}, all the other rows.`,
    choice.by === 'validation error' &&
      rows > MOST_VALIDATION_ROWS &&
      `The candidates were ranked on ${formatCount(MOST_VALIDATION_ROWS)} rows drawn at random; the best was then run on all rows.`,
    choice.by === 'nothing' &&
      choosesModel(settings) &&
      'Too few values are observed to rank the candidates, so the first was used.',
    isSampled &&
      `Each support vector machine was trained on at most ${formatCount(MOST_TRAINING_ROWS)} rows, drawn at random.`,
    rows > MOST_NEIGHBOUR_ROWS &&
      `Nearest neighbours were not tried: they take up to ${formatCount(MOST_NEIGHBOUR_ROWS)} rows.`,
  ].filter((sentence): sentence is string => Boolean(sentence));
}
