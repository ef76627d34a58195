import { sigmoid } from '../../core/compute/distributions';
import { Random } from '../../core/compute/random';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn } from './columns';

export const HAN_TRUTH = [3.5, 0.5, 2, 1, 1];
export const HAN_ROLES = { outcome: ['y'], predictors: ['x1', 'x2', 'x3', 'x4'], auxiliary: ['s1', 's2', 's3'] };

export const EVENT_TRUTH = [-2.5, 0.4, 0.8, 0.5, -0.5];
export const COUNT_TRUTH = [-0.5, 0.2, 0.4, 0.2, -0.2];

function drawPoisson(mean, random) {
  let count = 0;
  for (let product = random.uniform(); product > Math.exp(-mean); product *= random.uniform()) count++;
  return count;
}

/**
 * Han (2014), section 6. For the other families, which the paper does not simulate, s1 follows the outcome's residual
 * and the chance of being recorded is logistic in s1.
 */
export function simulateHan({ rows, seed, family = 'linear' }) {
  const random = new Random(seed);
  const patients = Array.from({ length: rows }, () => {
    const x = [1, 5 + random.normal(), random.integer(2), random.normal(), random.normal()];
    const predictor = (truth) => truth.reduce((total, slope, j) => total + slope * x[j], 0);
    const [y, shared] = {
      linear: () => {
        const error = Math.SQRT2 * random.normal();
        return [predictor(HAN_TRUTH) + error, error / 4];
      },
      logistic: () => {
        const chance = sigmoid(predictor(EVENT_TRUTH));
        const event = Number(random.uniform() < chance);
        return [event, 2 * (event - chance)];
      },
      poisson: () => {
        const mean = Math.exp(predictor(COUNT_TRUTH));
        const count = drawPoisson(mean, random);
        return [count, (count - mean) / 2];
      },
    }[family]();
    const s1 = 1 + x[1] - x[2] + shared + Math.sqrt(1.875) * random.normal();
    const s2 = Number(s1 + 0.3 * random.normal() > 5.8);
    const s3 = Math.exp((s1 / 9) ** 2) + random.normal();
    const seen = random.uniform() < sigmoid(family === 'linear' ? 3.5 - 5 * s2 : 3.5 - 0.5 * s1);
    return { y: seen ? y : NaN, x1: x[1], x2: x[2], x3: x[3], x4: x[4], s1, s2, s3 };
  });
  const binary = ['x2', 's2', ...(family === 'logistic' ? ['y'] : [])];
  return datasetFromColumns(
    Object.keys(patients[0]).map((name) =>
      (binary.includes(name) ? factorColumn : numberColumn)(
        name,
        patients.map((patient) => patient[name]),
      ),
    ),
  );
}

/** The paper's four digits switch on: the right propensity model, a wrong one, the right outcome model, a wrong one. */
export function hanModels(digits) {
  const models = {
    propensityColumns: 's2',
    secondPropensityColumns: 'x1,x2,x3,x4,s1',
    outcomeColumns: 'x1,x2,x3,x4,s1',
    secondOutcomeColumns: 's1,s2,s3',
  };
  return Object.fromEntries(Object.entries(models).map(([name, list], k) => [name, digits[k] === '1' ? list : '']));
}

/** The first predictor's estimates by one of the simpler estimators. */
export function comparatorEstimates({ exhibits }, label) {
  const { terms } = exhibits.find(({ kind }) => kind === 'fits');
  return terms.map(({ fits }) => fits.find((fit) => fit.label === label).estimate);
}

export const ACTG_ROLES = {
  outcome: ['cd496'],
  predictors: ['treat', 'cd40', 'age', 'wtkg', 'race', 'gender', 'str2', 'offtrt'],
  auxiliary: ['cd420', 'cd80', 'cd820'],
};

/** Table 6 of Han (2014), recomputed independently to more decimals than it prints. */
export const ACTG_TABLE = {
  estimates: [65.5273, 52.7151, 0.727, 0.1413, 0.266, -18.2967, -16.5388, -41.4537, -86.8728],
  standardErrors: [33.4, 10.6, 0.043, 0.55, 0.33, 9.8, 11.6, 8.7, 9.9],
  completeCases: [21.5003, 63.6833, 0.7587, 0.104, 0.5432, -20.6016, -10.7277, -42.0242, -80.7241],
};
