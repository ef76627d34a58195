import { basename, dirname, join } from 'node:path';
import { shell, type BrowserWindow } from 'electron';
import { saveFile } from '../../core/common/save-file';
import type { ReportFormat } from '../bridge';
import { printPdf } from '../pdf/print';
import { chooseFileToSave } from './dialogs';
import type { EngineHost } from './engine-host';
import { refuse } from './refuse';
import type { StudyKeeper } from './study-keeper';

/** Saves reports where the analyst says, offering the folder of the last one, or else of the study. */
export class ReportExports {
  private lastPath?: string;

  constructor(
    private readonly window: BrowserWindow,
    private readonly engine: EngineHost,
    private readonly keeper: StudyKeeper,
  ) {}

  async save(format: ReportFormat, runs: number[]): Promise<{ fileName: string }> {
    const stem = join(this.lastPath ? dirname(this.lastPath) : this.keeper.folder, `${this.keeper.name} report`);
    const path = await chooseFileToSave(this.window, 'Export the report', format, stem);
    await saveFile(path, await this.render(format, runs));
    this.lastPath = path;
    return { fileName: basename(path) };
  }

  async show(how: 'open' | 'folder'): Promise<void> {
    const path = this.lastPath ?? refuse('Export a report first.');
    if (how === 'folder') return shell.showItemInFolder(path);
    if (await shell.openPath(path)) refuse(`No program on this computer opened the report. It is at ${path}.`);
  }

  private async render(format: ReportFormat, runs: number[]): Promise<string | Uint8Array> {
    if (format === 'docx') return this.engine.call('reportWord', runs);
    const html = await this.engine.call('reportHtml', runs);
    return format === 'pdf' ? printPdf(html) : html;
  }
}
