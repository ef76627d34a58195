import { basename, dirname, join } from 'node:path';
import type { BrowserWindow } from 'electron';
import type { DrawnChart } from '../../core/report/outputs/chart-file';
import { chooseFileToSave } from '../main/dialogs';
import type { EngineHost } from '../main/engine-host';
import type { StudyKeeper } from '../main/study-keeper';
import { saveFile } from '../../core/common/save-file';

const LONGEST_NAME = 60;

/** A title may hold a column's name, and so anything at all. */
function fileStem(title: string): string {
  const words = title.replace(/[^\p{L}\p{M}\p{N},()%-]+/gu, ' ');
  return [...words].slice(0, LONGEST_NAME).join('').trim() || 'Chart';
}

/** Saves charts where the analyst says, offering the folder of the last one, or else of the data. */
export class ChartSaver {
  private lastPath?: string;

  constructor(
    private readonly window: BrowserWindow,
    private readonly engine: EngineHost,
    private readonly keeper: StudyKeeper,
  ) {}

  async save(chart: DrawnChart): Promise<{ fileName: string }> {
    const stem = join(this.lastPath ? dirname(this.lastPath) : this.keeper.folder, fileStem(chart.title));
    const path = await chooseFileToSave(this.window, 'Save the chart', chart.format, stem);
    await saveFile(path, await this.engine.call('chartFile', chart));
    this.lastPath = path;
    return { fileName: basename(path) };
  }
}
