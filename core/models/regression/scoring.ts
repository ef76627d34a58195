import type { Backend } from '../../compute/backend';
import { cholesky, solveCholesky } from '../../compute/cholesky';
import { rowOf, submatrix, type Matrix } from '../../compute/matrix';
import { addScaled, dot, valuesAt } from '../../compute/vector';
import { isFactor, type Column } from '../../table/column';
import { buildDesign, termsOf, type Term } from '../design-matrix';
import { FAMILIES, type FamilyName } from '../family';
import type { Estimate, Findings } from '../findings';
import { pairwisePrecision } from '../pairwise-moments';
import { modelInput, outputColumn } from '../row-outputs';
import type { RegressionSample } from './sample';

/** A fitted regression that has no model of its own for the predictors. */
export interface Scorer {
  family: FamilyName;
  termsByColumn: Term[][];
  /** For the standardised design, giving the linear predictor in the outcome's own units. */
  coefficients: Float64Array;
  precision: Matrix;
}

const MOST_KEPT_PATTERNS = 10_000;

/**
 * `.prediction`, the fitted mean, and `.filled`, how many predictors the row lacked. These are filled by their
 * conditional mean given the rest, so such a prediction is less certain than it looks.
 */
export function scoreRows({ family, termsByColumn, coefficients, precision }: Scorer, columns: Column[]): Column[] {
  const { x, positions } = buildDesign(columns, termsByColumn);
  const predictions = new Float64Array(x.rows);
  const filled = new Float64Array(x.rows);
  const slopesByPattern = new Map<string, Float64Array>([['', coefficients]]);
  for (let row = 0; row < x.rows; row++) {
    let pattern = '';
    for (let index = 0; index < columns.length; index++) {
      if (!Number.isNaN(columns[index].values[row])) continue;
      pattern += `${index} `;
      filled[row]++;
    }
    let slopes = slopesByPattern.get(pattern);
    if (!slopes) {
      const hidden = positions.filter((_, index) => Number.isNaN(columns[index].values[row])).flat();
      slopes = slopesWithout(hidden, coefficients, precision);
      if (slopesByPattern.size < MOST_KEPT_PATTERNS) slopesByPattern.set(pattern, slopes);
    }
    predictions[row] = FAMILIES[family].mean(dot(slopes, rowOf(x, row)));
  }
  return [outputColumn('.prediction', predictions), outputColumn('.filled', filled)];
}

/** With E(x_h | x_o) = -P_hh^-1 P_ho x_o, the slopes on x_o become b_o - P_oh P_hh^-1 b_h. A gap itself holds 0. */
function slopesWithout(hidden: number[], coefficients: Float64Array, precision: Matrix): Float64Array {
  const factor = cholesky(submatrix(precision, hidden, hidden));
  if (!factor) return coefficients;
  const slopes = coefficients.slice();
  solveCholesky(factor, valuesAt(coefficients, hidden)).forEach((share, index) =>
    addScaled(slopes, -share, rowOf(precision, hidden[index])),
  );
  return slopes;
}

/**
 * The model behind `estimates`, fitted on `sample`, and its predictions for the file's `predictors`.
 * A row at a level that the fit never saw gets none.
 */
export function scoringFindings(
  backend: Backend,
  sample: RegressionSample,
  estimates: readonly Estimate[],
  predictors: readonly Column[],
): Pick<Findings, 'fitted' | 'rowOutputs'> {
  const termsByColumn = sample.predictors.map(termsOf);
  const design = buildDesign(sample.predictors, termsByColumn);
  const slopes = design.terms.map(
    ({ name, column }) => estimates.find((other) => other.term === name && other.column === column)?.estimate ?? NaN,
  );
  const coefficients = Float64Array.from(design.terms, ({ scale }, position) => slopes[position] * scale);
  design.terms.forEach(({ centre }, position) => (coefficients[0] += slopes[position] * centre));
  const precision = pairwisePrecision(backend, design, sample.predictors);
  const parameters: Scorer = { family: sample.family, termsByColumn, coefficients, precision };

  const inputs = sample.predictors.map(modelInput);
  const columns = inputs.flatMap((input) => predictors.filter(({ name }) => name === input.name));
  const [predictions, filled] = scoreRows(parameters, columns);
  columns.forEach((column, index) => {
    if (!isFactor(column)) return;
    column.values.forEach((level, row) => {
      if (!Number.isNaN(level) && !inputs[index].knownLevels.includes(level)) predictions.values[row] = NaN;
    });
  });
  return { fitted: { inputs, parameters }, rowOutputs: [outputColumn(predictions.name, predictions.values), filled] };
}
