import { cholesky, firstDependency, solveLower } from '../../compute/cholesky';
import { crossProduct } from '../../compute/dense';
import { fUpperTail } from '../../compute/distributions';
import { submatrix } from '../../compute/matrix';
import { plainBackend } from '../../compute/plain-backend';
import { dot } from '../../compute/vector';
import { buildDesign, countTerms, type Design } from '../../models/design-matrix';
import { FAMILIES } from '../../models/family';
import { fitGlm, glmDerivatives } from '../../models/glm';
import { isConstant } from '../../models/regression/collinearity';
import { refuseExactFit } from '../../models/regression/ordinary-fit';
import { standardiseResponse } from '../../models/regression/response';
import { completeSample, type RegressionSample } from '../../models/regression/sample';
import type { Column } from '../../table/column';
import type { Ranked } from './selection';

export const FEWEST_RESIDUAL_DF = 20;

/** Why a selected variable was not confirmed. */
export type Doubt = 'too few rows' | 'redundant' | 'not significant';

export function refitSample(outcome: Column, variables: readonly Ranked[]): RegressionSample {
  return completeSample({ family: 'linear', outcome, predictors: variables.map(({ column }) => column) });
}

/**
 * Backward elimination by least squares, on the rows that are complete for the variables still in; each one dropped
 * gives rows back. Those rows have no filled value for a correlated variable to stand in for. `selected` has the
 * strongest first. Returns the doubt about each variable that was dropped.
 */
export function confirm(outcome: Column, selected: readonly Ranked[], level: number): Map<Ranked, Doubt> {
  const doubts = new Map<Ranked, Doubt>();
  const remaining = [...selected];
  while (remaining.length > 0) {
    const next = nextToDrop(refitSample(outcome, remaining), level);
    if (!next) break;
    doubts.set(remaining.splice(next.index, 1)[0], next.doubt);
  }
  return doubts;
}

function nextToDrop(sample: RegressionSample, level: number): { index: number; doubt: Doubt } | undefined {
  const { outcome, predictors } = sample;
  const df = outcome.values.length - Math.max(countTerms(predictors), predictors.length + 1);
  if (df < FEWEST_RESIDUAL_DF || isConstant(outcome)) return { index: predictors.length - 1, doubt: 'too few rows' };
  const constant = predictors.findLastIndex(isConstant);
  if (constant >= 0) return { index: constant, doubt: 'too few rows' };

  const design = buildDesign(predictors);
  const redundant = redundantVariable(design);
  if (redundant !== undefined) return { index: redundant, doubt: 'redundant' };

  const pValues = testVariables(sample, design, df);
  const largest = Math.max(...pValues);
  return largest < level ? undefined : { index: pValues.lastIndexOf(largest), doubt: 'not significant' };
}

/** Of a collinear set, the variable with the fewest terms, and then the weakest: a grouping gives way to its subgroups. */
function redundantVariable({ x, positions }: Design): number | undefined {
  const dependency = firstDependency(crossProduct(x));
  if (!dependency) return undefined;
  const involved = [...dependency.on, dependency.variable];
  return [...positions.keys()]
    .filter((index) => positions[index].some((position) => involved.includes(position)))
    .reduce((best, index) => (positions[index].length <= positions[best].length ? index : best));
}

/** The F test of each variable's terms, which for one term is the two-sided t test. */
function testVariables(sample: RegressionSample, { x, positions }: Design, df: number): number[] {
  const { y } = standardiseResponse('linear', sample.outcome.values);
  const { coefficients, inverseHessian } = fitGlm(plainBackend, FAMILIES.linear, { x, y });
  const { residuals } = glmDerivatives(plainBackend, FAMILIES.linear, { x, y }, coefficients);
  const squares = dot(residuals, residuals);
  refuseExactFit(sample, squares / (y.length - 1));
  return positions.map((own) => {
    const lower = inverseHessian && cholesky(submatrix(inverseHessian, own, own));
    if (!lower) return 1;
    const whitened = solveLower(
      lower,
      own.map((position) => coefficients[position]),
    );
    return fUpperTail(dot(whitened, whitened) / own.length / (squares / df), own.length, df);
  });
}
