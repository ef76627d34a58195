import { join } from 'node:path';

/** How the command hands a report to Electron: in a private folder, since Electron on Windows has no standard input. */

export const PRINT_ARGUMENT = '--print-pdf';
export const FOLDER_VARIABLE = 'LACUNA_PRINT_FOLDER';
/** The id of the process that waits for the PDF. */
export const COMMAND_VARIABLE = 'LACUNA_PRINT_FOR';

export function jobFiles(folder: string): { html: string; pdf: string; profile: string } {
  return { html: join(folder, 'report.html'), pdf: join(folder, 'report.pdf'), profile: join(folder, 'profile') };
}
