import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { dialog, type BrowserWindow, type FileFilter } from 'electron';
import { Refusal } from '../../core/common/refusal';
import { Cancelled } from '../bridge-outcome';

const FILTERS = {
  lacuna: { name: 'Lacuna study (contains patient data)', extensions: ['lacuna'] },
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

export function hasDataExtension(path: string): boolean {
  const extension = extname(path).slice(1).toLowerCase();
  return [FILTERS.lacuna, ...DATA_FILTERS].some(({ extensions }) => extensions.includes(extension));
}

function withAny(name: string, filters: FileFilter[]): FileFilter[] {
  return [{ name, extensions: filters.flatMap(({ extensions }) => extensions) }, ...filters];
}

export function chooseDataFile(window: BrowserWindow, title: string): Promise<string> {
  return chooseFileToOpen(window, title, withAny('Data files', DATA_FILTERS));
}

export function chooseStudyOrData(window: BrowserWindow): Promise<string> {
  const filters = withAny('Studies and data files', [FILTERS.lacuna, ...DATA_FILTERS]);
  return chooseFileToOpen(window, 'Open a study or a data file', filters);
}

/** The first choice is the default. Throws on Cancel, which is always offered. */
export async function ask<Choice extends string>(
  window: BrowserWindow,
  message: string,
  detail: string,
  choices: readonly Choice[],
): Promise<Choice> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    title: 'Lacuna',
    message,
    detail,
    buttons: [...choices, 'Cancel'],
    defaultId: 0,
    cancelId: choices.length,
    noLink: true,
  });
  if (response >= choices.length) throw new Cancelled();
  return choices[response];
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
