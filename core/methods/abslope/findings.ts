import { countOf, formatSignificant, listOf } from '../../common/words';
import { mean } from '../../compute/vector';
import { INTERCEPT } from '../../models/design-matrix';
import { inColumnOrder, originalCoefficients, toEstimates } from '../../models/estimates';
import type { Estimate, Findings } from '../../models/findings';
import { formatRate, present, rowAccount, selectionHeadline } from '../../models/selection/words';
import { columnLabel, type Column } from '../../table/column';
import { checkGroups, checksCorrelations } from './check';
import { exhibitsOf, isDoubtful, rankTerms, type Run } from './exhibits';
import { MOST_ITERATIONS } from './fit';
import { VARIANTS } from './options';
import { fittedTerms, predictionFindings } from './predict';

/** The paper's control slips at 60 signals in 500 rows. */
const MOST_SIGNALS_PER_ROW = 0.1;

export function describeRun(run: Run, columns: { outcome: Column; predictors: Column[] }): Findings {
  const { sample, options, fit, heldOut } = run;
  const { candidates, terms, rows, outcomeScale } = sample;
  const chosen = rankTerms(fit).filter((j) => fit.selected[j]);
  const selected = [...new Set(chosen.flatMap((j) => candidates.filter(({ positions }) => positions.includes(j))))];
  const [iterations, sigma] = [fit.trace.length - 1, fit.sigma * outcomeScale];
  const doubtful = chosen.filter((j) => isDoubtful(fit, j)).map((j) => `“${terms[j].label}”`);
  const target = formatRate(options.fdr);
  return {
    ...rowAccount(sample, columns.outcome),
    headline: selectionHeadline(candidates.length, sample, columnLabel(sample.outcome), selected),
    account:
      `Variables were selected from ${candidates.length} in ${countOf(rows.length, 'row')} by adaptive Bayesian SLOPE ` +
      `(${VARIANTS[options.variant]}), with the predictors modelled as jointly normal and a target false discovery rate of ${target}.` +
      (heldOut
        ? ` Prediction error was estimated by ${options.folds}-fold cross-validation of the whole procedure.`
        : ''),
    estimates: inColumnOrder(estimatesOf(run), columns.predictors),
    comparisons: [],
    selected: selected.map(({ column }) => column.name),
    statistics: {
      terms: terms.length,
      selectedTerms: chosen.length,
      sigma,
      iterations,
      ...(heldOut && { heldOutRmse: Math.sqrt(heldOut.error) * outcomeScale }),
    },
    exhibits: exhibitsOf(run),
    details: [
      { label: 'Variant', value: `${VARIANTS[options.variant]}, ${countOf(iterations, 'iteration')}` },
      { label: 'Target false discovery rate', value: target },
      { label: 'Noise SD', value: formatSignificant(sigma) },
    ],
    warnings: present([
      doubtful.length > 0 &&
        `Selected, but with an inclusion probability under a half, and so in doubt: ${listOf(doubtful)}.`,
      !fit.converged &&
        `The fit had not settled within its limit of ${MOST_ITERATIONS} iterations, so borderline variables may ` +
          'be in or out by chance. Compare with another variant (under Advanced; option "variant").',
      chosen.length > MOST_SIGNALS_PER_ROW * rows.length &&
        `${countOf(chosen.length, 'term')} were selected from only ${countOf(rows.length, 'row')}. With so many, ` +
          'the false discovery rate can be twice its target or more.',
      heldOut !== undefined &&
        chosen.length > 0 &&
        heldOut.error >= heldOut.baseline &&
        'The selection predicted held-out rows no better than the mean did, so it may be noise.',
      ...(checksCorrelations(sample) ? [] : checkGroups(run.groups).map(({ message }) => message)),
    ]),
    adjustments: sample.adjustments,
    notes: present([
      `The false discovery rate of ${target} is a target, not a guarantee. It rests on simulations, and is ` +
        'exceeded where predictors are highly correlated or many of them matter.',
      'The method assumes a linear model, roughly normal predictors, and gaps that depend only on what was ' +
        'recorded (MAR). The coefficients are those of a selected model, and have no standard errors.',
      options.variant === 'corrected' &&
        'The variance correction goes beyond the paper. SLOBE as published treats filled values as data, and ' +
          'misses its target badly in tables with many rows and many gaps.',
    ]),
    ...predictionFindings(sample, fit),
  };
}

function estimatesOf({ sample, fit }: Run): Estimate[] {
  const intercept = { name: INTERCEPT, label: 'Intercept', centre: 0, scale: 1 };
  const scaling = { centre: mean(sample.outcome.values), scale: sample.outcomeScale };
  const coefficients = originalCoefficients(
    [intercept, ...fittedTerms(sample, fit)],
    scaling,
    Float64Array.from([0, ...fit.coefficients]),
  );
  const terms = sample.terms.map((term, j) => ({
    ...term,
    scale: (term.scale * fit.scales[j]) / Math.sqrt(sample.rows.length - 1),
  }));
  return toEstimates([intercept, ...terms], coefficients).filter((_, place) => place === 0 || fit.selected[place - 1]);
}
