import type { Job } from '../../core/analysis/job';
import type { Result } from '../../core/analysis/result';
import { runJob } from '../../core/analysis/run';
import type { Progress } from '../../core/common/progress';
import { selectBackend } from '../../core/compute/select-backend';
import { createThreads } from '../../core/compute/threads';
import type { BackendStatus } from '../bridge';
import { serve } from './serve';

/** The process that runs methods, and the only one that loads TensorFlow. It keeps nothing, so it can be killed. */

const threads = createThreads(new URL('worker.js', import.meta.url));

const runner = {
  backend(): BackendStatus {
    const { backend, fallbackReason } = selectBackend();
    return { name: backend.name, fallbackReason };
  },
  run(job: Job, progress: Progress): Promise<Result> {
    return runJob(job, { progress, threads });
  },
};

export type RunnerService = typeof runner;

serve(runner);
