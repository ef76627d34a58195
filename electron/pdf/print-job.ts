import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { app } from 'electron';
import { COMMAND_VARIABLE, FOLDER_VARIABLE, PRINT_ARGUMENT, jobFiles } from './job-files';
import { printPdf } from './print';

function isCommandWaiting(): boolean {
  try {
    return process.kill(Number(process.env[COMMAND_VARIABLE]), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** All that Electron does when the command starts it to print: one PDF, then exit. Call it before the app is ready. */
export async function runPrintJob(): Promise<void> {
  try {
    const folder = process.env[FOLDER_VARIABLE];
    if (!folder) throw new Error(`${PRINT_ARGUMENT} is for Lacuna's own use. For a PDF, give --report FILE.pdf.`);
    const files = jobFiles(folder);
    // A command that is killed outright cannot remove the report, so it leaves the disk before anything can fail.
    const html = readFileSync(files.html, 'utf8');
    rmSync(files.html);
    // With no listener, Electron would quit as the hidden window closes, before the PDF is written.
    app.on('window-all-closed', () => undefined);
    if (!app.isReady()) app.disableHardwareAcceleration();
    app.dock?.hide();
    await app.whenReady();
    const pdf = await printPdf(html);
    if (isCommandWaiting()) writeFileSync(files.pdf, pdf);
    app.exit(0);
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    app.exit(1);
  }
}
