import { warning, type Problem } from '../../common/refusal';
import { countOf, formatCount, formatPercent, formatSignificant } from '../../common/words';
import { checkRegression, describeLostLevels } from '../../models/regression/checks';
import { fitOrdinary } from '../../models/regression/ordinary-fit';
import { prepareModel } from '../../models/regression/prepare-model';
import { completeSample, responseColumns } from '../../models/regression/sample';
import { scoreRows, scoringFindings } from '../../models/regression/scoring';
import { describeHazardsTests } from '../../models/survival/hazards-findings';
import { testProportionalHazards } from '../../models/survival/proportional-hazards';
import { completeRows, MODEL_TYPES } from '../../table/column';
import { designCopies } from '../memory';
import { defineMethod } from '../method';
import { MODEL_OPTIONS, RESPONSE_ROLES } from '../regression-options';
import { adviseCompleteCase } from './advise';

const CONDITION =
  'A complete-case fit is unbiased here only if, among patients with the same predictors, having a gap is unrelated ' +
  'to the outcome.';

const LARGE_LOSS = 0.25;
const LARGE_DISPERSION = 1.5;

const STATISTIC_LABELS: Record<string, string> = {
  rSquared: 'R²',
  residualSd: 'Residual SD',
  deviance: 'Deviance',
  dispersion: 'Dispersion',
  logLikelihood: 'Log-likelihood',
};

export const completeCase = defineMethod({
  id: 'complete-case',
  title: 'Complete-case analysis',
  summary: 'Fits an ordinary regression to the rows that have no gap in the chosen columns, and discards the rest.',
  citation: 'Little and Rubin (2019), Statistical Analysis with Missing Data, chapter 3',
  questions: ['regression', 'survival'],
  standing: 'established',
  mechanisms: ['mcar'],
  conditions: { mar: CONDITION, mnar: CONDITION },
  roles: { ...RESPONSE_ROLES, predictors: { types: MODEL_TYPES } },
  options: MODEL_OPTIONS,
  advise: adviseCompleteCase,
  memory: (size) => ({ once: designCopies(size, 6), perThread: 0 }),

  check({ columns, options }) {
    const { sample: all } = prepareModel(columns, options);
    const sample = completeSample(all);
    return [
      ...checkRegression(sample, 'complete row', 't'),
      ...checkLoss(all.outcome.values.length, sample.outcome.values.length),
    ];
  },

  run({ columns, options }, { backend, progress }) {
    progress(0, 'Fitting the model');
    const { predictors } = columns;
    const { sample: all, model } = prepareModel(columns, options);
    const sample = completeSample(all);
    const withOutcome = completeRows(responseColumns(all)).length;
    const { estimates, statistics } = fitOrdinary(backend, sample);
    const rowsUsed = sample.outcome.values.length;
    const intervals = sample.family === 'linear' ? 't' : 'Wald';
    const hazards =
      sample.family === 'cox'
        ? describeHazardsTests(predictors, [testProportionalHazards(backend, sample, estimates)])
        : undefined;

    return {
      rowsUsed,
      exclusions: [
        { reason: 'outcome missing', rows: all.outcome.values.length - withOutcome },
        { reason: 'a predictor missing', rows: withOutcome - rowsUsed },
      ].filter((exclusion) => exclusion.rows > 0),
      account:
        `${model.name} was fitted to the ${countOf(rowsUsed, 'row')} with no missing value in the outcome or the ` +
        `predictors (complete-case analysis), with 95% ${intervals} intervals.`,
      model,
      estimates,
      comparisons: [],
      statistics,
      exhibits: hazards?.exhibits ?? [],
      details: [
        ...('events' in statistics ? [{ label: 'Events', value: formatCount(statistics.events) }] : []),
        ...Object.entries(STATISTIC_LABELS)
          .filter(([name]) => name in statistics)
          .map(([name, label]) => ({ label, value: formatSignificant(statistics[name], 4) })),
        { label: 'Intervals', value: `95% ${intervals}, from model-based standard errors` },
      ],
      warnings:
        statistics.dispersion > LARGE_DISPERSION ? [overdispersion(statistics.dispersion)] : (hazards?.warnings ?? []),
      adjustments: describeLostLevels(predictors, sample.predictors),
      notes: hazards?.notes ?? [],
      ...(sample.family === 'cox' ? { rowOutputs: [] } : scoringFindings(backend, sample, estimates, predictors)),
    };
  },

  apply: scoreRows,
});

function checkLoss(rowsRead: number, rowsUsed: number): Problem[] {
  const lost = rowsRead - rowsUsed;
  if (lost <= LARGE_LOSS * rowsRead) return [];
  return [
    warning(
      `A complete-case fit discards ${countOf(lost, 'row')} (${formatPercent(lost / rowsRead)}). ` +
        'Compare it with a method that uses them.',
    ),
  ];
}

function overdispersion(dispersion: number): string {
  return (
    `The counts vary ${formatSignificant(dispersion, 2)} times as much as a Poisson model allows, so these intervals ` +
    'are too narrow and the p-values too small. Richardson-SGD gives robust intervals.'
  );
}
