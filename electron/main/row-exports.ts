import { dirname, join, parse } from 'node:path';
import type { BrowserWindow } from 'electron';
import { Refusal } from '../../core/common/refusal';
import type { RowFormat } from '../../core/table/write/write';
import type { Applied, ApplyChoice } from '../bridge';
import { Cancelled } from '../bridge-outcome';
import type { RunnerService } from '../engine/runner';
import { chooseDataFile, chooseFileToSave } from './dialogs';
import type { EngineHost } from './engine-host';
import type { RunnerHost } from './runner-host';
import { isSameFile, saveThrough } from '../../core/common/save-file';
import { ProcessLost, type ServiceProcess } from './service-process';
import type { StudyKeeper } from './study-keeper';
import type { Work } from './tasks';

/**
 * Exports rows: the study file's from the engine, and new patients' from a runner of their own, so that nothing in
 * their file can disturb the open data or a run. Ending that runner forgets them.
 */
export class RowExports {
  private newPath?: string;
  private runner?: ServiceProcess<RunnerService>;

  constructor(
    private readonly window: BrowserWindow,
    private readonly engine: EngineHost,
    private readonly keeper: StudyKeeper,
    private readonly runners: RunnerHost,
    private readonly runTask: <Value>(work: Work<Value>) => Promise<Value>,
  ) {}

  async apply({ run, file, sheet, unknownAsMissing }: ApplyChoice): Promise<Applied> {
    const fit = await this.engine.call('model', run);
    const path =
      (file === 'same' && this.newPath) || (await chooseDataFile(this.window, 'Choose the new patients’ file'));
    const runner = this.runners.start();
    try {
      // The last file's rows stay until these are ready, so Cancel loses nothing.
      const job = { ...fit, path, sheet, unknownAsMissing };
      const applied = await this.runTask((progress) => runner.call('apply', job, progress));
      this.runner?.stop();
      [this.runner, this.newPath] = [runner, path];
      return applied;
    } catch (error) {
      runner.stop();
      return explainLoss(error);
    }
  }

  forgetNewPatients(): void {
    this.runner?.stop();
    this.runner = this.newPath = undefined;
  }

  /** Both return the path that was written. */
  saveResultRows(run: number, format: RowFormat): Promise<string> {
    const { engine } = this;
    return this.save(format, `result ${run}`, undefined, (path) => (progress, signal) => {
      signal.addEventListener('abort', () => void engine.call('stopWriting', undefined).catch(() => undefined));
      return engine.call('writeRows', { run, path, format }, progress);
    });
  }

  saveNewPatients(format: RowFormat): Promise<string> {
    const { runner, newPath } = this;
    if (!runner) throw new Refusal('Choose the new patients’ file first.');
    return this.save(format, 'scored', newPath, (path) => (progress, signal) => {
      signal.addEventListener('abort', () => void runner.call('stopWriting', undefined).catch(() => undefined));
      return runner.call('writeApplied', { path, format }, progress).catch(explainLoss);
    });
  }

  private async save(
    format: RowFormat,
    suffix: string,
    newPath: string | undefined,
    write: (draft: string) => Work<void>,
  ): Promise<string> {
    const { folder, name, dataPath } = this.keeper;
    const stem = `${newPath ? join(dirname(newPath), parse(newPath).name) : join(folder, name)} ${suffix}`;
    const path = await chooseFileToSave(this.window, 'Export the rows', format, stem);
    if ([dataPath, newPath].some((read) => read && isSameFile(path, read))) {
      throw new Refusal(
        `${parse(path).base} is a file that was read, and Lacuna never changes one. Choose another name.`,
      );
    }
    await this.runTask((progress, signal) =>
      saveThrough(path, async (draft) => {
        await write(draft)(progress, signal);
        if (signal.aborted) throw new Cancelled();
      }),
    );
    return path;
  }
}

function explainLoss(error: unknown): never {
  if (!(error instanceof ProcessLost)) throw error;
  throw new Refusal('That stopped unexpectedly, perhaps for lack of memory. Choose the file again, or a smaller one.');
}
