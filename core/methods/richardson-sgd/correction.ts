import { ignoreProgress, type Progress } from '../../common/progress';
import type { Backend } from '../../compute/backend';
import type { Matrix } from '../../compute/matrix';
import type { Random } from '../../compute/random';
import { range } from '../../compute/vector';
import { originalCoefficients, type Scaling } from '../../models/estimates';
import { solveEquation, type Root } from '../../models/estimating-equation';
import { FAMILIES } from '../../models/family';
import { fitGlm } from '../../models/glm';
import { refuseExactFit } from '../../models/regression/ordinary-fit';
import { standardiseResponse } from '../../models/regression/response';
import { separationRefusal } from '../../models/regression/separation';
import { donorSampler } from './donors';
import { fitImputer } from './imputers/fit-imputer';
import type { IncompleteDesign } from './incomplete-design';
import { meanFillEquation } from './mean-fill-equation';
import { hidingOdds, type Missingness } from './missingness';
import type { Equation, GradientProblem } from './problem';
import { hasShortcut, largestScale, type Route } from './route';
import type { RichardsonSample } from './sample';
import { donorThinning, evenScales, limitThinning, scaleThinning, type Thinning } from './thinning';
import { buildVersions, versionEquation } from './versions';

export interface Solution {
  order: number;
  coefficients: Float64Array;
  inverseHessian: Matrix;
  equation: Equation;
}

export interface CorrectionInputs {
  sample: RichardsonSample;
  design: IncompleteDesign;
  missingness: Missingness;
  route: Route;
  /** In a bootstrap sample, the original row of each row. */
  patients?: Int32Array;
}

/** The corrected equations of one sample, at any order, with the imputer fitted and frozen. */
export class Correction {
  readonly problem: GradientProblem;
  readonly scaling: Scaling;
  readonly odds: Matrix;
  private drawDonor?: ReturnType<typeof donorSampler>;

  constructor(
    backend: Backend,
    readonly inputs: CorrectionInputs,
    readonly random: Random,
  ) {
    const { sample, design, missingness, route, patients = range(design.x.rows) } = inputs;
    const { y, scaling } = standardiseResponse(sample.family, sample.outcome.values);
    const imputer = fitImputer(route.imputer, backend, design, patients, random.fork());
    this.problem = { backend, family: FAMILIES[sample.family], design, y, imputer };
    this.scaling = scaling;
    this.odds = hidingOdds(design, missingness);
  }

  /** The scales of the paper's thinning. Lower orders use the first few of the route's own. */
  scales(): number[] {
    const { route, missingness } = this.inputs;
    return evenScales(route.order, route.scale ?? largestScale(route.order, missingness));
  }

  thinning(order: number): Thinning {
    const { design, missingness, route } = this.inputs;
    if (order === 0 || route.thinning === 'limit') return limitThinning(design, this.odds, order);
    if (route.thinning === 'scale') {
      return scaleThinning(design, this.odds, this.scales().slice(0, order + 1), route.linked);
    }
    this.drawDonor ??= donorSampler(missingness.probabilities);
    return donorThinning(design, this.drawDonor, order);
  }

  /** Order 0 is the plain imputed fit. Undefined if there is no root at which H is positive definite. */
  solve(order: number, start: Float64Array, progress: Progress = ignoreProgress): Solution | undefined {
    const { route } = this.inputs;
    const report = (fraction: number): void =>
      progress(fraction, order === 0 ? 'Filling the gaps' : `Correcting at order ${order}`);
    report(0);
    const equation = hasShortcut(route, order)
      ? meanFillEquation(this.problem, this.odds, order)
      : versionEquation(
          this.problem,
          buildVersions(this.problem, this.thinning(order), route.draws, this.random, report),
        );
    const { coefficients, inverseHessian } = solveEquation(equation.evaluate, start);
    return inverseHessian && { order, coefficients, inverseHessian, equation };
  }

  /** The fit with mean fill and no correction: a start for the others, and the place where separation shows. */
  start(): Root {
    const { backend, family, design, y } = this.problem;
    const root = fitGlm(backend, family, { x: design.x, y });
    if (!root.inverseHessian) throw separationRefusal(design.terms, root);
    if (family.name === 'linear') {
      const fitted = backend.multiply(design.x, { rows: design.x.columns, columns: 1, data: root.coefficients }).data;
      const squares = fitted.reduce((total, value, row) => total + (value - y[row]) ** 2, 0);
      refuseExactFit(this.inputs.sample, squares / y.length);
    }
    return root;
  }

  inOriginalUnits(coefficients: Float64Array): Float64Array {
    return originalCoefficients(this.inputs.design.terms, this.scaling, coefficients);
  }
}
