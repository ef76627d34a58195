import { readFileSync } from 'node:fs';
import { sigmoid } from '../../core/compute/distributions';
import { plainBackend } from '../../core/compute/plain-backend';
import { Random } from '../../core/compute/random';
import { fitBoth } from '../../core/methods/weighted-ee/fit';
import { prepareStudy, recordedColumns } from '../../core/methods/weighted-ee/study';
import { effectOf, INTERCEPT_FEATURE, workingModel } from '../../core/models/weighting/working-model';
import { datasetFromColumns } from '../../core/table/dataset';
import { factorColumn, numberColumn } from './columns';
import { sharedPath } from './shared';

const columnOf = (rows, name) =>
  numberColumn(
    name,
    rows.map((row) => row[name]),
  );
const factorOf = (rows, name, levels?) =>
  factorColumn(
    name,
    rows.map((row) => row[name]),
    levels,
  );

/** A study whose working models have the given effects, each a list of positions among the predictors and the outcome. */
export function studyWith(sample, { covariate, propensity }) {
  const recorded = recordedColumns(sample);
  const { design } = recorded;
  const model = (effects) =>
    workingModel(plainBackend, [INTERCEPT_FEATURE, ...effects.flatMap((each) => effectOf(design, ...each))], design.x);
  const options = { distribution: 'normal', predictorTerms: 'main', propensityTerms: 'main' } as const;
  const study = prepareStudy(plainBackend, sample, recorded, options);
  return { ...study, covariateModel: model(covariate), propensityModel: model(propensity) };
}

/** Section 8 of Lipsitz, Ibrahim and Zhao (1999): the 16 cells of (x, z, y, r), weighted by their probabilities. */
export function fitPopulation(
  { rightCovariate, rightPropensity },
  slope = -1.5,
  recording = (x, y) => 1 + x - y - 1.5 * x * y,
) {
  const chance = (value, logit) => sigmoid(value ? logit : -logit);
  const cells = Array.from({ length: 16 }, (_, cell) => {
    const [x, z, y, r] = [0, 1, 2, 3].map((bit) => (cell >> bit) & 1);
    const weight = 0.5 * chance(z, 1 + slope * x) * chance(y, 1 - x + z) * chance(r, recording(x, y));
    return { x, y, z: r ? z : NaN, weight };
  });
  const sample = {
    family: 'logistic',
    outcome: columnOf(cells, 'y'),
    predictors: [factorOf(cells, 'x'), factorOf(cells, 'z')],
  };
  const study = studyWith(sample, {
    covariate: rightCovariate ? [[0]] : [],
    propensity: [[0], [1], ...(rightPropensity ? [[0, 1]] : [])],
  });
  return fitBoth(
    plainBackend,
    study,
    Float64Array.from(cells, ({ weight }) => weight),
  );
}

/** From an independent implementation: intercept, x, z. */
export const POPULATION_FIGURES = [
  ['weighted', { rightCovariate: true, rightPropensity: true }, [1, -1, 1]],
  ['weighted', { rightCovariate: false, rightPropensity: true }, [1, -1, 1]],
  ['weighted', { rightCovariate: true, rightPropensity: false }, [1, -1, 1]],
  ['weighted', { rightCovariate: false, rightPropensity: false }, [0.918184, -0.968684, 1.136515]],
  ['likelihood', { rightCovariate: true, rightPropensity: true }, [1, -1, 1]],
  ['likelihood', { rightCovariate: false, rightPropensity: true }, [0.994618, -1.151026, 1.192398]],
];
export const POPULATION_ERRORS = [5.499765, 5.215861, 6.254563];

export function sharedRows(name) {
  const [header, ...lines] = readFileSync(sharedPath(`data/${name}.csv`), 'utf8')
    .trim()
    .split('\n');
  const names = header.replaceAll('"', '').split(',');
  return lines.map((line) =>
    Object.fromEntries(line.split(',').map((cell, j) => [names[j], cell === '' ? NaN : Number(cell)])),
  );
}

/** ACTG 175, with the CD4 count at 96 weeks as z: in hundreds, or whether it is under 300. */
export function actg(kind) {
  const rows = sharedRows('actg175').map(({ cens, treat, cd40, cd496 }) => ({
    cens,
    treat,
    cd40: cd40 / 100,
    z: kind === 'normal' || Number.isNaN(cd496) ? cd496 / 100 : Number(cd496 < 300),
  }));
  const z = (kind === 'normal' ? columnOf : factorOf)(rows, 'z');
  const dataset = datasetFromColumns([factorOf(rows, 'cens'), factorOf(rows, 'treat'), columnOf(rows, 'cd40'), z]);
  return [
    dataset,
    { method: 'weighted-ee', roles: { outcome: ['cens'], predictors: ['treat', 'cd40', 'z'] } },
  ] as const;
}

