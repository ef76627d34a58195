import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn } from './columns';

const COEFFICIENTS = [-0.5, 0.8, 0.6, -0.5, 0.4, 0.3];
export const PREDICTORS = ['x1', 'x2', 'x3', 'x4', 'x5'];
export const ROLES = { outcome: ['y'], predictors: PREDICTORS };

export const trueCoefficients = (family) => COEFFICIENTS.map((value) => (family === 'poisson' ? value / 2 : value));

const panel = (chance, random) => {
  const skipped = random.uniform() < chance;
  return [0, 1, 2, 3, 4].map((j) => (skipped && j !== 2 && j !== 4) || (j < 4 && random.uniform() < 0.05));
};

/** Which of the five predictors a row lacks. */
const GAPS = {
  none: () => [],
  mcar: (_x, _y, random) => [0.2, 0.3, 0.1, 0.2].map((rate) => random.uniform() < rate),
  mar: (x, y, random) => [0, 1, 2, 3].map(() => random.uniform() < sigmoid(-1.9 + 0.7 * x[4] + 0.8 * y)),
  panel: (_x, _y, random) => panel(0.2, random),
  marPanel: (x, y, random) => panel(sigmoid(-1.9 + 0.7 * x[4] + 0.8 * y), random),
};

export function drawPoisson(rate, random) {
  let count = 0;
  for (let wait = -Math.log(random.uniform()); wait < rate; wait -= Math.log(random.uniform())) count++;
  return count;
}

/** Standard normal values with correlation rho^|j - k|. */
export function drawAutoregressive(size, rho, random) {
  const x = [random.normal()];
  for (let j = 1; j < size; j++) x.push(rho * x[j - 1] + Math.sqrt(1 - rho ** 2) * random.normal());
  return x;
}

/** A regression with known truth: five normal predictors with correlation 0.5^|j - k|, and noise SD 1. */
export function simulateRegression({ family = 'logistic', gaps = 'mcar', rows = 2000, seed }) {
  const random = new Random(seed);
  const [intercept, ...slopes] = trueCoefficients(family);
  const columns = PREDICTORS.map(() => []);
  const outcomes = [];
  for (let row = 0; row < rows; row++) {
    const x = drawAutoregressive(5, 0.5, random);
    const eta = x.reduce((total, value, j) => total + value * slopes[j], intercept);
    const y = {
      linear: () => eta + random.normal(),
      logistic: () => Number(random.uniform() < sigmoid(eta)),
      poisson: () => drawPoisson(Math.exp(eta), random),
    }[family]();
    const missing = GAPS[gaps](x, y, random);
    x.forEach((value, j) => columns[j].push(missing[j] ? NaN : value));
    outcomes.push(y);
  }
  const type = family === 'poisson' ? 'count' : 'continuous';
  const outcome = family === 'logistic' ? factorColumn('y', outcomes) : numberColumn('y', outcomes, type);
  return datasetFromColumns([outcome, ...PREDICTORS.map((name, j) => numberColumn(name, columns[j]))]);
}
