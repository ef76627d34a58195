import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { dialog, type BrowserWindow, type FileFilter } from 'electron';
import { Refusal } from '../../core/common/refusal';
import { Cancelled } from '../bridge-outcome';

const FILTERS = {
  csv: { name: 'CSV table', extensions: ['csv'] },
  xlsx: { name: 'Excel workbook', extensions: ['xlsx'] },
  html: { name: 'Web page', extensions: ['html', 'htm'] },
  docx: { name: 'Word document', extensions: ['docx'] },
  svg: { name: 'SVG drawing', extensions: ['svg'] },
  png: { name: 'PNG picture', extensions: ['png'] },
  pdf: { name: 'PDF document', extensions: ['pdf'] },
};

const DATA_FILTERS: FileFilter[] = [
  { name: 'Text tables and REDCap exports', extensions: ['csv', 'tsv', 'tab', 'txt'] },
  { name: 'Spreadsheets', extensions: ['xlsx', 'xlsm', 'xls', 'ods'] },
  { name: 'SPSS', extensions: ['sav', 'zsav'] },
  { name: 'Stata', extensions: ['dta'] },
  { name: 'SAS', extensions: ['sas7bdat', 'xpt'] },
];

export function chooseDataFile(window: BrowserWindow, title: string): Promise<string> {
  const any = { name: 'Data files', extensions: DATA_FILTERS.flatMap(({ extensions }) => extensions) };
  return chooseFileToOpen(window, title, [any, ...DATA_FILTERS]);
}

export function chooseDictionaryFile(window: BrowserWindow): Promise<string> {
  return chooseFileToOpen(window, 'Choose the REDCap data dictionary', [FILTERS.csv]);
}

async function chooseFileToOpen(window: BrowserWindow, title: string, filters: FileFilter[]): Promise<string> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title,
    properties: ['openFile'],
    filters: [...filters, { name: 'All files', extensions: ['*'] }],
  });
  if (canceled) throw new Cancelled();
  return filePaths[0];
}

export async function chooseFileToSave(
  window: BrowserWindow,
  title: string,
  format: keyof typeof FILTERS,
  stem: string,
): Promise<string> {
  const filter = FILTERS[format];
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title,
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
