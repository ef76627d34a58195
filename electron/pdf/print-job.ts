import { readFile, writeFile } from 'node:fs/promises';
import { app } from 'electron';
import { FOLDER_VARIABLE, PRINT_ARGUMENT, jobFiles } from './job-files';
import { printPdf } from './print';

/** All that Electron does when the command starts it to print: one PDF, then exit. Call it before the app is ready. */
export async function runPrintJob(): Promise<void> {
  try {
    const folder = process.env[FOLDER_VARIABLE];
    if (!folder) throw new Error(`${PRINT_ARGUMENT} is for Lacuna's own use. For a PDF, give --report FILE.pdf.`);
    const files = jobFiles(folder);
    // With no listener, Electron would quit as the hidden window closes, before the PDF is written.
    app.on('window-all-closed', () => undefined);
    if (!app.isReady()) app.disableHardwareAcceleration();
    app.dock?.hide();
    await app.whenReady();
    await writeFile(files.pdf, await printPdf(await readFile(files.html, 'utf8')));
    app.exit(0);
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    app.exit(1);
  }
}
