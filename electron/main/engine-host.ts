import type { Progress } from '../../core/common/progress';
import { Refusal } from '../../core/common/refusal';
import type { Study } from '../../core/study/study';
import type { Snapshot } from '../bridge';
import type { EngineService } from '../engine/engine';
import type { FILE_WORK } from '../engine/file-work';
import { ProcessLost, ServiceProcess } from './service-process';

export type Engine = ServiceProcess<EngineService>;
type Input<Name extends keyof EngineService> = Parameters<EngineService[Name]>[0];
type Output<Name extends keyof EngineService> = Promise<Awaited<ReturnType<EngineService[Name]>>>;

function explainLoss(error: unknown): never {
  if (!(error instanceof ProcessLost)) throw error;
  throw new Refusal('Reading stopped unexpectedly. The file may be too large for the free memory on this computer.');
}

/**
 * Owns the engine. A file is read in a new process that takes over only once it has succeeded, so a refusal, a
 * cancellation or running out of memory leaves the open data as they were. A lost engine is rebuilt from the study.
 */
export class EngineHost {
  private engine?: Engine;
  private spare?: Engine;
  private revival?: Promise<Engine>;

  constructor(private readonly keeper: { readonly study: Study }) {}

  /** Starts the process for the next file ahead of time. */
  warm(): Engine {
    if (!this.spare?.alive) this.spare = new ServiceProcess<EngineService>('engine');
    return this.spare;
  }

  /** `read` opens data in a new engine, and `accept` brings the study into line in the moment that it takes over. */
  async replace<Read>(
    signal: AbortSignal,
    read: (engine: Engine) => Promise<Read>,
    accept: (read: Read) => void,
  ): Promise<Snapshot> {
    signal.throwIfAborted();
    const engine = this.takeSpare();
    const stop = (): void => engine.stop();
    signal.addEventListener('abort', stop);
    try {
      const done = await read(engine);
      signal.throwIfAborted();
      accept(done);
    } catch (error) {
      stop();
      explainLoss(error);
    } finally {
      signal.removeEventListener('abort', stop);
    }
    return this.handOver(engine);
  }

  async call<Name extends keyof EngineService>(name: Name, input: Input<Name>, progress?: Progress): Output<Name> {
    try {
      const engine = this.engine?.alive
        ? this.engine
        : await (this.revival ??= this.revive().finally(() => (this.revival = undefined)));
      return await engine.call(name, input, progress);
    } catch (error) {
      if (!(error instanceof ProcessLost)) throw error;
      throw new Refusal('That stopped unexpectedly, perhaps for lack of memory. Nothing is lost: try again.');
    }
  }

  /** Looks into a file in the spare process. */
  aside<Name extends keyof typeof FILE_WORK>(name: Name, input: Input<Name>): Output<Name> {
    return this.warm().call(name, input).catch(explainLoss);
  }

  private takeSpare(): Engine {
    const engine = this.warm();
    this.spare = undefined;
    return engine;
  }

  private handOver(engine: Engine): Promise<Snapshot> {
    this.engine?.stop();
    this.engine = engine;
    const { runs, report } = this.keeper.study;
    return engine.call('restore', { runs, report });
  }

  private async revive(): Promise<Engine> {
    const { source, settings } = this.keeper.study;
    const engine = this.takeSpare();
    await engine.call('open', { origin: { source }, settings }).catch((error: unknown) => {
      engine.stop();
      throw error;
    });
    if (this.engine?.alive) {
      // Another file was opened meanwhile.
      engine.stop();
      return this.engine;
    }
    await this.handOver(engine);
    return engine;
  }
}
