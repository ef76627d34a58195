import { prepareJob } from '../../core/analysis/job';
import { estimateMemory } from '../../core/analysis/memory';
import { runJob } from '../../core/analysis/run';
import { Random } from '../../core/compute/random';
import { selectBackend } from '../../core/compute/select-backend';
import { createThreads } from '../../core/compute/threads';
import { sizeOf } from '../../core/methods/memory';
import { findMethod } from '../../core/methods/registry';
import { datasetFromColumns } from '../../core/table/dataset';

/** Runs one analysis in a process of its own, and prints its estimated memory and the system's count of its peak. */

const {
  method,
  rows,
  predictors,
  incomplete = predictors,
  binary,
  outcomeGaps,
  loading = 0.2,
  mechanism,
  options,
  threads = 1,
  worker,
} = JSON.parse(process.argv[2]);
const random = new Random(1);
const column = (name, values, levels = []) => {
  const missingCount = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  return { name, type: levels.length > 0 ? 'binary' : 'continuous', values, levels, missingCount };
};
const latent = new Float64Array(rows).map(() => random.normal());
const columns = Array.from({ length: predictors }, (_, index) =>
  column(
    `x${index}`,
    latent.map((value) => (index < incomplete && random.integer(100) < 15 ? NaN : loading * value + random.normal())),
  ),
);
const outcome = binary
  ? column(
      'y',
      latent.map((value) => Number(value > 0)),
      ['0', '1'],
    )
  : column(
      'y',
      latent.map((value) => (outcomeGaps && random.integer(100) < 15 ? NaN : value)),
    );
const names = columns.map(({ name }) => name);
const declared = findMethod(method);
const roles = declared.roles.outcome ? { outcome: ['y'], predictors: names } : { features: names };

selectBackend();
const before = process.memoryUsage.rss();
const job = prepareJob(datasetFromColumns([outcome, ...columns]), { method, roles, mechanism, options });
await runJob(job, { threads: createThreads(new URL(worker), threads) });
const peak = 1024 * process.resourceUsage().maxRSS - before;
console.log(
  JSON.stringify({
    peak,
    estimate: estimateMemory(declared, sizeOf(declared, job.inputs), job.inputs.options, threads),
  }),
);
