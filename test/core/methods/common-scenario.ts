import { Random } from '../../../core/compute/random';
import { QUESTIONS } from '../../../core/methods/vocabulary';
import { columnNamed, factorColumn, numberColumn, withColumns } from '../../support/columns';
import { PREDICTORS, simulateRegression } from '../../support/regression-design';

/**
 * What a method needs beyond what its declaration says: quicker options, or a tolerance for float32 work,
 * or `gapsIn`, the only columns that may have gaps.
 */
const SETTINGS = {
  mice: { options: { m: 4, iterations: 4 } },
  'robust-lasso-zero': { options: { dictionaries: 7, nullDraws: 19 } },
  'opt-impute': { options: { k: 5, c: 1, gamma: 1, cp: 0.05, penalty: 1, start: 'mean', iterations: 2 } },
  abslope: { options: { folds: 2 } },
  'miss-knockoff': { options: { draws: 3, fdr: 0.3 }, completeFactors: true },
  'mnar-clustering': { options: { largestK: 3, starts: 6 } },
  'mnar-ppca': { options: { resamples: 40 } },
  'conditional-vae': {
    options: { covariates: 'x1,group', steps: 6, units: 8, candidates: 10, score: false },
    tolerance: 1e-3,
  },
  'multiply-robust': { options: { resamples: 20, outcomeTerms: 'splines' }, gapsIn: ['y'] },
  'el-nonignorable': { options: { intervals: 'wald' }, gapsIn: ['y'] },
  'partially-linear': { options: { resamples: 20 }, gapsIn: ['x1', 'group'] },
  'weighted-ee': { gapsIn: ['x1'] },
  multistage: { options: { resamples: 20, draws: 4, tiltRange: 0 }, gapsIn: ['x1', 'x2', 'group'] },
  prime: { options: { resamples: 20 } },
  'score-tests': { gapsIn: ['x1'] },
  'single-index-gee': { gapsIn: ['x1'] },
  nimiwae: { options: { steps: 5, m: 2, refits: 1, candidates: 10, units: 8, score: false }, tolerance: 1e-3 },
  'av-lr': {
    options: { mnarColumns: 'x1', steps: 10, draws: 2, folds: 0, sweep: false, intervals: 'scores' },
    tolerance: 1e-3,
    completeFactors: true,
  },
  psmvae: {
    options: { steps: 6, units: 8, candidates: 10, m: 2, refits: 0, score: false, restarts: 0 },
    tolerance: 1e-3,
  },
  'posterior-consistency': {
    options: { steps: 6, units: 8, candidates: 10, m: 2, refits: 0, score: false },
    tolerance: 1e-3,
  },
  vsae: { options: { steps: 6, units: 8, candidates: 10, m: 2, refits: 0, score: false }, tolerance: 1e-3 },
  'recalibrated-wgan': { options: { delta: 0.5, steps: 10 }, tolerance: 1e-3 },
};

/** A table and a plan that suit the method's declared roles. `role` is the one that takes the incomplete columns. */
export function scenarioFor(
  method,
  { rows = 300, gaps = 'mcar', extraColumns = 0, question = method.questions[0] } = {},
) {
  const { options = {}, tolerance = 1e-7, completeFactors, gapsIn } = SETTINGS[method.id] ?? {};
  const role = QUESTIONS[question].roles.includes('predictors') ? 'predictors' : 'features';
  const family = method.roles.outcome?.types.includes('binary') ? 'logistic' : 'linear';
  const random = new Random(2);
  const draw = (value) =>
    Array.from({ length: rows }, () => (gaps !== 'none' && !gapsIn && random.uniform() < 0.1 ? NaN : value()));

  const extra = Array.from({ length: extraColumns }, (_, index) =>
    numberColumn(
      `z${index}`,
      draw(() => random.normal()),
    ),
  );
  if (method.roles[role].types.includes('categorical')) {
    extra.push(
      factorColumn(
        'group',
        draw(() => random.integer(3)).map((level) => (completeFactors ? level || 0 : level)),
        ['a', 'b', 'c'],
      ),
    );
  }
  const roles = {
    [role]: [...PREDICTORS, ...extra.map(({ name }) => name)],
    ...(role === 'predictors' && { outcome: ['y'] }),
  };
  const table = withColumns(simulateRegression({ family, gaps: gapsIn ? 'none' : gaps, rows, seed: 1 }), ...extra);
  const hidden = (gaps === 'none' ? [] : (gapsIn ?? [])).map((name) => {
    const column = columnNamed(table, name);
    const { values, missingCount } = numberColumn(
      name,
      column.values.map((value) => (random.uniform() < 0.25 ? NaN : value)),
    );
    return { ...column, values, missingCount };
  });
  const dataset = withColumns(table, ...hidden);
  return { dataset, plan: { method: method.id, roles, options, seed: 7 }, role, tolerance };
}
