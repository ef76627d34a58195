import { multiplyVector } from '../../compute/dense';
import { identity, rowOf, type Matrix } from '../../compute/matrix';
import { mean, valuesAt } from '../../compute/vector';
import type { Term } from '../../models/design-matrix';
import type { Findings } from '../../models/findings';
import { drawFolds, pickRows, rowsOutside } from '../../models/penalised/path';
import { scoreRows, type Scorer } from '../../models/regression/scoring';
import { modelInput, outputColumn } from '../../models/row-outputs';
import { fillGaps, gapGroups, inverseOf } from '../../models/selection/gaps';
import { poolLevels } from '../../models/selection/levels';
import type { Sample } from '../../models/selection/sample';
import { isFactor, takeRows, type Column } from '../../table/column';
import type { RunContext } from '../method';
import { fitSlope, type SlopeFit } from './fit';
import type { Options } from './options';

/** Section 3.5.3: gaps get their mean given the observed predictors, without the outcome. */

interface Predictor {
  scorer: Scorer;
  /** By column, the levels that were pooled. */
  rare: number[][];
}

export function applySlope({ scorer, rare }: Predictor, columns: Column[]): Column[] {
  return scoreRows(
    scorer,
    columns.map((column, index) => poolLevels(column, rare[index])),
  );
}

/** The terms with the centres and scales of the fit, in the file's units. */
export function fittedTerms({ terms }: Sample, { centres, scales }: SlopeFit): Term[] {
  return terms.map((term, j) => ({
    ...term,
    centre: term.centre + term.scale * centres[j],
    scale: term.scale * scales[j],
  }));
}

export function predictionFindings(sample: Sample, fit: SlopeFit): Pick<Findings, 'fitted' | 'rowOutputs'> {
  const { candidates, outcomeScale, outcome, rows } = sample;
  const terms = fittedTerms(sample, fit);
  const inner = inverseOf(fit.covariance);
  const precision = identity(terms.length + 1);
  terms.forEach((_, j) => rowOf(precision, j + 1).set(rowOf(inner, j), 1));
  const coefficients = Float64Array.from([mean(outcome.values), ...fit.coefficients.map((b) => b * outcomeScale)]);
  const termsByColumn = candidates.map(({ positions }) => positions.map((position) => terms[position]));
  const parameters: Predictor = {
    scorer: { family: 'linear', termsByColumn, coefficients, precision },
    rare: candidates.map(({ rare }) => rare),
  };

  const sources = candidates.map(({ source }) => source);
  const inputs = sources.map((source) => modelInput(takeRows(source, rows)));
  const [predictions, filled] = applySlope(parameters, sources);
  // A level seen only in rows without an outcome has no known effect.
  const isUnseen = (row: number): boolean =>
    sources.some(
      ({ values }, k) => isFactor(inputs[k]) && values[row] >= 0 && !inputs[k].knownLevels.includes(values[row]),
    );
  const known = predictions.values.map((value, row) => (isUnseen(row) ? NaN : value));
  return { fitted: { inputs, parameters }, rowOutputs: [outputColumn(predictions.name, known), filled] };
}

export interface HeldOut {
  /** Mean squared errors: of the model, and of the mean outcome of the other folds. */
  error: number;
  baseline: number;
  /** By term, the share of the folds' fits that selected it. */
  selectedShare: Float64Array;
}

/** Repeats the whole fit without each fold, so that no held-out row has a part in its own prediction. */
export function heldOutError(table: Matrix, y: Float64Array, options: Options, context: RunContext): HeldOut {
  const size = table.columns;
  const result = { error: 0, baseline: 0, selectedShare: new Float64Array(size) };
  const folds = drawFolds(table.rows, options.folds, context.random);
  folds.forEach((fold, index) => {
    const rest = rowsOutside(fold, table.rows);
    const fit = fitSlope(pickRows(table, rest), valuesAt(y, rest), options, context, (done) =>
      context.progress((index + done) / folds.length, 'Predicting held-out rows'),
    );
    const x = pickRows(table, fold);
    x.data.forEach((value, at) => (x.data[at] = (value - fit.centres[at % size]) / fit.scales[at % size]));
    fillGaps(x, gapGroups(x), inverseOf(fit.covariance));
    multiplyVector(x, fit.coefficients).forEach((score, place) => {
      const deviation = y[fold[place]] - fit.intercept;
      result.error += (deviation - score) ** 2 / table.rows;
      result.baseline += deviation ** 2 / table.rows;
    });
    fit.selected.forEach((isSelected, j) => (result.selectedShare[j] += Number(isSelected) / folds.length));
  });
  return result;
}
