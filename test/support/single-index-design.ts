import { runAnalysis } from '../../core/analysis/run';
import { sigmoid } from '../../core/compute/distributions';
import { plainBackend } from '../../core/compute/plain-backend';
import { Random } from '../../core/compute/random';
import { estimatesOf } from '../../core/methods/single-index-gee/comparators';
import { estimate } from '../../core/methods/single-index-gee/estimate';
import { standardise } from '../../core/methods/single-index-gee/rows';
import { settingsOf } from '../../core/methods/single-index-gee/run';
import { prepareStudy } from '../../core/methods/single-index-gee/study';
import { covarianceOf } from '../../core/methods/single-index-gee/variance';
import { datasetFromColumns } from '../../core/table/dataset';
import { readFileSync } from 'node:fs';
import { factorColumn, numberColumn } from './columns';
import { sharedPath } from './shared';

/** The designs of Sun (2018). Each gives columns by role, with X first among the predictors. */

function byRole(records, { binary = false } = {}) {
  const column = (name) =>
    (binary && name === 'x' ? factorColumn : numberColumn)(
      name,
      records.map((record) => record[name]),
    );
  const names = Object.keys(records[0]);
  return {
    outcome: column('y'),
    predictors: names.filter((name) => /^[xz]/.test(name)).map(column),
    ...(names.includes('id') && { patient: column('id'), visit: column('t') }),
  };
}

/** Section 3.6, where `correlation` is 0. The coefficients are (0, slope, 1, -1, -0.5). */
export function independentRows({
  seed = 1,
  rows = 500,
  slope = 0.5,
  correlation = 0,
  a = [0.5, -1, -0.5],
  binary = false,
} = {}) {
  const random = new Random(seed);
  const records = Array.from({ length: rows }, () => {
    const [z1, z2, z3, own, error] = Array.from({ length: 5 }, () => random.normal());
    const latent = correlation * z1 + Math.sqrt(1 - correlation ** 2) * own;
    const x = binary ? Number(latent > 0) : latent;
    const y = slope * x + z1 - z2 - 0.5 * z3 + error;
    return { y, x: random.uniform() < sigmoid(a[0] + a[1] * y + a[2] * z1) ? x : NaN, z1, z2, z3 };
  });
  return byRole(records, { binary });
}

/** Section 4.5. The coefficients are (0, 0.5, 1, -1). Errors are exchangeable, or autoregressive and `spreading`. */
export function repeatedVisits({ seed = 1, patients = 100, a = [2, -0.5, -1.5], spreading = false } = {}) {
  const random = new Random(seed);
  const around = (common) => Math.sqrt(0.6) * common + Math.sqrt(0.4) * random.normal();
  const records = [];
  for (let id = 0; id < patients; id++) {
    const [commonX, commonError] = [random.normal(), random.normal()];
    let last;
    for (let visit = 0; visit <= 5; visit++) {
      if (visit > 0 && random.uniform() < 0.2) continue;
      const [t, x, z1, z2] = [visit + random.uniform(), around(commonX), random.normal(), random.normal()];
      const kept = last ? 0.6 ** (t - last.t) : 0;
      const error = spreading
        ? kept * (last?.error ?? 0) + Math.sqrt(1 - kept ** 2) * random.normal()
        : around(commonError);
      const y = 0.5 * x + z1 - z2 + error * (spreading ? Math.sqrt(0.25 * Math.exp(t / 6)) : 1);
      const isSeen = !last || random.uniform() < sigmoid(a[0] + a[1] * last.seenX + a[2] * y);
      records.push({ id, t, y, x: isSeen ? x : NaN, z1, z2 });
      last = { t, error, seenX: isSeen ? x : 0 };
    }
  }
  return byRole(records);
}

/** R's survival::pbcseq, for the censored patients with a baseline cholesterol. */
export function pbcVisits() {
  const [header, ...lines] = readFileSync(sharedPath('data/pbcseq.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const visits = lines.map((cells) => Object.fromEntries(header.map((name, k) => [name, Number(cells[k])])));
  const kept = new Set(
    visits.filter(({ status, day, chol }) => status === 0 && day === 0 && chol > 0).map(({ id }) => id),
  );
  return byRole(
    visits
      .filter(({ id }) => kept.has(id))
      .map(({ id, day, bili, chol, trt, age }) => ({
        id,
        t: day / 365,
        y: Math.log(bili),
        x: Math.log(chol),
        z1: trt,
        z2: age + day / 365,
      })),
  );
}

export function asStudy(columns, options = {}) {
  const roles = Object.entries(columns)
    .filter(([, given]) => given)
    .map(([role, given]) => [role, [given].flat()]);
  return {
    dataset: datasetFromColumns([...new Set(roles.flatMap(([, given]) => given))]),
    plan: {
      method: 'single-index-gee',
      roles: Object.fromEntries(roles.map(([role, given]) => [role, given.map(({ name }) => name)])),
      options,
    },
  };
}

export function runSingleIndex(columns, options = {}, more = {}) {
  const { dataset, plan } = asStudy(columns, options);
  return runAnalysis(dataset, { ...plan, ...more }, { backend: plainBackend });
}

/** The main fit alone, which is quicker than a whole run. */
export function mainFit(columns, { index = 'fitted', variance = 'constant', exact = false, intervals = true } = {}) {
  const study = prepareStudy(columns, { incompletePredictor: null });
  const { rows, units } = standardise(study);
  const settings = { ...settingsOf(study, { index, variance, bandwidthFactor: null }), exact };
  const fit = estimate(plainBackend, rows, settings);
  const errors = intervals
    ? covarianceOf(plainBackend, rows, fit, settings, study.patients)
    : fit.coefficients.map(() => 1);
  return estimatesOf(units, fit.coefficients, errors);
}
