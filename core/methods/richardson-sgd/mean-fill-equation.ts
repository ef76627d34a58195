import { rowRange, zeros, type Matrix } from '../../compute/matrix';
import { addScaled } from '../../compute/vector';
import type { Derivatives } from '../../models/estimating-equation';
import { LARGEST_LOG_RATE, type FamilyName } from '../../models/family';
import { unitByPosition } from './incomplete-design';
import type { Equation, GradientProblem } from './problem';

const BLOCK_CELLS = 2 ** 18;
const LARGEST_RATE = Math.exp(LARGEST_LOG_RATE);

/**
 * The limit form up to order 2 with mean fill, without building its versions: O(d^2) a row instead of O(d^4).
 *
 * A hidden term is 0, so hiding unit j only takes its share c_j out of the linear predictor. With R and V the sums of
 * a (mu - y) and a v over all versions, and R_j, V_j, V_jk the sums over those that hide j (and k):
 *
 *   psi_j = x_j (R - R_j)        H_jk = x_j x_k (V - V_j - V_k + V_jk),  V_jj = V_j
 */
export function meanFillEquation(problem: GradientProblem, odds: Matrix, order: number): Equation {
  const { backend, family, design } = problem;
  const size = design.x.columns;
  const owners = unitByPosition(design);
  const blockRows = Math.ceil(BLOCK_CELLS / size);

  function sweep(coefficients: Float64Array, psi?: Matrix): Derivatives {
    // X times this gives -c_j for each unit, then the linear predictor.
    const shares = zeros(size, odds.columns + 1);
    owners.forEach((unit, position) => {
      if (unit >= 0) shares.data[position * shares.columns + unit] = -coefficients[position];
      shares.data[position * shares.columns + odds.columns] = coefficients[position];
    });

    const sums = new RowSums(family.name, order, owners, odds.columns);
    // Half of H; adding its transpose completes it.
    const half = zeros(size, size);
    for (let start = 0; start < design.x.rows; start += blockRows) {
      const x = rowRange(design.x, start, Math.min(start + blockRows, design.x.rows));
      const scaled = zeros(x.rows, size);
      backend.holding([x], () => {
        const linear = backend.multiply(x, shares).data;
        // exp(eta - c_j - c_k) is then a product of three numbers.
        const parts = family.name === 'linear' ? linear : backend.map('exp', linear);
        for (let row = 0; row < x.rows; row++) {
          sums.overVersions(
            parts,
            row * shares.columns,
            odds.data,
            (start + row) * odds.columns,
            problem.y[start + row],
          );
          sums.addRow(x.data, row * size, scaled.data, half.data, psi?.data, (start + row) * size);
        }
        addScaled(half.data, 1, backend.multiply(x, scaled, { transposeLeft: true }).data);
      });
    }
    const data = half.data.map((value, cell) => value + half.data[(cell % size) * size + Math.floor(cell / size)]);
    return { gradient: sums.gradient, hessian: { ...half, data } };
  }

  return {
    evaluate: (coefficients) => sweep(coefficients),
    contributions(coefficients) {
      const psi = zeros(design.x.rows, size);
      sweep(coefficients, psi);
      return psi;
    },
  };
}

/** R, V, R_j, V_j and V_jk for one row at a time. */
class RowSums {
  readonly gradient: Float64Array;
  private residual = 0;
  private curvature = 0;
  private readonly unitResidual: Float64Array;
  private readonly unitCurvature: Float64Array;
  /** V_jk for k <= j. */
  private readonly pairCurvature: Float64Array;
  private readonly observedUnits: Int32Array;
  /** The positions that belong to a unit, in the order of their units. */
  private readonly hideable: Int32Array;
  private readonly isLinear: boolean;
  private readonly isLogistic: boolean;

  constructor(
    family: FamilyName,
    private readonly order: number,
    private readonly owners: Int32Array,
    private readonly unitCount: number,
  ) {
    this.isLinear = family === 'linear';
    this.isLogistic = family === 'logistic';
    this.gradient = new Float64Array(owners.length);
    this.unitResidual = new Float64Array(unitCount);
    this.unitCurvature = new Float64Array(unitCount);
    this.pairCurvature = new Float64Array(unitCount * unitCount);
    this.observedUnits = new Int32Array(unitCount);
    this.hideable = Int32Array.from(owners.keys())
      .filter((position) => owners[position] >= 0)
      .sort((first, second) => owners[first] - owners[second]);
  }

