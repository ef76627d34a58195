import type { FileAssociation } from 'electron-builder';

/** The one kind of file that Lacuna owns. */
export const STUDY: FileAssociation = {
  ext: 'lacuna',
  name: 'Lacuna study',
  description: 'Lacuna study',
  mimeType: 'application/x-lacuna-study',
  role: 'Editor',
  rank: 'Owner',
};

/** Extension to media type. Lacuna is listed under "Open with" for these, and leaves their default program alone. */
export const OFFERED = {
  csv: 'text/csv',
  tsv: 'text/tab-separated-values',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  xlsm: 'application/vnd.ms-excel.sheet.macroEnabled.12',
  xls: 'application/vnd.ms-excel',
  ods: 'application/vnd.oasis.opendocument.spreadsheet',
  sav: 'application/x-spss-sav',
};

export const OFFERED_ON_MAC: FileAssociation = {
  ext: Object.keys(OFFERED),
  name: 'Data table',
  role: 'Viewer',
  rank: 'Alternate',
};

/** electron-builder's own associations make the app the default on Windows, so these go under OpenWithProgids only. */
export function offerOnWindows(): string {
  const classes = 'SHELL_CONTEXT "Software\\Classes';
  const entries = Object.keys(OFFERED).map((extension) => `${classes}\\.${extension}\\OpenWithProgids" "Lacuna.Table"`);
  const command = `'"$INSTDIR\\\${APP_EXECUTABLE_FILENAME}" "%1"'`;
  return [
    '!macro customInstall',
    `  WriteRegStr ${classes}\\Lacuna.Table" "" "Data table"`,
    `  WriteRegStr ${classes}\\Lacuna.Table\\shell\\open\\command" "" ${command}`,
    ...entries.map((entry) => `  WriteRegStr ${entry} ""`),
    '!macroend',
    '!macro customUnInstall',
    ...entries.map((entry) => `  DeleteRegValue ${entry}`),
    `  DeleteRegKey ${classes}\\Lacuna.Table"`,
    '!macroend',
    '',
  ].join('\n');
}
