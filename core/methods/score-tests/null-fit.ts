import { Refusal } from '../../common/refusal';
import type { Backend } from '../../compute/backend';
import { asColumn, rowOf, submatrix, zeros, type Matrix } from '../../compute/matrix';
import { range, valuesAt } from '../../compute/vector';
import { FAMILIES } from '../../models/family';
import { fitGlm } from '../../models/glm';
import { separationRefusal } from '../../models/regression/separation';
import { covariateModel } from '../../models/weighting/augmented/covariate';
import { Posterior } from '../../models/weighting/augmented/posterior';
import type { AugmentedProblem } from '../../models/weighting/augmented/problem';
import { solveAugmented } from '../../models/weighting/augmented/solve';
import type { Augmentation, Problem } from './problem';

/** The design's columns at `tested` have this standardised coefficient. With none tested, it is the whole model. */
export interface Hypothesis {
  tested: readonly number[];
  value: number;
}

export const WHOLE_MODEL: Hypothesis = { tested: [], value: 0 };

/** Rows of the design with their x as seen, or with a value that it might have. A score is a weighted sum over these. */
export interface Completions {
  x: Matrix;
  /** The row that each completes. */
  owners: Int32Array;
  /** In w psi + (1 - w) phi. */
  weights: Float64Array;
  /** In w (psi - phi), the part of that score which holds pi. */
  dependentWeights: Float64Array;
  /** y - mu. */
  residuals: Float64Array;
  variances: Float64Array;
}

export interface NullFit {
  /** The columns of W. */
  kept: number[];
  /** For the whole design, with the hypothesis in place. */
  coefficients: Float64Array;
  /** The seen rows, with the weights w. */
  seen: Completions;
  /** Of an augmented fit, made afresh a batch at a time; otherwise none. */
  candidates(): Iterable<Completions>;
}

export interface FitSettings {
  counts?: Float64Array;
  /** The coefficients of a like fit. */
  start?: Float64Array;
}

/** The fit may need fewer Gauss-Hermite nodes than a curve in x does. */
const FEWEST_NODES = 20;
const BATCH_ROWS = 2000;

/** Step 1: solves the weighted equation, or the augmented one, under the hypothesis. `weights` are w, for every row. */
export function fitNull(
  backend: Backend,
  problem: Problem,
  weights: Float64Array,
  { tested, value }: Hypothesis,
  { counts, start }: FitSettings = {},
): NullFit {
  const { design, seenRows, seenX, y, augmentation } = problem;
  const family = FAMILIES[problem.family];
  const kept = [...range(seenX.columns)].filter((position) => !tested.includes(position));
  const coefficients = new Float64Array(seenX.columns).fill(value);
  const offsetOf = (x: Matrix): Float64Array | undefined =>
    value === 0 ? undefined : new Float64Array(x.rows).map((_, row) => value * x.data[row * x.columns + tested[0]]);
  const seenWeights = valuesAt(weights, seenRows);

  function complete(rows: Omit<Completions, 'residuals' | 'variances'>): Completions {
    const means = family.means(backend, backend.multiply(rows.x, asColumn(coefficients)).data);
    const residuals = means.map((mean, index) => y[rows.owners[index]] - mean);
    return { ...rows, residuals, variances: means.map(family.variance) };
  }
  const seen = (): Completions =>
    complete({ x: seenX, owners: seenRows, weights: seenWeights, dependentWeights: seenWeights });

  if (!augmentation) {
    const rows = {
      x: tested.length > 0 ? submatrix(seenX, range(seenX.rows), kept) : seenX,
      y: valuesAt(y, seenRows),
      weights: counts ? seenWeights.map((weight, index) => weight * counts[seenRows[index]]) : seenWeights,
      offset: offsetOf(seenX),
    };
    const root = fitGlm(backend, family, rows, { start: start && valuesAt(start, kept) });
    if (!root.inverseHessian)
      throw separationRefusal(
        kept.map((position) => design.terms[position]),
        root,
      );
    kept.forEach((position, index) => (coefficients[position] = root.coefficients[index]));
    return { kept, coefficients, seen: seen(), candidates: () => [] };
  }

  const { positions } = augmentation;
  const others = kept.filter((position) => !positions.includes(position));
  const entering = [...positions.keys()].filter((term) => kept.includes(positions[term]));
  const augmented: AugmentedProblem = {
    family: problem.family,
    y,
    x: submatrix(design.x, range(y.length), others),
    offset: offsetOf(design.x),
    covariate: covariateModel(augmentation.covariate, augmentation.columns, augmentation.x),
    entering,
    h: weights,
    counts,
  };
  const fit = solveAugmented(backend, augmented);
  if (!fit) throw new Refusal(NO_ROOT);
  [...others, ...entering.map((term) => positions[term])].forEach(
    (position, index) => (coefficients[position] = fit.coefficients[index]),
  );
  const posterior = new Posterior(augmented, { ...fit, nodes: Math.max(fit.nodes, FEWEST_NODES) });
  return {
    kept,
    coefficients,
    seen: seen(),
    *candidates() {
      for (let first = 0; first < y.length; first += BATCH_ROWS) {
        const rows = range(Math.min(BATCH_ROWS, y.length - first)).map((index) => first + index);
        yield complete(candidatesOf(rows, design.x, augmentation, posterior, weights));
      }
    },
  };
}

const NO_ROOT =
  'The equations that use the incomplete rows have no solution here, as when a few weights are very large. ' +
  'Turn that option off (option "augmented").';

/** phi averages psi over the values of x, with the weights f(y | x, z) p(x | z). */
function candidatesOf(
  rows: Int32Array,
  design: Matrix,
  { positions }: Augmentation,
  posterior: Posterior,
  weights: Float64Array,
): Omit<Completions, 'residuals' | 'variances'> {
  const { count } = posterior.candidates;
  const size = rows.length * count;
  const batch = {
    x: zeros(size, design.columns),
    owners: new Int32Array(size),
    weights: new Float64Array(size),
    dependentWeights: new Float64Array(size),
  };
  let at = 0;
  for (const row of rows) {
    const { terms, weights: shares } = posterior.of(row);
    for (let k = 0; k < count; k++, at++) {
      batch.x.data.set(rowOf(design, row), at * design.columns);
      positions.forEach(
        (position, j) => (batch.x.data[at * design.columns + position] = terms[k * positions.length + j]),
      );
      batch.owners[at] = row;
      batch.weights[at] = (1 - weights[row]) * shares[k];
      batch.dependentWeights[at] = -weights[row] * shares[k];
    }
  }
  return batch;
}
