import { countOf, formatCount, formatPercent, formatSignificant, listOf, quotedList } from '../../common/words';
import type { Backend } from '../../compute/backend';
import { sum } from '../../compute/vector';
import { inColumnOrder, originalCoefficients } from '../estimates';
import type { Estimate, Findings } from '../findings';
import { completeCaseComparison } from '../regression/ordinary-fit';
import { MOST_COPIES } from './copies';
import { labelsOf, namesIn, selectionExhibits } from './exhibits';
import type { FitSettings, JointFit } from './fit';
import type { Study } from './study';

/** In standard errors. */
const LARGE_DISTANCE = 0.5;

/** What both joint models report. Each method adds its own exhibits, figures and predictions. */
export function jointFindings(
  backend: Backend,
  study: Study,
  settings: FitSettings,
  fit: JointFit,
): Omit<Findings, 'rowOutputs'> {
  const { selection, saem, em, sampledRows } = fit;
  const { layout } = fit.model;
  const rowsUsed = study.rows.length;
  const blank = study.chosen[0].values.length - rowsUsed;
  const withoutOutcome = study.outcome.missingCount;
  const missingCells = sum(study.predictors.map(({ missingCount }) => missingCount));
  const selected = selection && namesIn(selection.best[0], study);
  const iterations = saem ? saem.path.length : em.trace.length - 1;
  const saemDistance = saem && sampledRows === 0 ? distanceFromExact(fit) : undefined;
  const published = settings.standardErrors === 'published';

  const present = (estimates: Estimate[]): Estimate[] =>
    inColumnOrder(estimates, study.chosen).map((one) =>
      one.column !== undefined && study.logged.includes(one.column) ? { ...one, term: `log2(${one.term})` } : one,
    );
  const completeCases = completeCaseComparison(backend, study.sample);

  return {
    rowsUsed,
    exclusions: blank > 0 ? [{ reason: 'outcome and every predictor missing', rows: blank }] : [],
    account:
      `${study.model.name} was fitted to ${countOf(rowsUsed, 'row')} by maximum likelihood, with ` +
      `${saem ? 'stochastic approximation EM' : 'the EM algorithm'}. ${describePredictorModel(fit)}` +
      `The 95% Wald intervals come from the observed information${published ? ' of the coefficients alone' : ''}.`,
    model: study.model,
    estimates: present(fit.estimates),
    comparisons: [{ ...completeCases, estimates: present(completeCases.estimates) }],
    statistics: {
      logLikelihood: fit.logLikelihood,
      bic: fit.bic,
      iterations,
      rowsWithoutOutcome: withoutOutcome,
      ...(selection && { selectedBic: fit.bic + selection.best[0].score - selection.full.score }),
      ...(saemDistance !== undefined && { saemDistance }),
    },
    ...(selected && { selected }),
    exhibits: selectionExhibits(fit, study),
    details: [
      {
        label: 'Missing predictor values',
        value: `${formatCount(missingCells)} (${formatPercent(missingCells / (rowsUsed * study.predictors.length), 1)})`,
      },
      ...(withoutOutcome > 0
        ? [
            {
              label: 'Rows without an outcome',
              value: `${formatCount(withoutOutcome)}, used only to model the predictors`,
            },
          ]
        : []),
      {
        label: 'Algorithm',
        value:
          `${saem ? 'SAEM' : 'Exact EM'}, ${countOf(iterations, 'iteration')}` +
          (saemDistance === undefined ? '' : `; within ${saemDistance.toFixed(2)} standard errors of exact EM`),
      },
      {
        label: 'Log-likelihood',
        value: `${formatSignificant(fit.logLikelihood, 6)}, of the outcome and predictors together`,
      },
      ...(selected ? [{ label: 'Kept by BIC', value: listOf(labelsOf(selected, study)) || 'No predictor' }] : []),
    ],
    warnings: [
      ...(em.converged ? [] : [NOT_CONVERGED]),
      ...(saemDistance !== undefined && saemDistance > LARGE_DISTANCE
        ? [`SAEM ended ${saemDistance.toFixed(1)} standard errors from the maximum. Use exact EM instead.`]
        : []),
      ...(published && missingCells > 0 ? [PUBLISHED_ERRORS] : []),
      ...(sampledRows > 0 ? [sampled(sampledRows)] : []),
    ],
    adjustments: [
      ...(study.logged.length > 0
        ? [`${quotedList(study.logged)} entered as logarithms to base 2, so that one unit is a doubling.`]
        : []),
      ...(sampledRows > 0 && settings.algorithm !== 'saem' ? ['SAEM was used in place of exact EM.'] : []),
      ...(!selection && settings.selection === 'auto' ? [NO_SEARCH] : []),
    ],
    notes: [
      'This method assumes MAR: that the gaps depend only on the outcome and predictors that were recorded. The data ' +
        'cannot confirm that.',
      ...(layout.numbers > 0
        ? ['The intervals are for large samples, and take the numbers with gaps to be normal.']
        : []),
    ],
  };
}

function describePredictorModel({ model: { layout } }: JointFit): string {
  const parts = [
    ...(layout.numbers > 0 ? ['incomplete numeric predictors as jointly normal'] : []),
    ...(layout.factors.length > 0 ? ['incomplete categorical predictors by multinomial logistic regressions'] : []),
  ];
  return parts.length > 0 ? `It modelled ${listOf(parts)}, given any complete ones. ` : '';
}

function distanceFromExact({ estimates, em, model, scaling }: JointFit): number {
  const exact = originalCoefficients(model.layout.terms, scaling, em.parameters.slice(0, estimates.length));
  return Math.max(...estimates.map(({ estimate, se = NaN }, position) => Math.abs(estimate - exact[position]) / se));
}

const NOT_CONVERGED =
  'EM did not converge, so these estimates may not be the best fit. The data say very little about some predictors: ' +
  'remove those with the most gaps.';

const PUBLISHED_ERRORS =
  "These standard errors take the predictors' model as known, as in the paper, and are too small when much is missing.";

const NO_SEARCH =
  'No search by BIC was made, since it would be slow for a model of this size. To make one, set "Choose predictors by ' +
  'BIC" to Always (under Advanced; option "selection").';

function sampled(rows: number): string {
  return (
    `In ${countOf(rows, 'row')} the missing categories can be filled in more than ${MOST_COPIES} ways, so these were ` +
    'sampled. Estimates, intervals, BIC and predictions are approximate: run again with another seed to see by how much.'
  );
}