  /** `predictor` is the linear predictor, or its exponential in a logistic or Poisson model. */
  private meanOf(predictor: number): number {
    if (this.isLinear) return predictor;
    return this.isLogistic ? 1 - 1 / (1 + predictor) : Math.min(predictor, LARGEST_RATE);
  }

  private varianceOf(mean: number): number {
    return this.isLinear ? 1 : this.isLogistic ? mean * (1 - mean) : mean;
  }

  overVersions(parts: Float64Array, partsAt: number, odds: Float64Array, oddsAt: number, y: number): void {
    const { order, unitCount, unitResidual, unitCurvature, pairCurvature, observedUnits, isLinear } = this;
    let observed = 0;
    let total = 0;
    let squares = 0;
    for (let unit = 0; unit < unitCount; unit++) {
      const value = odds[oddsAt + unit];
      unitResidual[unit] = unitCurvature[unit] = 0;
      if (value === 0 || order === 0) continue;
      observedUnits[observed++] = unit;
      total += value;
      squares += value * value;
    }

    const whole = parts[partsAt + unitCount];
    const wholeMean = this.meanOf(whole);
    const wholeWeight = 1 + total + (order === 2 ? (total * total - squares) / 2 : 0);
    let residual = wholeWeight * (wholeMean - y);
    let curvature = wholeWeight * this.varianceOf(wholeMean);
    if (order === 2) pairCurvature.fill(0);

    for (let first = 0; first < observed; first++) {
      const j = observedUnits[first];
      const oddsJ = odds[oddsAt + j];
      const without = isLinear ? whole + parts[partsAt + j] : whole * parts[partsAt + j];
      const singleMean = this.meanOf(without);
      const singleWeight = -oddsJ * (order === 2 ? 1 + total - oddsJ : 1);
      let residualJ = singleWeight * (singleMean - y);
      let curvatureJ = singleWeight * this.varianceOf(singleMean);

      for (let second = order === 2 ? first - 1 : -1; second >= 0; second--) {
        const k = observedUnits[second];
        const mean = this.meanOf(isLinear ? without + parts[partsAt + k] : without * parts[partsAt + k]);
        const weight = oddsJ * odds[oddsAt + k];
        const pairResidual = weight * (mean - y);
        const pair = weight * this.varianceOf(mean);
        residualJ += pairResidual;
        curvatureJ += pair;
        unitResidual[k] += pairResidual;
        unitCurvature[k] += pair;
        pairCurvature[j * unitCount + k] = pair;
      }
      unitResidual[j] += residualJ;
      unitCurvature[j] += curvatureJ;
      residual += residualJ;
      curvature += curvatureJ;
    }
    for (let unit = 0; unit < unitCount; unit++) pairCurvature[unit * unitCount + unit] = unitCurvature[unit];
    this.residual = residual;
    this.curvature = curvature;
  }

  /** Adds the row's psi, and its V_jk part of `half`; writes x_j (V / 2 - V_j) to `scaled`, for one product over rows. */
  addRow(
    x: Float64Array,
    at: number,
    scaled: Float64Array,
    half: Float64Array,
    psi: Float64Array | undefined,
    psiAt: number,
  ): void {
    const { owners, hideable, unitCount, pairCurvature } = this;
    const size = owners.length;
    for (let position = 0; position < size; position++) {
      const unit = owners[position];
      const contribution = x[at + position] * (this.residual - (unit < 0 ? 0 : this.unitResidual[unit]));
      this.gradient[position] += contribution;
      if (psi) psi[psiAt + position] = contribution;
      scaled[at + position] = x[at + position] * (this.curvature / 2 - (unit < 0 ? 0 : this.unitCurvature[unit]));
    }
    for (let first = 0; first < hideable.length && this.order > 0; first++) {
      const a = hideable[first];
      const value = x[at + a];
      if (value === 0) continue;
      const pairs = owners[a] * unitCount;
      half[a * size + a] += (value * value * pairCurvature[pairs + owners[a]]) / 2;
      for (let second = first - 1; second >= 0; second--) {
        const b = hideable[second];
        // Below order 2, only terms of one unit are ever hidden together.
        if (this.order < 2 && owners[b] !== owners[a]) break;
        half[a * size + b] += value * x[at + b] * pairCurvature[pairs + owners[b]];
      }
    }
  }
}
