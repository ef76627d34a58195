import type { Progress } from '../../core/common/progress';
import { Refusal } from '../../core/common/refusal';
import type { Run } from '../../core/study/study';
import type { ReadSettings } from '../../core/table/dataset';
import type { Snapshot } from '../bridge';
import type { EngineService } from '../engine/engine';
import type { Origin } from '../engine/open-table';
import { ProcessLost, ServiceProcess } from './service-process';

type Engine = ServiceProcess<EngineService>;

const READING_LOST = 'Reading stopped unexpectedly. The file may be too large for the free memory on this computer.';

/** Enough to bring a lost engine back. */
export interface Reading {
  origin: Origin;
  settings: ReadSettings;
  fileName: string;
  sha256: string;
}

/**
 * Owns the engine. A file is read in a new process that takes over only once it has succeeded, so a refusal, a
 * cancellation or running out of memory leaves the open data as they were. Results are copied here to outlive engines.
 */
export class EngineHost {
  reading?: Reading;
  private engine?: Engine;
  private spare?: Engine;
  private revival?: Promise<Engine>;
  private readonly runs = new Map<number, Run>();
  private lastRunId = 0;

  /** Starts the process for the next file ahead of time. */
  warm(): Engine {
    if (!this.spare?.alive) this.spare = new ServiceProcess<EngineService>('engine');
    return this.spare;
  }

  async open(
    origin: Origin,
    settings: ReadSettings | undefined,
    progress: Progress,
    signal: AbortSignal,
  ): Promise<Snapshot> {
    signal.throwIfAborted();
    const engine = this.takeSpare();
    const stop = (): void => engine.stop();
    signal.addEventListener('abort', stop);
    try {
      const { data } = await engine.call('open', { origin, settings }, progress);
      this.reading = { origin, settings: data.settings, fileName: data.source.fileName, sha256: data.source.sha256 };
    } catch (error) {
      stop();
      if (!(error instanceof ProcessLost)) throw error;
      throw new Refusal(READING_LOST);
    } finally {
      signal.removeEventListener('abort', stop);
    }
    return this.handOver(engine);
  }

  async call<Name extends keyof EngineService>(
    name: Name,
    input: Parameters<EngineService[Name]>[0],
    progress?: Progress,
  ): Promise<Awaited<ReturnType<EngineService[Name]>>> {
    const engine = this.engine?.alive
      ? this.engine
      : await (this.revival ??= this.revive().finally(() => (this.revival = undefined)));
    try {
      return await engine.call(name, input, progress);
    } catch (error) {
      if (!(error instanceof ProcessLost)) throw error;
      throw new Refusal('That stopped unexpectedly, perhaps for lack of memory. Nothing is lost: try again.');
    }
  }

  /** Looks into a file in the spare process, where it cannot hold up or harm the open data. */
  async aside<Name extends 'preview' | 'readDictionaryFile'>(
    name: Name,
    input: Parameters<EngineService[Name]>[0],
  ): Promise<Awaited<ReturnType<EngineService[Name]>>> {
    try {
      return await this.warm().call(name, input);
    } catch (error) {
      throw error instanceof ProcessLost ? new Refusal(READING_LOST) : error;
    }
  }

  /** For settings that leave the sheet, the layout and the dictionary as they are. */
  async rebuild(settings: ReadSettings): Promise<Snapshot> {
    const { reading } = this;
    const snapshot = await this.call('changeSettings', settings);
    if (reading) reading.settings = snapshot.data.settings;
    return snapshot;
  }

  addRun(finished: Omit<Run, 'id'>): Promise<Snapshot> {
    const run = { ...finished, id: ++this.lastRunId };
    this.runs.set(run.id, run);
    return this.call('addRuns', [run]);
  }

  removeRun(id: number): Promise<Snapshot> {
    this.runs.delete(id);
    return this.call('removeRun', id);
  }

  private takeSpare(): Engine {
    const engine = this.warm();
    this.spare = undefined;
    return engine;
  }

  private handOver(engine: Engine): Promise<Snapshot> {
    this.engine?.stop();
    this.engine = engine;
    return engine.call('addRuns', [...this.runs.values()]);
  }

  private async revive(): Promise<Engine> {
    const { reading } = this;
    if (!reading) throw new Refusal('Open a file first.');
    const engine = this.takeSpare();
    const reopened = await engine.call('open', reading).catch(() => undefined);
    if (this.engine?.alive) {
      // Another file was opened meanwhile.
      engine.stop();
      return this.engine;
    }
    if (reopened?.data.source.sha256 !== reading.sha256) {
      engine.stop();
      throw new Refusal(
        `Lacuna had to read ${reading.fileName} again, but it has changed or gone. Open it again; your results are kept.`,
      );
    }
    await this.handOver(engine);
    return engine;
  }
}
