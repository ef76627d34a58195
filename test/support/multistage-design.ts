import { sigmoid } from '../../core/compute/distributions';
import { plainBackend } from '../../core/compute/plain-backend';
import { Random } from '../../core/compute/random';
import { chooseSettings, prepareEstimator } from '../../core/methods/multistage/estimator';
import { drawsInResample } from '../../core/methods/multistage/fit';
import { OPTIONS } from '../../core/methods/multistage/options';
import { prepareStudy } from '../../core/methods/multistage/study';
import { prepareSubjects } from '../../core/methods/multistage/subjects';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn } from './columns';

/** The designs of Suen and Chen (2021), and others whose truth is known. Rows are objects; NaN is missing. */

const DEFAULTS = Object.fromEntries(Object.entries(OPTIONS).map(([name, option]) => [name, option.default]));
const PREDICTORS = ['x1', 'x2'];
const ROLES = {
  regression: { outcome: ['y'] },
  survival: { time: ['time'], event: ['y'] },
  mean: { outcome: ['y'] },
  effect: { outcome: ['y'], treatment: ['a'] },
};

/** A column of nothing but 0, 1 and 2 is a factor. */
export function designOf(question, rows, predictors = PREDICTORS) {
  const roles = { ...ROLES[question], predictors };
  const columns = Object.values<string[]>(roles)
    .flat()
    .map((name) => {
      const values = rows.map((row) => row[name]);
      if (values.some((value) => ![0, 1, 2, NaN].includes(value))) return numberColumn(name, values);
      return factorColumn(name, values, values.includes(2) ? ['0', '1', '2'] : ['0', '1']);
    });
  const plan = (options = {}, seed = 1) => ({ method: 'multistage', question, roles, options, seed });
  const counts = Float64Array.from(rows, (row) => row.count ?? 1);
  return { question, roles, dataset: datasetFromColumns(columns), counts, plan };
}

/** The stages without the findings. `overrides` can name models, wrong on purpose, that no option offers. */
export function stagesOf({ question, roles, dataset, counts }, options = {}, overrides = {}, seed = 1) {
  const named = (name) => dataset.columns.find((column) => column.name === name);
  const columns = Object.fromEntries(
    Object.entries<string[]>(roles).map(([role, names]) => [
      role,
      role === 'predictors' ? names.map(named) : named(names[0]),
    ]),
  );
  const inputs = { columns, options: { ...DEFAULTS, ...options }, question, mechanism: 'mnar' };
  const subjects = prepareSubjects(prepareStudy(inputs));
  const settings = { ...chooseSettings(subjects, inputs.options), ...overrides };
  const estimator = prepareEstimator(plainBackend, subjects, settings, counts);
  const models = estimator.stageOne(counts);
  const effort = { draws: settings.draws, seed };
  const solve = (variant, tilt = 0, from = undefined) =>
    estimator.solve(models, { variant, tilt }, { ...effort, from });
  return {
    subjects,
    models,
    /** Regression adjustment on one bootstrap resample, as a run does it. */
    resample(random) {
      const drawn = new Float64Array(subjects.count);
      for (let draw = 0; draw < subjects.count; draw++) drawn[random.integer(subjects.count)]++;
      const draws = drawsInResample(settings.draws, subjects.count - subjects.complete.length);
      const request = { variant: 'imputation', tilt: 0 } as const;
      return estimator.solve(estimator.stageOne(drawn), request, { draws, seed: random.nextSeed() }).values;
    },
    rows: (variant, tilt = 0) => structuredClone(estimator.rows(models, variant, tilt, effort)),
    estimates: (variant, tilt = 0) =>
      solve(variant, tilt, variant === 'multiplyRobust' ? solve('imputation', tilt) : undefined)?.values,
  };
}

function pick(weights, random) {
  let rest = random.uniform() * weights.reduce((total, weight) => total + weight, 0);
  return weights.findIndex((weight) => (rest -= weight) < 0);
}

/** Pattern 1 lacks x1, 2 lacks x2, and 3 both. */
export const hide = (row, pattern) => ({ ...row, ...(pattern & 1 && { x1: NaN }), ...(pattern & 2 && { x2: NaN }) });

export function simulate(count, seed, draw) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => draw(random));
}

