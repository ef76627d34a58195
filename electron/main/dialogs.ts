import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import { Refusal } from '../../core/common/refusal';
import type { ReportFormat } from '../bridge';
import { Cancelled } from '../bridge-outcome';

const REPORT_FILTERS = {
  html: { name: 'Web page', extensions: ['html', 'htm'] },
  pdf: { name: 'PDF document', extensions: ['pdf'] },
};

export async function chooseDataFile(window: BrowserWindow): Promise<string> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: 'Open a data file',
    properties: ['openFile'],
    filters: [
      { name: 'Spreadsheets and text tables', extensions: ['csv', 'tsv', 'txt', 'xlsx', 'xls'] },
      { name: 'All files', extensions: ['*'] },
    ],
  });
  if (canceled) throw new Cancelled();
  return filePaths[0];
}

export async function chooseReportFile(window: BrowserWindow, format: ReportFormat, stem: string): Promise<string> {
  const filter = REPORT_FILTERS[format];
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title: 'Export the report',
    defaultPath: `${stem}.${format}`,
    filters: [filter],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled) throw new Cancelled();
  if (filter.extensions.some((extension) => filePath.toLowerCase().endsWith(`.${extension}`))) return filePath;

  // The dialog asked about overwriting only for the name as it was typed.
  const completed = `${filePath}.${format}`;
  if (existsSync(completed)) {
    throw new Refusal(`${basename(completed)} already exists. Choose another name, or type it in full to replace it.`);
  }
  return completed;
}