/** From an independent implementation. */
export const ACTG_FIGURES = {
  binary: {
    estimate: [-2.925615, -0.500552, 0.110756, 2.828353],
    se: [0.331858, 0.132687, 0.064544, 0.199862],
    tolerance: 1e-5,
  },
  normal: {
    estimate: [1.29725, -0.21441, 0.61027, -1.68411],
    se: [0.27577, 0.15998, 0.0932, 0.12599],
    tolerance: 2e-4,
  },
};
export const ACTG_LIKELIHOOD = [1.27193, -0.22903, 0.60281, -1.65799];

export const SURVIVAL_TRUTH = [-3, -1, 1, 1];

/** Section 7 of the paper, with stand-ins for its trial's covariates. Both working models need x1 x2. */
export function simulateSurvival(rowCount, seed) {
  const random = new Random(seed);
  const rows = Array.from({ length: rowCount }, () => {
    const [x1, x2] = [random.integer(2), random.normal()];
    const z = Number(random.uniform() < sigmoid(0.5 - 0.5 * x1 - 0.5 * x2 + 0.5 * x1 * x2));
    const time = -Math.log(random.uniform()) / Math.exp(-3 - x1 + x2 + z);
    const seen = random.uniform() < sigmoid(0.5 - 0.5 * Math.log(time) + 0.5 * x1 + 0.5 * x2 - x1 * x2);
    return { x1, x2, z: seen ? z : NaN, time, event: 1 };
  });
  const predictors = [factorOf(rows, 'x1'), columnOf(rows, 'x2'), factorOf(rows, 'z')];
  return { family: 'cox', outcome: columnOf(rows, 'event'), time: columnOf(rows, 'time'), predictors } as const;
}

function poisson(mean, random) {
  let count = 0;
  for (let time = -Math.log(random.uniform()); time < mean; time -= Math.log(random.uniform())) count++;
  return count;
}

const COVARIATES = {
  normal: (x, random) => 0.5 * x + random.normal(),
  logNormal: (x, random) => Math.exp(0.3 * x + 0.5 * random.normal()),
  exponential: (x, random) => -Math.log(random.uniform()) * Math.exp(0.3 * x),
  categorical(x, random) {
    const odds = [1, Math.exp(0.5 * x), Math.exp(-0.5 * x)];
    const point = random.uniform() * (odds[0] + odds[1] + odds[2]);
    return Number(point > odds[0]) + Number(point > odds[0] + odds[1]);
  },
};

/** A study that main effects describe rightly. About a third of z is missing, depending on x and the outcome. */
export function simulateStudy(family, distribution, rowCount, seed) {
  const random = new Random(seed);
  const rows = Array.from({ length: rowCount }, () => {
    const x = random.normal();
    const z = COVARIATES[distribution](x, random);
    const eta = 0.3 + 0.5 * x - 0.4 * z;
    const [lifetime, censoring] = [Math.exp(-eta), 2].map((mean) => -mean * Math.log(random.uniform()));
    const time = Math.min(lifetime, censoring);
    const y = {
      linear: () => eta + random.normal(),
      logistic: () => Number(random.uniform() < sigmoid(eta)),
      poisson: () => poisson(Math.exp(eta), random),
      survival: () => Number(lifetime < censoring),
    }[family]();
    const driver = family === 'survival' ? 0.3 * Math.log(time) - 0.4 * y : family === 'logistic' ? -y : -0.4 * y;
    return { x, y, time, z: random.uniform() < sigmoid(1.2 + 0.4 * x + driver) ? z : NaN };
  });
  const isFactor = distribution === 'categorical';
  const z = isFactor ? factorOf(rows, 'z', ['a', 'b', 'c']) : columnOf(rows, 'z');
  const response = family === 'survival' ? { time: ['time'], event: ['y'] } : { outcome: ['y'] };
  return {
    rows,
    dataset: datasetFromColumns([...['x', 'y', 'time'].map((name) => columnOf(rows, name)), z]),
    plan: {
      method: 'weighted-ee',
      roles: { ...response, predictors: ['x', 'z'] },
      options: { ...(family !== 'survival' && { family }), ...(!isFactor && { distribution }) },
    },
    truth: [0.3, 0.5, -0.4, ...(isFactor ? [-0.8] : [])],
  };
}