/** Section 4.1. The log hazard ratios are -0.5 and 2. */
export function coxRow(random) {
  const cell = pick([0.4187, 0.0813, 0.2813, 0.2187], random);
  const [x1, x2] = [cell >> 1, cell & 1];
  const [event, censoring] = [Math.exp(-0.5 * x1 + 2 * x2), 2].map((rate) => -Math.log(random.uniform()) / rate);
  const [time, y] = [Math.min(event, censoring), Number(event < censoring)];
  const odds = [0, -0.5 * x2 + 0.75 * time + 0.5 * y, -1 + 0.5 * x1 + time + y].map(Math.exp);
  return hide({ x1, x2, time, y }, pick(odds, random));
}

/** Appendix E.2.1, by pattern and then by (y, a): the probability and the two means. */
const EFFECT_CELLS = [
  [0, [1 / 16, 3, 4], [1 / 12, 4, 4], [1 / 16, 3, 2], [1 / 24, 2, 2]],
  [2, [1 / 12, 2, 3.8], [1 / 8, 2, 3.2], [1 / 24, 1, 1.5], [1 / 12, 3, 2.2]],
  [1, [1 / 16, 2.6, 2], [1 / 24, 2.8, 1], [1 / 16, 3.125, 2.5], [1 / 12, 1.9, 1.5]],
  [3, [1 / 36, 3, 4], [1 / 24, 4, 4], [1 / 24, 3, 2], [1 / 18, 2, 2]],
].flatMap(([pattern, ...groups]) => groups.map(([chance, ...means], group) => ({ pattern, group, chance, means })));
const EFFECT_CHANCES = EFFECT_CELLS.map(({ chance }) => chance);

/** The average effect is 0.0151, by integration. */
export function effectRow(random) {
  const { pattern, group, means } = EFFECT_CELLS[pick(EFFECT_CHANCES, random)];
  const [variance, covariance] = [[0.5, 0.5, 0.4, 0.5][group], [0.1, 0.2, 0.1, 0.1][group]];
  const first = Math.sqrt(variance) * random.normal();
  const second = (covariance / variance) * first + Math.sqrt(variance - covariance ** 2 / variance) * random.normal();
  return hide({ x1: means[0] + first, x2: means[1] + second, y: group >> 1, a: group & 1 }, pattern);
}

/** A whole population, each row counted in proportion to its probability. The mean of y is 0.476894. */
export function meanPopulation() {
  const rows = [];
  for (let code = 0; code < 16; code++) {
    const [x1, x2, a, y] = [code >> 3, (code >> 2) & 1, (code >> 1) & 1, code & 1];
    const chanceOf = (state, logOdds) => sigmoid(state ? logOdds : -logOdds);
    const chance = [0.4, 0.1, 0.2, 0.3][code >> 2] * chanceOf(a, 0.5 + x1 - x2) * chanceOf(y, -1 + x1 + x2);
    const odds = [0, -1 + x2 + a * y, -0.5 - x1 + 0.5 * a + a * y, -2 + a].map(Math.exp);
    const total = odds.reduce((so, one) => so + one);
    rows.push(...odds.map((one, r) => hide({ x1, x2, y: a ? y : NaN, count: (1e6 * chance * one) / total }, r)));
  }
  return rows;
}

/**
 * Normal predictors with a correlation of 0.4. The slopes are 0.5 and -0.5, the treatment adds 1, and the mean of y is 0.
 * Each pattern's odds depend only on what it records, so CCMV holds and MAR does not.
 */
export function normalRow(kind) {
  return (random) => {
    const x1 = random.normal();
    const x2 = 0.4 * x1 + Math.sqrt(0.84) * random.normal();
    const eta = 0.5 * x1 - 0.5 * x2;
    const a = Number(random.uniform() < sigmoid(0.3 + 0.6 * x1));
    const [event, censoring] = [Math.exp(eta), 0.5].map((rate) => -Math.log(random.uniform()) / rate);
    const y = {
      logistic: Number(random.uniform() < sigmoid(eta)),
      cox: Number(event < censoring),
      linear: eta + random.normal(),
      mean: a ? eta + random.normal() : NaN,
      effect: eta + a + random.normal(),
    }[kind];
    const v = y || 0;
    const odds = [0, -1.2 + 0.5 * x2 + 0.5 * v, -1.2 - 0.5 * x1 + 0.5 * v, -2.5 + 0.3 * v].map(Math.exp);
    return hide({ x1, x2, y, a, time: Math.min(event, censoring) }, pick(odds, random));
  };
}
