import { spawnSync } from 'node:child_process';
import { checkPlan } from '../../core/analysis/check';
import { runAnalysis } from '../../core/analysis/run';
import { selectBackend } from '../../core/compute/select-backend';
import { findMethod, METHODS } from '../../core/methods/registry';
import { QUESTIONS } from '../../core/methods/vocabulary';
import { hasShared } from '../support/shared';
import { peakGigabytes, printRatio, startThreads } from './harness';
import { timeMiceOn, timingCase } from './mice';

const CASE = 'support2_25_columns';

const COMPLETE = ['sex', 'dzclass', 'num.co', 'diabetes', 'ca'];
const MISSING_OUTCOME = { roles: { outcome: ['pafi'], predictors: ['age', 'hospdead', ...COMPLETE] } };
const DEATH_ON_ALBUMIN = { roles: { outcome: ['hospdead'], predictors: ['alb', 'age', ...COMPLETE] } };
const AGE_ON_ALBUMIN = { roles: { outcome: ['age'], predictors: ['alb', 'hospdead', ...COMPLETE] } };

/** The weighting methods are for one incomplete column, or a few. */
const WEIGHTING_PLANS = {
  'multiply-robust': MISSING_OUTCOME,
  'el-nonignorable': { ...MISSING_OUTCOME, options: { oddsRatio: 2 } },
  'weighted-ee': DEATH_ON_ALBUMIN,
  'score-tests': DEATH_ON_ALBUMIN,
  'partially-linear': AGE_ON_ALBUMIN,
  'single-index-gee': AGE_ON_ALBUMIN,
  multistage: { roles: { outcome: ['hospdead'], predictors: ['alb', 'bili', 'pafi', 'age', ...COMPLETE] } },
};

/** Every method at its defaults on SUPPORT2's 25 columns, each in a process of its own, beside one run of R's mice. */
export async function atDefaults(id) {
  if (!hasShared) return console.info('skipped, the shared data are absent');
  const table = await timingCase(CASE);
  if (id) return console.info(JSON.stringify(await timeMethod(findMethod(id), table.dataset)));

  const peerSeconds = await timeMiceOn(table);
  const wanted = process.env.LACUNA_BENCH_METHODS?.split(',');
  for (const method of METHODS.filter((one) => wanted?.includes(one.id) ?? true)) {
    const child = [process.argv[1], '--only', 'defaults', method.id];
    const { status, stdout } = spawnSync(process.execPath, child, { encoding: 'utf8', stdio: ['ignore', 'pipe', 2] });
    if (status !== 0) process.exitCode = 1;
    else {
      const { seconds, columns, gigabytes, backend } = JSON.parse(stdout.trim().split('\n').at(-1));
      const work = `${method.id}, ${columns} columns, on ${backend}, peak ${gigabytes.toFixed(2)} GB (target under 2)`;
      printRatio({ work, seconds, peer: `R mice, m = ${table.m}, ${table.maxit} iterations`, peerSeconds });
    }
  }
}

/** Its first question, on the columns that it takes. The outcome is death in hospital, or else age. */
function planOf(method, dataset, wanted = 'hospdead') {
  const { id, questions, roles } = method;
  if (id in WEIGHTING_PLANS) return { method: id, ...WEIGHTING_PLANS[id] };
  const [question] = questions;
  const role = QUESTIONS[question].roles.at(-1);
  const outcome = role === 'features' ? undefined : wanted;
  let names = dataset.columns
    .filter(({ name, type }) => name !== outcome && roles[role].types.includes(type))
    .map(({ name }) => name);
  for (;;) {
    const plan = { method: id, roles: { [role]: names, ...(outcome && { outcome: [outcome] }) } };
    const refused = checkPlan(dataset, plan).flatMap(({ severity, columns }) =>
      severity === 'refusal' ? columns : [],
    );
    if (outcome === 'hospdead' && refused.includes(outcome)) return planOf(method, dataset, 'age');
    if (!names.some((name) => refused.includes(name))) return plan;
    names = names.filter((name) => !refused.includes(name));
  }
}

/** One run, with TensorFlow already loaded. */
async function timeMethod(method, dataset) {
  const plan = planOf(method, dataset);
  const threads = startThreads();
  selectBackend();
  const start = performance.now();
  const { backend } = await runAnalysis(dataset, plan, { threads }).finally(() => threads.close());
  const seconds = (performance.now() - start) / 1000;
  return { seconds, backend, columns: Object.values(plan.roles).flat().length, gigabytes: peakGigabytes() };
}
