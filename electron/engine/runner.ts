import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Job } from '../../core/analysis/job';
import type { Result } from '../../core/analysis/result';
import { runJob } from '../../core/analysis/run';
import type { Progress } from '../../core/common/progress';
import { Refusal } from '../../core/common/refusal';
import { collectWhenIdle } from '../../core/compute/idle-collection';
import { selectBackend } from '../../core/compute/select-backend';
import { createThreads } from '../../core/compute/threads';
import type { RowTable } from '../../core/table/write/row-table';
import type { RowFile } from '../../core/table/write/write';
import type { Applied, BackendStatus } from '../bridge';
import { scoreFile, type ApplyJob } from './new-patients';
import { startWriting, stopWriting } from './row-writer';
import { serve } from './serve';

/**
 * The process that runs methods, and the only one that loads TensorFlow. It keeps nothing of the study, so it can be
 * killed. One that has scored new patients holds their rows until they are saved.
 */

// The flag gives `gc` to contexts made from now on, the workers' among them.
setFlagsFromString('--expose-gc');
globalThis.gc = runInNewContext('gc');

const threads = createThreads(new URL('worker.js', import.meta.url));
let scored: RowTable | undefined;

const runner = {
  backend(): BackendStatus {
    const { backend, fallbackReason } = selectBackend();
    return { name: backend.name, fallbackReason };
  },
  run(job: Job, progress: Progress): Promise<Result> {
    return runJob(job, { progress, threads }).finally(collectWhenIdle);
  },
  heldBytes: (): number => process.memoryUsage.rss(),
  async apply(job: ApplyJob, progress: Progress): Promise<Applied> {
    const { applied, table } = await scoreFile(job, threads, progress);
    scored = table;
    return applied;
  },
  writeApplied(file: RowFile, progress: Progress): Promise<void> {
    if (!scored) throw new Refusal('The model has not been applied to this file. Choose another.');
    return startWriting(scored, file, progress);
  },
  stopWriting,
};

export type RunnerService = typeof runner;

serve(runner);
