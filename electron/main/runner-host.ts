import type { Job } from '../../core/analysis/job';
import type { Result } from '../../core/analysis/result';
import type { Progress } from '../../core/common/progress';
import { Refusal } from '../../core/common/refusal';
import { OUT_OF_MEMORY } from '../../core/common/shortage';
import type { BackendStatus } from '../bridge';
import type { RunnerService } from '../engine/runner';
import { ProcessLost, ServiceProcess } from './service-process';

const CRASH_REASON = 'Native TensorFlow crashed while loading.';
/** What a large run leaves to the garbage collector would count against the next one's memory. */
const MOST_IDLE_BYTES = 750e6;

/** Keeps a runner warm, and replaces it after a cancelled, crashed or large run. */
export class RunnerHost {
  backend?: BackendStatus;
  private process?: ServiceProcess<RunnerService>;
  private crashedOnLoading = false;

  constructor(private readonly onBackend: (backend: BackendStatus) => void) {}

  /** A runner that is the caller's to stop. */
  start(): ServiceProcess<RunnerService> {
    return new ServiceProcess<RunnerService>('runner', this.crashedOnLoading ? { LACUNA_BACKEND: 'cpu' } : {});
  }

  warm(): ServiceProcess<RunnerService> {
    if (this.process?.alive) return this.process;
    const avoidsNative = this.crashedOnLoading;
    this.process = this.start();
    this.process.call('backend', undefined).then(
      (backend) => {
        this.backend = avoidsNative ? { ...backend, fallbackReason: CRASH_REASON } : backend;
        this.onBackend(this.backend);
      },
      (error) => {
        // On a processor that TensorFlow was not built for, loading it kills the process instead of throwing.
        if (!(error instanceof ProcessLost) || avoidsNative || this.backend) return;
        this.crashedOnLoading = true;
        this.warm();
      },
    );
    return this.process;
  }

  async run(job: Job, progress: Progress, signal: AbortSignal): Promise<Result> {
    signal.throwIfAborted();
    const runner = this.warm();
    signal.addEventListener('abort', () => runner.stop());
    try {
      progress(0, 'Preparing the analysis');
      const result = await runner.call('run', job, progress);
      if ((await runner.call('heldBytes', undefined).catch(() => 0)) > MOST_IDLE_BYTES) runner.stop();
      return result;
    } catch (error) {
      // A process that was denied memory may be in no state to go on.
      if (error instanceof Refusal && error.message === OUT_OF_MEMORY) runner.stop();
      if (!(error instanceof ProcessLost)) throw error;
      throw new Refusal(
        'The analysis stopped unexpectedly, perhaps for lack of memory. Your data and earlier results are safe. ' +
          'Run it again, with fewer columns if it happens twice.',
      );
    } finally {
      this.warm();
    }
  }
}
