import { ignoreProgress, type Progress } from '../common/progress';
import { explainShortage } from '../common/shortage';
import { VERSION } from '../common/version';
import type { Backend, BackendName } from '../compute/backend';
import { Random } from '../compute/random';
import { selectBackend } from '../compute/select-backend';
import { singleThread, type Threads } from '../compute/threads';
import type { RunContext } from '../methods/method';
import { describeMethod, findMethod } from '../methods/registry';
import type { Findings } from '../models/findings';
import type { Dataset } from '../table/dataset';
import { extendFindings } from './applicable-rows';
import { prepareJob, type Job } from './job';
import type { Plan } from './plan';
import { runProcedure, type RunPlain } from './procedures';
import type { Result } from './result';

export interface RunSettings {
  progress?: Progress;
  threads?: Threads;
  /** In place of the best one available. */
  backend?: Backend;
}

export async function runAnalysis(dataset: Dataset, plan: Plan, settings: RunSettings = {}): Promise<Result> {
  return runJob(prepareJob(dataset, plan), settings);
}

export async function runJob(job: Job, settings: RunSettings = {}): Promise<Result> {
  const method = findMethod(job.plan.method);
  let backendUsed: BackendName = 'cpu';
  const context: RunContext = {
    random: new Random(job.plan.seed),
    threads: (settings.threads ?? singleThread).atMost(job.mostThreads ?? Infinity),
    progress: settings.progress ?? ignoreProgress,
    // A method that never asks for the backend neither waits for TensorFlow to load nor claims to have used it.
    get backend(): Backend {
      const backend = settings.backend ?? selectBackend().backend;
      backendUsed = backend.name;
      return backend;
    },
  };

  const runPlain: RunPlain = async (plain, progress = ignoreProgress) => {
    const result = await runJob(plain, { ...settings, progress });
    if (backendUsed !== 'tensorflow' && result.backend !== 'cpu') backendUsed = result.backend;
    return result;
  };

  const { procedure } = job.plan;
  const running = procedure ? runProcedure(job, procedure, context, runPlain) : runMethod(job, context);
  const findings = await running.catch((error) => Promise.reject(explainShortage(error)));
  assertFinite(findings);
  return {
    ...findings,
    warnings: [...new Set([...findings.warnings, ...job.warnings])],
    plan: job.plan,
    method: describeMethod(method),
    backend: findings.backend ?? backendUsed,
    rowsRead: job.rowsRead,
    version: VERSION,
  };
}

async function runMethod({ plan, inputs, applicability }: Job, context: RunContext): Promise<Findings> {
  const found = await findMethod(plan.method).run(inputs, context);
  return applicability ? extendFindings(found, applicability) : found;
}

/** A NaN must stop here as a fault, not reach a paper as a blank. */
function assertFinite({ estimates, statistics }: Findings): void {
  const figures = [
    ...estimates.flatMap((estimate) => Object.values(estimate).map((value) => [estimate.term, value] as const)),
    ...Object.entries(statistics),
  ];
  const broken = figures.find(([, value]) => typeof value === 'number' && !Number.isFinite(value));
  if (broken) throw new Error(`the fit gave ${broken[1]} for ${broken[0]}`);
}
